package conic_test

import (
	"math"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/testkit"
)

func TestTheTestIsAtEpsilonExactly(t *testing.T) {
	above := math.Nextafter(0.5, 1)
	for r, want := range map[conic.Residuals]bool{
		{Primal: 0.5, Dual: 0.5, Gap: 0.5}: true, {Primal: above}: false, {Dual: above}: false, {Gap: above}: false,
		{Objective: math.Inf(-1)}: false, {Objective: math.NaN()}: false,
	} {
		if r.Within(0.5) != want {
			t.Errorf("%+v: passing is not %v", r, want)
		}
	}
}

func TestACertificateMayBeOffByTwelveDigitsAndNoMore(t *testing.T) {
	// x ≤ 1 and x ≥ 2.
	p := dense{[][]float64{{1}, {-1}}, []float64{1, -2}, []float64{0}, free(1), conic.Nonnegative(2)}.problem(t)
	for off, want := range map[float64]bool{1e-12: true, 4e-12: false} {
		if p.ProvesInfeasible([]float64{1, 1 + off}) != want {
			t.Errorf("off by %g: proving is not %v", off, want)
		}
	}
}

func TestARayMustOutrunCurvatureAndTheNorm(t *testing.T) {
	// min −x over x ≥ 0, with one more term.
	box := conic.UniformBox(1, 0, math.Inf(1))
	for name, c := range map[string]struct {
		curvature, weight float64
		unbounded         bool
	}{"no term": {0, 0, true}, "a light norm": {0, 0.5, true}, "a heavy norm": {0, 1, false}, "slight curvature": {1e-20, 0, false}} {
		p := line(t, -1, -1, 0, math.Inf(1))
		p.F, p.P = conic.Quadratic{Q: testkit.Matrix(t, []float64{c.curvature}), C: []float64{-1}}, conic.L1{Weight: c.weight, Box: box}
		if p.ProvesUnbounded([]float64{0}, []float64{1}) != c.unbounded {
			t.Errorf("with %s, unbounded is not %v", name, c.unbounded)
		}
	}
}

func TestAUsersRegularizerProvesNothingInfeasible(t *testing.T) {
	// x ≤ 2 on [1, 5] is feasible, but ⟨ray, x − 2⟩ + P(x) is positive.
	p := line(t, 0, 1, 2, 5)
	p.P = ownRegularizer{conic.L1{Weight: 10, Box: conic.UniformBox(1, 1, 5)}}
	if p.ProvesInfeasible([]float64{1}) {
		t.Error("a feasible problem was proved infeasible")
	}
}

func TestALargeCostExcusesItsOwnColumn(t *testing.T) {
	// min −10⁷x subject to x ≤ 1, with a multiplier that is right to seven digits.
	if found := examine(line(t, -1e7, 1, 1, math.Inf(1)), conic.Relative, []float64{1}, []float64{1e7 - 1}); found.Status != conic.Solved || found.Warnings != nil {
		t.Errorf("got %+v", found)
	}
}

func TestAMultiplierThatRoundingBlursDrawsAWarning(t *testing.T) {
	d := boundedNearRay(conic.Semidefinite(2), make([]float64, 3), []float64{0, 0, 1})
	d.c[0], d.box = 5, free(1)
	for size, warned := range map[float64]bool{1e6: false, 1e12: true} {
		found := examine(d.problem(t), conic.Absolute, []float64{0}, []float64{size, 0, 5})
		if found.Status != conic.Solved || strings.Contains(strings.Join(found.Warnings, ""), "rounding error could hide") != warned {
			t.Errorf("size %g: %+v", size, found)
		}
	}
}
