package conic_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

var lopsided = conic.Box{Lower: []float64{-1, 0, 0.5, -2, 1}, Upper: []float64{1, 2, 3, -0.5, 1}}

var regularizers = []conic.Regularizer{
	lopsided, conic.L1{Weight: 0.7, Box: lopsided}, conic.Ball{N: 4, Radius: 1.8}, conic.Simplex{N: 5, Total: 2},
	conic.NuclearBall{Rows: 3, Columns: 4, Radius: 2}, conic.NuclearBall{Rows: 4, Columns: 2, Radius: 3.5},
}

func prox(p conic.Regularizer, v []float64, t float64) []float64 {
	v = slices.Clone(v)
	p.Prox(v, t)
	return v
}

func TestRegularizersAgreeWithThemselves(t *testing.T) {
	for _, p := range regularizers {
		r := random.New(3)
		diameter, radius := p.Extent()
		for range 200 {
			v, u := r.Normals(p.Dim()), r.Normals(p.Dim())
			x, y := prox(p, v, 1), prox(p, u, 1)
			if floats.Distance(x, y, 2) > min(diameter, floats.Distance(v, u, 2))+1e-12 || floats.Norm(x, 2) > radius+1e-12 {
				t.Fatalf("%#v: the prox expands, or leaves the stated extent", p)
			}
			// Moreau's identity: v − x is a subgradient at x, so x minimises ⟨x − v, ·⟩ + P.
			slope := minus(x, v)
			if got, want := p.MinimizeLinear(slope), floats.Dot(slope, x)+p.Value(x); math.Abs(got-want) > 1e-10 {
				t.Fatalf("%#v: the linear minimum is %v, want %v", p, got, want)
			}
			// dist(0, u + ∂P(x)) is the speed of a short proximal gradient step.
			const step = 1e-8
			moved := prox(p, floats.AddScaledTo(make([]float64, len(x)), x, -step, u), step)
			if got, want := p.Stationarity(x, u), floats.Distance(moved, x, 2)/step; math.Abs(got-want) > 1e-4 {
				t.Fatalf("%#v at %v: stationarity is %v, want %v", p, x, got, want)
			}
			if floats.Distance(prox(p, v, 0), v, 2) > 1e-6 && !math.IsInf(p.Stationarity(v, u), 1) {
				t.Fatalf("%#v: %v is outside the domain but has a finite residual", p, v)
			}
		}
	}
}

func TestInfiniteBounds(t *testing.T) {
	box := conic.Box{Lower: []float64{0, math.Inf(-1)}, Upper: []float64{math.Inf(1), math.Inf(1)}}
	if got := box.MinimizeLinear([]float64{1, 0}); got != 0 {
		t.Errorf("the minimum is %v, want 0", got)
	}
	if got := box.MinimizeLinear([]float64{1, 1e-300}); !math.IsInf(got, -1) {
		t.Errorf("the minimum is %v, want −Inf", got)
	}
}
