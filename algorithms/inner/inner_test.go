package inner_test

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms/inner"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
)

// At the optimal multiplier, and centred on the optimum, a subproblem is least at
// the planted point. That makes min Ψ known.
type planted struct {
	generators.Instance
	*inner.Subproblem
	rho, mu float64
}

var families = []generators.Family{
	generators.QP{N: 30, M: 8, Density: 0.3}, generators.BasisPursuit{N: 30, M: 12, Support: 3},
	generators.SOCP{N: 20, Cones: 4}, generators.QCQP{N: 10, M: 2},
}

func plant(t *testing.T, family generators.Family, offset, mu float64) planted {
	instance := testkit.Generate(t, family, 1)
	switch f := instance.Problem.F.(type) {
	case conic.Linear:
		instance.Problem.F = conic.Linear{C: f.C, Constant: offset}
	case conic.Quadratic:
		instance.Problem.F = conic.Quadratic{Q: f.Q, C: f.C, Constant: offset}
	}
	s, err := inner.NewSubproblem(instance.Problem)
	testkit.Check(t, err)
	testkit.Check(t, s.Set(instance.Lambda, 3, mu, instance.X))
	return planted{instance, s, 3, mu}
}

// evaluate returns Ψ(x) and dist(0, ∂Ψ(x)), from the definitions.
func (p planted) evaluate(x []float64) (psi, stationarity float64) {
	w, gradient := make([]float64, len(p.Lambda)), make([]float64, len(x))
	p.Problem.G.Value(w, x)
	floats.AddScaledTo(w, p.Lambda, p.rho, w)
	p.Problem.K.ProjectDual(w)
	p.Problem.F.Gradient(gradient, x)
	p.Problem.G.AddGradient(gradient, x, w)
	floats.AddScaled(gradient, p.mu, x)
	floats.AddScaled(gradient, -p.mu, p.X)
	psi = p.Problem.F.Value(x) + p.Problem.P.Value(x) + floats.Dot(w, w)/(2*p.rho) + p.mu/2*math.Pow(floats.Distance(x, p.X, 2), 2)
	return psi, p.Problem.P.Stationarity(x, gradient)
}

func (p planted) origin() []float64 { return make([]float64, len(p.X)) }

// A certifying method is Algorithm 3 or one of its variants, with the μ that it is tested at.
type certifying struct {
	mu    float64
	solve func(s *inner.Subproblem, ctx context.Context, x []float64, eta float64, limit int) (inner.Outcome, error)
}

func eachCertifying(t *testing.T, test func(t *testing.T, method certifying, family generators.Family)) {
	restarted := func(s *inner.Subproblem, ctx context.Context, x []float64, eta float64, limit int) (inner.Outcome, error) {
		return s.Restarted(ctx, x, int(math.Ceil(math.Sqrt(8*s.Smoothness()/0.01))), eta, limit)
	}
	for name, method := range map[string]certifying{
		"printed": {0, (*inner.Subproblem).Algorithm3}, "proximal": {0, (*inner.Subproblem).Algorithm3Proximal}, "restarted": {0.01, restarted},
	} {
		for _, family := range families {
			t.Run(name, func(t *testing.T) { test(t, method, family) })
		}
	}
}

func TestAlgorithm3NeverBoundsAboveTheOptimum(t *testing.T) {
	eachCertifying(t, func(t *testing.T, method certifying, family generators.Family) {
		for _, offset := range []float64{-1000, 0, 1000} {
			p := plant(t, family, offset, method.mu)
			optimum, _ := p.evaluate(p.X)
			for _, limit := range []int{1, 2, 3, 5, 20, 200, 3000} {
				outcome, err := method.solve(p.Subproblem, t.Context(), p.origin(), 0, limit)
				if err != nil || outcome.LowerBound > optimum+1e-9 {
					t.Errorf("%T, %d iterations: the bound %v exceeds %v (%v)", family, limit, outcome.LowerBound, optimum, err)
				}
			}
		}
	})
}

func TestAlgorithm3StopsWithinItsProposition(t *testing.T) {
	eachCertifying(t, func(t *testing.T, method certifying, family generators.Family) {
		for _, eta := range []float64{1, 1e-2, 1e-5} {
			p := plant(t, family, -1000, method.mu)
			x := p.origin()
			outcome, err := method.solve(p.Subproblem, t.Context(), x, eta, 0)
			testkit.Check(t, err)
			D, _ := p.Problem.P.Extent()
			bound := math.Ceil(D * math.Sqrt(2*p.Smoothness()/eta))
			optimum, _ := p.evaluate(p.X)
			if psi, _ := p.evaluate(x); outcome.End != inner.Passed || psi-optimum > eta || float64(outcome.Iterations) > bound {
				t.Errorf("%T, η = %g: %+v with gap %g; the bound is %g", family, eta, outcome, psi-optimum, bound)
			}
		}
	})
}

func TestAlgorithm4StopsWithinItsProposition(t *testing.T) {
	for _, family := range families {
		for _, eta := range []float64{1, 1e-3, 1e-8} {
			p := plant(t, family, 0, 0.01)
			x := p.origin()
			outcome, err := p.Algorithm4(t.Context(), x, inner.Subgradient, eta, 0)
			testkit.Check(t, err)
			D, _ := p.Problem.P.Extent()
			L := p.Smoothness()
			bound := math.Ceil(math.Sqrt(L/p.mu)) * max(1, math.Ceil(2*math.Log(2*L*D/eta)))
			if _, distance := p.evaluate(x); outcome.End != inner.Passed || distance > eta || float64(outcome.Iterations) > bound {
				t.Errorf("%T, η = %g: %+v at distance %g; the bound is %g", family, eta, outcome, distance, bound)
			}

			x = p.origin()
			outcome, err = p.Algorithm4(t.Context(), x, inner.Gap, eta, 0)
			optimum, _ := p.evaluate(p.X)
			if psi, _ := p.evaluate(x); err != nil || outcome.End != inner.Passed || psi-optimum > eta {
				t.Errorf("%T, η = %g: %+v with gap %g (%v)", family, eta, outcome, psi-optimum, err)
			}
		}
	}
}

