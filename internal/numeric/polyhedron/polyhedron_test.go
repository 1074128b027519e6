package polyhedron

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/sparse"
)

var inf = math.Inf(1)

func always() bool { return true }

func TestSlacksAndFixedVariablesMoveIntoTheRows(t *testing.T) {
	// x − 2s + f = 1 and x + 3f ≤ 4, with s ≥ 1 and f = 5.
	rest := Set{
		Rows: 2, Columns: 3, Lower: []float64{1, -inf, 0, 1, 5}, Upper: []float64{1, 4, inf, inf, 5},
		Entries: []sparse.Entry{{Value: 1}, {Column: 1, Value: -2}, {Column: 2, Value: 1}, {Row: 1, Value: 1}, {Row: 1, Column: 2, Value: 3}},
	}.WithoutSlacks()
	if len(rest.Entries) != 2 || !slices.Equal(rest.Lower[:2], []float64{-2, -inf}) || !slices.Equal(rest.Upper[:2], []float64{inf, -11}) {
		t.Errorf("got %+v", rest)
	}
}

func TestDescentEndsAtTheLeastViolation(t *testing.T) {
	// x ≤ 0, x ≥ 6 and x ≤ 9 as rows, and x ≤ 0 as a bound: x² + (x − 6)² + x² is least at 2.
	set := Set{
		Rows: 3, Columns: 1, Lower: []float64{-inf, 6, -inf, -inf}, Upper: []float64{0, inf, 9, 0},
		Entries: []sparse.Entry{{Value: 1}, {Row: 1, Value: 1}, {Row: 2, Value: 1}},
	}
	d := NewDescent(set, Scales{[]float64{1, 1, 1}, []float64{1}}, []float64{100}, always)
	for range 10 {
		d.Step()
	}
	if !floats.EqualApprox(d.Point(0), []float64{2}, 1e-12) || !floats.EqualApprox(d.Multipliers(), []float64{2, -4, 0}, 1e-12) || d.Slope() > 1e-12 {
		t.Errorf("got %v with %v", d.Point(0), d.Multipliers())
	}
}
