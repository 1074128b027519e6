// Package slacks substitutes the variables that only carry a row into a cone.
//
// Modelling tools write Ax + b ∈ K as the equations s = Ax + b with s ∈ K. A method that
// factorises hardly minds, but a first-order method must then find s and the equations'
// multipliers by iterating, though x and the cone's multiplier fix both.
package slacks

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// Reduced is a problem without its slacks and their equations.
type Reduced struct {
	Problem *conic.Problem
	// Sweeps counts the passes over A that were made.
	Sweeps int

	original      *conic.Problem
	slacks        []slack
	rows, columns []int // the original index of each that is left
}

// A slack is a free variable with two entries in A: one in an equation, and one that is
// alone in a row of a curved cone.
type slack struct {
	column, equation, row int
	pivot, entry, cost    float64 // in the equation, in the row and in f
}

// Keep returns a problem as its own reduction.
func Keep(p *conic.Problem) Reduced { return Reduced{Problem: p, original: p} }

// Substitute reduces a problem with a linear f, an affine g and a box. It keeps any other.
// No entry is added to A: each equation just takes the place of its slack in the cone.
func Substitute(p *conic.Problem) Reduced {
	f, linear := p.F.(conic.Linear)
	g, affine := p.G.(conic.Affine)
	box, boxed := p.P.(conic.Box)
	if !linear || !affine || !boxed {
		return Keep(p)
	}
	a := (*kernel.Matrix)(g.A).CSR()
	r := Reduced{Sweeps: 2, original: p, slacks: find(a, p.K, box, f.C)}
	if len(r.slacks) == 0 || len(r.slacks) == a.Columns {
		return Keep(p)
	}
	goneRow, goneColumn := make([]bool, a.Rows), make([]bool, a.Columns)
	source, factor := make([]int, a.Rows), slices.Repeat([]float64{1}, a.Rows)
	for i := range source {
		source[i] = i
	}
	b, c, constant := slices.Clone(g.B), slices.Clone(f.C), f.Constant
	for _, s := range r.slacks {
		goneRow[s.equation], goneColumn[s.column] = true, true
		source[s.row], factor[s.row] = s.equation, -s.entry/s.pivot
		b[s.row] += float64(factor[s.row] * b[s.equation])
		constant += float64(s.cost / s.pivot * b[s.equation])
		columns, values := a.Row(s.equation)
		for k, j := range columns {
			c[j] -= float64(s.cost / s.pivot * values[k])
		}
	}
	r.rows, r.columns = remaining(goneRow), remaining(goneColumn)
	position := make([]int, a.Columns)
	for k, j := range r.columns {
		position[j] = k
	}
	entries := make([]sparse.Entry, 0, len(a.Value))
	for to, i := range r.rows {
		columns, values := a.Row(source[i])
		for k, j := range columns {
			if !goneColumn[j] {
				entries = append(entries, sparse.Entry{Row: to, Column: position[j], Value: factor[i] * values[k]})
			}
		}
	}
	matrix, err := sparse.New(len(r.rows), len(r.columns), entries)
	r.Problem = &conic.Problem{
		F: conic.Linear{C: pick(c, r.columns), Constant: constant},
		P: conic.Box{Lower: pick(box.Lower, r.columns), Upper: pick(box.Upper, r.columns)},
		G: conic.Affine{A: matrix, B: pick(b, r.rows)},
		K: without(p.K, goneRow),
	}
	if err != nil || r.Problem.Validate() != nil { // a quotient has overflowed
		return Keep(p)
	}
	return r
}

// find returns at most one slack for each equation.
func find(a *kernel.CSR, k conic.Cone, box conic.Box, costs []float64) (found []slack) {
	open := make([]bool, a.Rows) // the equations that have no slack yet
	var curved []int
	for from, block := range conic.Blocks(k) {
		for i := from; i < from+block.Dim(); i++ {
			switch block.(type) {
			case conic.Zero:
				open[i] = true
			case conic.Nonnegative, conic.Semidefinite:
			default:
				curved = append(curved, i)
			}
		}
	}
	if len(curved) == 0 {
		return nil
	}
	transposed := a.Transposed()
	for _, i := range curved {
		columns, entry := a.Row(i)
		if len(columns) != 1 {
			continue
		}
		j := int(columns[0])
		rows, values := transposed.Row(j)
		if len(rows) != 2 || !math.IsInf(box.Lower[j], -1) || !math.IsInf(box.Upper[j], 1) {
			continue
		}
		for k, e := range rows {
			if open[e] && values[k] != 0 {
				open[e] = false
				found = append(found, slack{j, int(e), i, values[k], entry[0], costs[j]})
			}
		}
	}
	return found
}

// without returns k less some of its equations.
func without(k conic.Cone, gone []bool) (rest conic.Product) {
	for from, block := range conic.Blocks(k) {
		if _, equations := block.(conic.Zero); equations {
			block = conic.Zero(len(remaining(gone[from : from+block.Dim()])))
		}
		if block.Dim() > 0 {
			rest = append(rest, block)
		}
	}
	return rest
}

func remaining(gone []bool) (indices []int) {
	for i := range gone {
		if !gone[i] {
			indices = append(indices, i)
		}
	}
	return indices
}

func pick(v []float64, indices []int) []float64 {
	picked := make([]float64, len(indices))
	for k, i := range indices {
		picked[k] = v[i]
	}
	return picked
}

// Enter returns a copy of a pair of the original problem, without the slacks.
func (r Reduced) Enter(x, lambda []float64) (reducedX, reducedLambda []float64) {
	if r.slacks == nil {
		return slices.Clone(x), slices.Clone(lambda)
	}
	return pick(x, r.columns), pick(lambda, r.rows)
}

// Leave sets (x, λ) to the pair of the original problem that has the same g, objective
// and reduced costs as the given one: the slacks meet their equations, and the equations'
// multipliers leave the slacks no reduced cost. It reports whether that took a product with A.
func (r Reduced) Leave(x, lambda, reducedX, reducedLambda []float64) bool {
	if r.slacks == nil {
		copy(x, reducedX)
		copy(lambda, reducedLambda)
		return false
	}
	for k, j := range r.columns {
		x[j] = reducedX[k]
	}
	for k, i := range r.rows {
		lambda[i] = reducedLambda[k]
	}
	g := r.original.G.(conic.Affine)
	a := (*kernel.Matrix)(g.A).CSR()
	for _, s := range r.slacks {
		x[s.column] = 0
		rest := g.B[s.equation]
		columns, values := a.Row(s.equation)
		for k, j := range columns {
			rest -= float64(values[k] * x[j])
		}
		x[s.column] = rest / s.pivot
		lambda[s.equation] = -(s.cost + float64(s.entry*lambda[s.row])) / s.pivot
	}
	return true
}