func TestAToleranceBelowRoundingErrorEnds(t *testing.T) {
	p := plant(t, families[0], 1e6, 0.01)
	outcome3, err := p.Algorithm3(t.Context(), p.origin(), 1e-30, 0)
	testkit.Check(t, err)
	outcome4, err := p.Algorithm4(t.Context(), p.origin(), inner.Subgradient, 1e-30, 0)
	testkit.Check(t, err)
	if outcome3.End != inner.Stalled || outcome4.End != inner.Stalled {
		t.Errorf("got %+v and %+v", outcome3, outcome4)
	}
}

// These hide a part's type, and with it every shortcut.
type (
	plainObjective   struct{ conic.Objective }
	plainRegularizer struct{ conic.Regularizer }
	plainConstraint  struct{ conic.Constraint }
)

func lpSubproblem(t *testing.T, hide bool) *inner.Subproblem {
	p := testkit.Generate(t, generators.LP{N: 61, M: 20, Density: 0.2}, 1).Problem
	if hide {
		p = &conic.Problem{F: plainObjective{p.F}, P: plainRegularizer{p.P}, G: plainConstraint{p.G}, K: p.K}
	}
	s, err := inner.NewSubproblem(p)
	testkit.Check(t, err)
	testkit.Check(t, s.Set(make([]float64, 20), 100, 1e-4, make([]float64, 61)))
	return s
}

// both runs each algorithm for a fixed number of iterations.
func both(t *testing.T, s *inner.Subproblem, x3, x4 []float64, limit int) (measure3, measure4 float64) {
	outcome3, err := s.Algorithm3(t.Context(), x3, 0, limit)
	testkit.Check(t, err)
	outcome4, err := s.Algorithm4(t.Context(), x4, inner.Subgradient, 0, limit)
	testkit.Check(t, err)
	return outcome3.Measure, outcome4.Measure
}

func TestShortcutsCoincideWithTheGeneralPath(t *testing.T) {
	for _, limit := range []int{1, 2, 10, 1500} {
		var results [2][]float64
		for i, hide := range []bool{false, true} {
			x := make([]float64, 2*61)
			measure3, measure4 := both(t, lpSubproblem(t, hide), x[:61], x[61:], limit)
			results[i] = append(x, measure3, measure4)
		}
		if !floats.EqualApprox(results[0], results[1], 1e-6) {
			t.Errorf("the paths part after %d iterations", limit)
		}
	}
}

func TestAnIterationTakesOnePassAndNoAllocation(t *testing.T) {
	s, x := lpSubproblem(t, false), make([]float64, 61)
	const iterations = 500
	both(t, s, x, x, iterations)
	if passes := s.Products() / 2; passes < 2*iterations || passes > 2*iterations+2 {
		t.Errorf("%d iterations took %d passes", 2*iterations, passes)
	}
	for _, family := range append(families, generators.SDP{N: 5, Order: 4}, generators.Logistic{N: 8}) {
		p := plant(t, family, 0, 1e-6)
		if allocations := testing.AllocsPerRun(1, func() { both(t, p.Subproblem, p.origin(), p.origin(), iterations) }); allocations > 10 {
			t.Errorf("%T: %v allocations in %d iterations", family, allocations, 2*iterations)
		}
	}
}

// The step is written out here from its definition, with no shortcut.
func TestTheProximalStepIsTsengs(t *testing.T) {
	p := plant(t, families[0], 0, 0)
	L, x, z := p.Smoothness(), p.origin(), p.origin()
	for k := 0.0; k < 40; k++ {
		y, w, gradient := p.origin(), make([]float64, len(p.Lambda)), p.origin()
		floats.AddScaled(floats.ScaleTo(y, k/(k+2), x), 2/(k+2), z)
		p.Problem.G.Value(w, y)
		p.Problem.F.Gradient(gradient, y)
		p.Problem.G.AddGradient(gradient, y, floats.AddScaledTo(w, p.Lambda, p.rho, w))
		p.Problem.P.Prox(floats.AddScaledTo(z, z, -(k+2)/(2*L), gradient), 0)
		p.Problem.P.Prox(floats.AddScaledTo(x, y, -1/L, gradient), 0)
	}
	got := p.origin()
	if _, err := p.Algorithm3Proximal(t.Context(), got, 0, 40); err != nil || !floats.EqualApprox(got, x, 1e-10) {
		t.Errorf("the iterates are %g apart (%v)", floats.Distance(got, x, 2), err)
	}
}

func TestTheProximalStepTakesAboutOnePass(t *testing.T) {
	s := lpSubproblem(t, false)
	outcome, err := s.Algorithm3Proximal(t.Context(), make([]float64, 61), 1e-3, 0)
	if passes := float64(s.Products()) / 2; err != nil || outcome.End != inner.Passed || passes > 1.02*float64(outcome.Iterations) {
		t.Errorf("%+v took %v passes (%v)", outcome, passes, err)
	}
}
