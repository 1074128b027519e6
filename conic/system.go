package conic

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// rowTolerance is the error that a row of a certificate may have, relative to the
// terms that add up to it. No scaling of rows or columns changes that ratio.
const rowTolerance = 1e-12

// A system asks for x in a box with B − Ax in a cone. A feasible point, a Farkas ray
// and a ray of descent each solve one.
type system struct {
	Affine
	k   Cone
	box Box
	// anchored is set where x is a point, whose size must not loosen the test.
	anchored bool
}

// homogeneous returns the system with B = 0, from entries of valid matrices.
func homogeneous(entries []sparse.Entry, k Cone, box Box) system {
	a, _ := sparse.New(k.Dim(), box.Dim(), entries)
	return system{Affine: Affine{a, make([]float64, k.Dim())}, k: k, box: box}
}

// holdsAt reports whether x solves the system: each row to rowTolerance, and clear of
// any curved boundary by proofMargin.
func (s system) holdsAt(x []float64) bool {
	if !(s.box.Stationarity(x, make([]float64, len(x))) == 0) {
		return false
	}
	slack := make([]float64, len(s.B))
	s.Value(slack, x)
	floats.Scale(-1, slack)
	terms := s.terms(x)
	if !(floats.Sum(terms) < math.Inf(1)) {
		return false
	}
	data := terms
	if s.anchored {
		data = s.terms(slices.Repeat([]float64{1}, len(x)))
	}
	margins := make([]float64, len(slack))
	for i, size := range terms {
		// This is negative where rounding error could hide a violation.
		allowed := min(rowTolerance*size, float64(proofMargin*data[i])-float64(0x1p-52*size))
		if math.Abs(slack[i]) <= allowed {
			slack[i] = 0
		} else {
			margins[i] = proofMargin * size
		}
		terms[i] = allowed
	}
	for from, block := range Blocks(s.k) {
		to := from + block.Dim()
		if !contains(block, slack[from:to], terms[from:to], margins[from:to]) {
			return false
		}
	}
	return true
}

// terms returns |B| + |A|·|x|.
func (s system) terms(x []float64) []float64 {
	terms := absoluteProduct(s.A, x, false)
	for i, b := range s.B {
		terms[i] += math.Abs(b)
	}
	return terms
}

// contains reports whether v lies in a cone that is no product. A flat part of the
// boundary may be missed by the allowed errors; otherwise v must stay inside when each
// entry moves by its margin.
func contains(k Cone, v, allowed, margins []float64) bool {
	switch k := k.(type) {
	case Zero:
		return floats.Norm(v, 1) == 0 && floats.Norm(margins, 1) == 0
	case Nonnegative:
		for i := range v {
			if !(v[i] >= -allowed[i]) {
				return false
			}
		}
		return true
	case SecondOrder:
		if nonzero := func(entry float64) bool { return entry != 0 }; floats.Count(nonzero, v[1:]) == 1 {
			j := 1 + slices.IndexFunc(v[1:], nonzero)
			return v[0]-math.Abs(v[j]) >= -allowed[0]-allowed[j] // two linear inequalities
		}
		heads, tail := worstCase(v, margins, 1)
		return heads[0] >= tail
	case RotatedSecondOrder:
		heads, tail := worstCase(v, margins, 2)
		return math.Sqrt(2*heads[0])*math.Sqrt(heads[1]) >= tail
	case Power:
		heads, tail := worstCase(v, margins, len(k.Alpha))
		return k.mean(heads, 1, false) >= tail
	case DualPower:
		heads, tail := worstCase(v, margins, len(k.Alpha))
		return Power(k).mean(heads, 1, true) >= tail
	case Exponential:
		return atCorners(v, margins, inExponential)
	case DualExponential:
		return atCorners(v, margins, func(corner triple) bool { return inExponential(fromDual(corner)) })
	case Semidefinite:
		return k.containsAround(v, margins)
	}
	return projectionContains(k, v, margins)
}

// worstCase returns the least values of the first entries of v, and the largest norm
// of the rest.
func worstCase(v, margins []float64, first int) (heads []float64, tail float64) {
	for i := first; i < len(v); i++ {
		tail = math.Hypot(tail, math.Abs(v[i])+margins[i])
	}
	return floats.SubTo(make([]float64, first), v[:first], margins[:first]), tail
}

func atCorners(v, margins []float64, inside func(triple) bool) bool {
	for signs := range 8 {
		corner := triple(v)
		for i := range corner {
			corner[i] += math.Copysign(margins[i], float64(signs>>i&1)-0.5)
		}
		if !inside(corner) {
			return false
		}
	}
	return true
}

// containsAround scales the matrix to a unit diagonal, so that a huge eigenvalue hides
// no other. A zero on the diagonal needs a zero row.
func (k Semidefinite) containsAround(v, margins []float64) bool {
	roots, unit := make([]float64, int(k)), make([]float64, len(v))
	radius := 0.0
	for i := range roots {
		diagonal, _ := k.Index(i, i)
		roots[i] = math.Sqrt(v[diagonal])
		for j := range i + 1 {
			if position, _ := k.Index(i, j); v[position] != 0 || margins[position] != 0 {
				unit[position] = v[position] / roots[i] / roots[j]
				radius = math.Hypot(radius, margins[position]/roots[i]/roots[j])
			}
		}
		unit[diagonal] = 1
	}
	if !(radius < 1) {
		return false
	}
	e := k.eigen(unit)
	defer e.memory.release()
	return e.values[0] >= radius
}

// projectionContains asks the projection of a cone from another package, whose shape
// is not known, about a move of each entry.
func projectionContains(k Cone, v, margins []float64) bool {
	inside := func(i int, move float64) bool {
		g := floats.ScaleTo(make([]float64, len(v)), -1, v)
		g[i] += move
		return infeasibility(k, g) == 0
	}
	for i, margin := range margins {
		if (i == 0 || margin > 0) && !(inside(i, margin) && inside(i, -margin)) {
			return false
		}
	}
	return true
}

// curvedBlocks is [Blocks] without the cones whose rows stand alone.
func curvedBlocks(k Cone) iter.Seq2[int, Cone] {
	return func(yield func(int, Cone) bool) {
		for from, block := range Blocks(k) {
			if !isSeparable(block) && !yield(from, block) {
				return
			}
		}
	}
}

func isSeparable(k Cone) bool {
	switch k.(type) {
	case Zero, Nonnegative:
		return true
	}
	return false
}

// level replaces the sizes of each curved cone's rows, which its projection mixes, by
// their norm.
func level(k Cone, sizes []float64) {
	for from, block := range curvedBlocks(k) {
		part := sizes[from : from+block.Dim()]
		copy(part, slices.Repeat([]float64{kernel.Norm(part)}, len(part)))
	}
}

// centre returns a point inside both a curved cone and its dual; zero if none is known.
func centre(k Cone) []float64 {
	e, ones := make([]float64, k.Dim()), 0
	switch k := k.(type) {
	case SecondOrder:
		ones = 1
	case RotatedSecondOrder:
		ones = 2
	case Power:
		ones = len(k.Alpha)
	case DualPower:
		ones = len(k.Alpha)
	case Exponential, DualExponential:
		copy(e, []float64{1, 0.5, -0.5})
	case Semidefinite:
		for i := range int(k) {
			diagonal, _ := k.Index(i, i)
			e[diagonal] = 1
		}
	}
	floats.AddConst(1, e[:ones])
	return e
}
