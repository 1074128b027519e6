// Package polyhedron looks for a point of a polyhedron, or for a proof that it is empty,
// with products by its matrix alone.
package polyhedron

import (
	"math"
	"slices"

	"ialbench/sparse"
)

// Set is the x for which (Ax, x) lies between Lower and Upper, which may be infinite.
type Set struct {
	Rows, Columns int
	Entries       []sparse.Entry // of A
	Lower, Upper  []float64
}

// WithoutSlacks moves each variable that is fixed, or that is in one row only, into the
// bounds of its rows. The set stays empty or not, with the same proofs. A row with a
// slack to spare then costs a descent nothing.
func (s Set) WithoutSlacks() Set {
	uses := make([]int, s.Columns)
	for _, e := range s.Entries {
		uses[e.Column]++
	}
	rest := Set{Rows: s.Rows, Columns: s.Columns, Lower: slices.Clone(s.Lower), Upper: slices.Clone(s.Upper)}
	for _, e := range s.Entries {
		lower, upper := s.Lower[s.Rows+e.Column], s.Upper[s.Rows+e.Column]
		if uses[e.Column] > 1 && lower < upper {
			rest.Entries = append(rest.Entries, e)
			continue
		}
		rest.Lower[e.Row] -= max(e.Value*lower, e.Value*upper)
		rest.Upper[e.Row] -= min(e.Value*lower, e.Value*upper)
	}
	return rest
}

// Scales are the diagonals R and C of a scaled matrix RAC.
type Scales struct{ Row, Column []float64 }

// Balanced returns scales under which the rows and columns have norms near 1. It calls
// step before each pass over A, and stops early when that returns false.
func (s Set) Balanced(step func() bool) Scales {
	const sweeps = 12
	scales := Scales{slices.Repeat([]float64{1}, s.Rows), slices.Repeat([]float64{1}, s.Columns)}
	for sweep := 0; sweep < sweeps && step(); sweep++ {
		rows, columns := s.norms(scales)
		for _, pair := range [][2][]float64{{scales.Row, rows}, {scales.Column, columns}} {
			for i, norm := range pair[1] {
				if norm > 0 {
					pair[0][i] /= math.Sqrt(norm)
				}
			}
		}
	}
	return scales
}

// Around returns scales under which each entry of x, and the terms of each row there,
// have the size 1. An entry that is zero gets the scale zero, which holds it there.
func (s Set) Around(x []float64) Scales {
	scales := Scales{slices.Repeat([]float64{1}, s.Rows), make([]float64, s.Columns)}
	for j, v := range x {
		scales.Column[j] = math.Abs(v)
	}
	rows, _ := s.norms(scales)
	for i, norm := range rows {
		if norm > 0 {
			scales.Row[i] = 1 / norm
		}
	}
	return scales
}

// norms returns those of the rows and columns of RAC.
func (s Set) norms(scales Scales) (rows, columns []float64) {
	rows, columns = make([]float64, s.Rows), make([]float64, s.Columns)
	for _, e := range s.Entries {
		v := scales.Row[e.Row] * e.Value * scales.Column[e.Column]
		rows[e.Row] += float64(v * v)
		columns[e.Column] += float64(v * v)
	}
	for _, squares := range [][]float64{rows, columns} {
		for i, square := range squares {
			squares[i] = math.Sqrt(square)
		}
	}
	return rows, columns
}
