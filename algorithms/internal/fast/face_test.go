package fast

import (
	"testing"

	"ialbench/algorithms/outer"
	"ialbench/generators"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/testkit"
)

// The proof of convergence needs each step to pass the inner test, which is recomputed here from x alone.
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
			s := newProximalStep(t.Context(), run, newFrame(t.Context(), run, Method{Scaling: "none"}), Method{InnerTest: "absolute"})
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
