package conic_test

import (
	"math"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/testkit"
	"ialbench/sparse"
)

// line is min c·x subject to a·x ≤ b, 0 ≤ x ≤ upper.
func line(t *testing.T, c, a, b, upper float64) *conic.Problem {
	return &conic.Problem{
		F: conic.Linear{C: []float64{c}}, P: conic.UniformBox(1, 0, upper),
		G: conic.Affine{A: testkit.Matrix(t, []float64{a}), B: []float64{b}}, K: conic.Nonnegative(1),
	}
}

func TestJudgeTakesNothingOnTrust(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	bounded := line(t, -1, 1, 2, 5)
	for name, c := range map[string]struct {
		problem        *conic.Problem
		x, lambda, ray float64
		stop           conic.Stop
		want           conic.Status
	}{
		"optimum":               {bounded, 2, 1, 0, conic.StopConverged, conic.Solved},
		"optimum at a limit":    {bounded, 2, 1, 0, conic.StopTimeLimit, conic.TimeLimit},
		"not stationary":        {bounded, 2, 0.5, 0, conic.StopConverged, conic.Inaccurate},
		"not complementary":     {bounded, 1, 1, 0, conic.StopConverged, conic.Inaccurate},
		"just outside dom P":    {line(t, -1, 1, 9, 5), 5.001, 0, 0, conic.StopConverged, conic.Solved},
		"outside dom P":         {line(t, -1, 1, 9, 5), 7, 0, 0, conic.StopConverged, conic.Inaccurate},
		"outside K*":            {line(t, 1, 1, 2, 5), 2, -1, 0, conic.StopConverged, conic.Inaccurate},
		"NaN in x":              {bounded, nan, 1, 0, conic.StopConverged, conic.Failed},
		"NaN in λ":              {bounded, 2, nan, 0, conic.StopConverged, conic.Failed},
		"out of iterations":     {bounded, 0, 0, 0, conic.StopIterationLimit, conic.IterationLimit},
		"infeasible":            {line(t, 1, 1, -1, inf), 0, 0, 1, conic.StopInfeasible, conic.Infeasible},
		"false infeasibility":   {bounded, 0, 0, 1, conic.StopInfeasible, conic.Inaccurate},
		"far feasible set":      {line(t, 1, -1, -1e12, inf), 0, 0, 1, conic.StopInfeasible, conic.Inaccurate},
		"tiny coefficient":      {line(t, 1, -1e-12, -1, inf), 0, 0, 1, conic.StopInfeasible, conic.Inaccurate},
		"unbounded":             {line(t, -1, -1, 0, inf), 1, 0, 1, conic.StopUnbounded, conic.Unbounded},
		"ray without a point":   {line(t, -1, 0, -1, inf), 1, 0, 1, conic.StopUnbounded, conic.Inaccurate},
		"ray from a near miss":  {line(t, -1, 0, -0.005, inf), 1, 0, 1, conic.StopUnbounded, conic.Inaccurate},
		"ray against a bound":   {line(t, -1, -1, 0, 1e9), 1, 0, 1, conic.StopUnbounded, conic.Inaccurate},
		"ray against a far row": {line(t, -1, 1e-12, 1, inf), 1, 0, 1, conic.StopUnbounded, conic.Inaccurate},
	} {
		for _, criterion := range []conic.Criterion{conic.Absolute, conic.Relative} {
			result := conic.Result{X: []float64{c.x}, Lambda: []float64{c.lambda}, Ray: []float64{c.ray}, Stop: c.stop}
			if got := conic.Judge(c.problem, conic.Settings{Epsilon: 0.01, Criterion: criterion}, result, nil); got.Status != c.want {
				t.Errorf("%s, %s: got %+v, want %s", name, criterion, got, c.want)
			}
		}
	}
}

func TestRelativeResiduals(t *testing.T) {
	// Reduced cost −1 + 0.5 with no upper bound; p = −3, d = −λb = −1.
	got, err := line(t, -1, 1, 2, math.Inf(1)).Residuals([]float64{3}, []float64{0.5}, conic.Relative)
	testkit.Check(t, err)
	if want := (conic.Residuals{Primal: 1. / 3, Dual: 0.5 / 2, Gap: 2. / 5, Objective: -3}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestValidateNamesTheCause(t *testing.T) {
	one, minusOne := testkit.Matrix(t, []float64{1}), testkit.Matrix(t, []float64{-1})
	for want, spoil := range map[string]func(p *conic.Problem){
		"needs all of":     func(p *conic.Problem) { p.K = nil },
		"A is missing":     func(p *conic.Problem) { p.G = conic.Affine{} },
		"not a pointer":    func(p *conic.Problem) { p.G = &conic.Affine{A: one, B: []float64{0}} },
		"Q is missing":     func(p *conic.Problem) { p.F = conic.Quadratic{Q: &sparse.Matrix{}, C: []float64{0}} },
		"is NaN":           func(p *conic.Problem) { p.F = conic.Linear{C: []float64{math.NaN()}} },
		"empty range":      func(p *conic.Problem) { p.P = conic.UniformBox(1, 2, 1) },
		"variables":        func(p *conic.Problem) { p.P = conic.Ball{N: 2, Radius: 1} },
		"has dimension 2":  func(p *conic.Problem) { p.K = conic.Zero(2) },
		"at least 2":       func(p *conic.Problem) { p.K = conic.Product{conic.RotatedSecondOrder(1)} },
		"nonconvex: Q":     func(p *conic.Problem) { p.F = conic.Quadratic{Q: minusOne, C: []float64{0}} },
		"Features is miss": func(p *conic.Problem) { p.F = conic.Logistic{} },
		"nonconvex: row 0": func(p *conic.Problem) {
			p.G, p.K = conic.QuadraticConstraint{Q: []*sparse.Matrix{one}, A: one, B: []float64{0}}, conic.Zero(1)
		},
	} {
		p := line(t, 1, 1, 1, 1)
		spoil(p)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRoundingErrorIsNoCertificate(t *testing.T) {
	// Only x = (0.1, 0.2, 0.1, 0.2) balances, and the sum rounds away from zero.
	tight := &conic.Problem{
		F: conic.Linear{C: make([]float64, 4)}, P: conic.Box{Lower: []float64{0.1, 0.2, 0, 0}, Upper: []float64{1, 1, 0.1, 0.2}},
		G: conic.Affine{A: testkit.Matrix(t, []float64{1, 1, -1, -1}), B: []float64{0}}, K: conic.Zero(1),
	}
	cone := &conic.Problem{
		F: conic.Linear{C: []float64{0}}, P: conic.UniformBox(1, 1, 2),
		G: conic.Affine{A: testkit.Matrix(t, []float64{0}, []float64{1}), B: []float64{5, 0}}, K: conic.SecondOrder(2),
	}
	if tight.ProvesInfeasible([]float64{1}) || cone.ProvesInfeasible([]float64{0, 1e-170}) {
		t.Error("a feasible problem was proved infeasible")
	}
}
