package algorithms

import (
	"math"
	"testing"

	"ialbench/algorithms/outer"
	"ialbench/generators"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/scaling"
	"ialbench/internal/testkit"
)

// The proof of convergence needs log ω to have a finite variation once the residual stops halving.
func TestTheWeightSettlesWithoutProgress(t *testing.T) {
	variation := func(weight string, steps int) (sum float64) {
		p := newPace(Algorithm2Fast{Weight: weight}, 1)
		for k := range steps {
			before := p.omega
			p.reweigh(math.Pow(1e9, float64(2*(k%2)-1)), 1+1/float64(k+1))
			sum += math.Abs(math.Log(p.omega / before))
		}
		return sum
	}
	if late := variation("balanced", 100_000) - variation("balanced", 10_000); !(late < 0.2) {
		t.Errorf("log ω still varies by %v", late)
	}
	if late := variation("unguarded", 2000) - variation("unguarded", 1000); !(late > 1000) {
		t.Errorf("log ω varies by only %v without the guard", late)
	}
}

// It also needs each step to pass the inner test, which is recomputed here from x alone.
func TestFaceDescentPassesTheInnerTest(t *testing.T) {
	for _, family := range []generators.Family{
		generators.LP{N: 60, M: 25, Density: 0.2}, generators.QP{N: 40, M: 20, Density: 0.2},
		generators.SOCP{N: 20, Cones: 6, Density: 0.4}, generators.SDP{N: 6, Order: 5, Density: 0.5},
	} {
		for seed := range uint64(5) {
			p := testkit.Generate(t, family, seed).Problem
			m, n := p.G.Dims()
			run := &outer.Run{Problem: p}
			run.Result.X, run.Result.Lambda = make([]float64, n), make([]float64, m)
			s := newProximalStep(t.Context(), run, scaling.Unchanged(p), Algorithm2Fast{InnerTest: "absolute"})
			s.rho, s.sigma, s.eta = 10, 30, 1e-7
			if !newFaceDescent(s).solve(t.Context()) {
				t.Fatalf("%T, seed %d: it gave up", family, seed)
			}
			w, gradient := make([]float64, m), make([]float64, n)
			p.G.Value(w, s.x.x)
			kernel.Store(w, kernel.Only(w).Scaled(s.rho))
			p.K.ProjectDual(w)
			p.F.Gradient(gradient, s.x.x)
			p.G.AddGradient(gradient, s.x.x, w)
			kernel.AddScaled(gradient, 1/s.sigma, s.x.x)
			if e := p.P.Stationarity(s.x.x, gradient); e > 1.01*s.eta || kernel.Distance(w, s.x.w) > 1e-9 {
				t.Errorf("%T, seed %d: ‖e‖ = %v, and w is off by %v", family, seed, e, kernel.Distance(w, s.x.w))
			}
		}
	}
}
