package conic_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

// dense is min ⟨c, x⟩ subject to b − Ax ∈ K over a box.
type dense struct {
	a    [][]float64
	b, c []float64
	box  conic.Box
	k    conic.Cone
}

func (d dense) problem(t *testing.T) *conic.Problem {
	return &conic.Problem{F: conic.Linear{C: d.c}, P: d.box, G: conic.Affine{A: testkit.Matrix(t, d.a...), B: d.b}, K: d.k}
}

func free(n int) conic.Box { return conic.UniformBox(n, math.Inf(-1), math.Inf(1)) }

// rescale multiplies b, c, each column, and each row or curved cone by powers of two
// that span the given orders of magnitude, which changes no verdict.
func (d dense) rescale(r random.Source, orders float64) dense {
	draw := func() float64 { return math.Exp2(math.Round(r.Uniform(-orders/2, orders/2) * math.Log2(10))) }
	floats.Scale(draw(), d.c)
	floats.Scale(draw(), d.b) // the bounds are 0 or infinite
	for from, block := range conic.Blocks(d.k) {
		factor := draw()
		for i := from; i < from+block.Dim(); i++ {
			switch block.(type) {
			case conic.Zero, conic.Nonnegative:
				factor = draw()
			}
			floats.Scale(factor, d.a[i])
			d.b[i] *= factor
		}
	}
	for j := range d.c {
		factor := draw()
		d.c[j] *= factor
		for _, row := range d.a {
			row[j] *= factor
		}
	}
	return d
}

// curved are cones with a point inside them and their duals, and a direction that
// leaves the boundary at a tangent: by θ², for a small θ.
var curved = []struct {
	k, dual conic.Cone
	inside  []float64
	tangent func(theta float64) []float64
}{
	{conic.SecondOrder(3), conic.SecondOrder(3), []float64{4, 1, -1}, func(t float64) []float64 { return []float64{1, 1, t} }},
	{conic.RotatedSecondOrder(3), conic.RotatedSecondOrder(3), []float64{2, 3, 1}, func(t float64) []float64 { return []float64{1, 0, t} }},
	{conic.Semidefinite(2), conic.Semidefinite(2), []float64{2, 1, 3}, func(t float64) []float64 { return []float64{1, t, 0} }},
	{conic.Exponential{}, conic.DualExponential{}, []float64{3, 1, -1}, func(t float64) []float64 { return []float64{1 + t, 1, t} }},
	{conic.DualExponential{}, conic.Exponential{}, []float64{3, 1, -1}, func(t float64) []float64 { return []float64{1 + t, -1 - t, -1} }},
	{power(1, 0.5, 0.5), conic.DualPower(power(1, 0.5, 0.5)), []float64{2, 3, 1}, func(t float64) []float64 { return []float64{1 + t, 1 - t, 1} }},
	{conic.DualPower(power(1, 0.5, 0.5)), power(1, 0.5, 0.5), []float64{2, 3, 1}, func(t float64) []float64 { return []float64{1 + t, 1 - t, 2} }},
}

// boundedNearRay is max x subject to inside + x·direction ∈ K, for a direction outside K.
func boundedNearRay(k conic.Cone, inside, direction []float64) dense {
	d := dense{b: scaled(0x1p-20, inside), c: []float64{-1}, box: conic.UniformBox(1, 0, math.Inf(1)), k: k}
	for _, entry := range direction {
		d.a = append(d.a, []float64{-entry})
	}
	return d
}

// feasibleFarAway asks for x ∈ K* with ⟨direction, x⟩ = −1, for a direction outside K.
func feasibleFarAway(dual conic.Cone, direction []float64) dense {
	return dense{
		a: [][]float64{slices.Clone(direction), {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}, b: []float64{-1, 0, 0, 0},
		c: make([]float64, 3), box: free(3), k: conic.Product{conic.Zero(1), dual},
	}
}

// plant draws a small problem in whole numbers, so that its status is exact. It has an
// equality, inequalities and the given number of curved cones.
func plant(r random.Source, status conic.Status, cones int) dense {
	whole := func(n, low, high int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = float64(low + r.Index(high-low+1))
		}
		return v
	}
	equalities, inequalities := 1+r.Index(2), 1+r.Index(4)
	k := conic.Product{conic.Zero(equalities), conic.Nonnegative(inequalities)}
	slack := slices.Concat(make([]float64, equalities), whole(inequalities, 0, 3))          // in K
	y := slices.Concat([]float64{1}, whole(equalities-1, -3, 3), whole(inequalities, 0, 3)) // in K*
	for range cones {
		c := curved[r.Index(len(curved))]
		k, slack, y = append(k, c.k), append(slack, c.inside...), append(y, c.inside...)
	}
	n := 2 + r.Index(5) + cones
	d := dense{c: whole(n, -5, 5), box: free(n), k: k}
	x, costs := whole(n, -4, 4), make([]float64, n) // in the box, and in the dual of its directions
	for j := 1; j < n; j++ {
		if r.Index(2) == 0 {
			d.box.Lower[j], x[j], costs[j] = 0, math.Abs(x[j]), float64(r.Index(3))
		}
	}
	for range slack {
		d.a = append(d.a, whole(n, -5, 5))
	}
	if status == conic.Unbounded { // along the ray x, from a point drawn anew
		x[0] = 1
		for i, row := range d.a {
			row[0] -= floats.Dot(row, x) + slack[i]
		}
		d.c[0] -= floats.Dot(d.c, x) + float64(1+r.Index(5))
		x = whole(n, 0, 4)
	}
	for i, row := range d.a {
		d.b = append(d.b, floats.Dot(row, x)+slack[i])
		floats.AddScaled(costs, -y[i], row)
	}
	switch status {
	case conic.Solved: // y is feasible in the dual
		d.c = costs
	case conic.Infeasible: // y is a ray of the dual
		floats.Add(d.a[0], costs)
		d.b[0] -= floats.Dot(y, d.b) + float64(1+r.Index(5))
	}
	return d
}
