package conic_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
	"ialbench/sparse"
)

func examine(p *conic.Problem, criterion conic.Criterion, x, lambda []float64) conic.Findings {
	names := conic.Names{Row: func(i int) string { return "r" + string(rune('a'+i)) }}
	return conic.Examine(p, conic.Settings{Epsilon: 1e-6, Criterion: criterion}, conic.Result{X: x, Lambda: lambda}, nil, names)
}

var criteria = []conic.Criterion{conic.Absolute, conic.Relative}

// corner is min x − y subject to y ≤ 1 and x + y ≤ 5 over x, y ≥ 0. Its KKT point is
// (0, 1), with λ = (1, 0).
func corner(t *testing.T) *conic.Problem {
	return dense{[][]float64{{0, 1}, {1, 1}}, []float64{1, 5}, []float64{1, -1}, conic.UniformBox(2, 0, math.Inf(1)), conic.Nonnegative(2)}.problem(t)
}

func TestNoiseAroundAnOptimumIsCleanedUp(t *testing.T) {
	for _, c := range []struct{ x, lambda float64 }{{0, -5e-18}, {0, 5e-18}, {-1e-9, 0}, {1e-9, 0}, {1e-8, 1e-8}, {-1e-7, -2e-12}} {
		for _, criterion := range criteria {
			x, lambda := []float64{c.x, 1}, []float64{1, c.lambda}
			found := examine(corner(t), criterion, x, lambda)
			r, err := corner(t).Residuals(found.Result.X, found.Result.Lambda, criterion)
			if found.Status != conic.Solved || err != nil || r != found.Residuals || !r.Within(1e-6) {
				t.Errorf("%+v, %s: %+v, but its point has %+v", c, criterion, found, r)
			}
			if x[0] != c.x || lambda[1] != c.lambda {
				t.Errorf("%+v: the method's own vectors were changed", c)
			}
		}
	}
}

func TestAPointThatPassesIsLeftAlone(t *testing.T) {
	x, lambda := []float64{0, 1 + 1e-7}, []float64{1 - 1e-7, 0}
	if found := examine(corner(t), conic.Absolute, x, lambda); found.Status != conic.Solved || !slices.Equal(found.Result.X, x) || !slices.Equal(found.Result.Lambda, lambda) {
		t.Errorf("got %+v", found)
	}
}

func TestRejectionsNameTheirCause(t *testing.T) {
	for want, c := range map[string]struct{ x, lambda []float64 }{
		"residual of 0.5, above ε = 1e-06: the primal residual, largest in row ra": {[]float64{0, 1.5}, []float64{1, 0}},
		"the dual residual, largest in column 1":                                   {[]float64{0, 1}, []float64{3, 0}},
		"λ lies outside the dual cone, by 2 in row rb":                             {[]float64{0, 1}, []float64{1, -2}},
		"x lies outside dom P, by 3 in column 0":                                   {[]float64{-3, 1}, []float64{1, 0}},
		"would pass with the sign of λ flipped":                                    {[]float64{0, 1}, []float64{-1, 1e-17}},
	} {
		found := examine(corner(t), conic.Absolute, c.x, c.lambda)
		if found.Status != conic.Inaccurate || !strings.Contains(found.Reason, want) || strings.Contains(found.Reason, "flipped") != strings.Contains(want, "flipped") {
			t.Errorf("got %+v, want %q", found.Verdict, want)
		}
	}
}

func TestTheCleanUpDoesNotSolveTheProblem(t *testing.T) {
	// One gradient step from 0.5 would reach the optimum.
	if found := examine(line(t, -1, 1, 9, 1), conic.Absolute, []float64{0.5}, []float64{0}); found.Status != conic.Inaccurate {
		t.Errorf("got %+v", found)
	}
}

// Each problem is min −5x on [0, 10] under a cone constraint that only says x ≥ 0. A
// multiplier of −5 makes x = 1 look stationary, and one of +5 the same for min 5x.
func TestAHugeMultiplierHidesNoError(t *testing.T) {
	for _, c := range []struct {
		k           conic.Cone
		huge, small []float64 // orthogonal rays of K*, the second also of K
	}{
		{conic.Semidefinite(2), []float64{1, 0, 0}, []float64{0, 0, 1}},
		{conic.Semidefinite(2), []float64{0.5, math.Sqrt2 / 2, 0.5}, []float64{0.5, -math.Sqrt2 / 2, 0.5}},
		{conic.SecondOrder(2), []float64{0.5, 0.5}, []float64{0.5, -0.5}},
		{conic.RotatedSecondOrder(3), []float64{1, 0, 0}, []float64{0, 1, 0}},
		{conic.Exponential{}, []float64{0, 1, 0}, []float64{1, 0, 0}},
		{conic.DualExponential{}, []float64{0, 0, -1}, []float64{1, 0, 0}},
		{power(1, 0.3, 0.7), []float64{1, 0, 0}, []float64{0, 1, 0}},
		{conic.DualPower(power(1, 0.3, 0.7)), []float64{1, 0, 0}, []float64{0, 1, 0}},
	} {
		for _, criterion := range criteria {
			for _, cost := range []float64{-5, 5} {
				d := boundedNearRay(c.k, make([]float64, c.k.Dim()), c.small)
				d.c[0], d.box = cost*floats.Dot(c.small, c.small), conic.UniformBox(1, 0, 10)
				for _, size := range []float64{1e12, 1e15, 1e20} {
					if found := examine(d.problem(t), criterion, []float64{1}, minus(scaled(size, c.huge), scaled(-cost, c.small))); found.Status != conic.Inaccurate {
						t.Errorf("%#v, %s, cost %v, size %g: %+v", c.k, criterion, cost, size, found)
					}
				}
				if optimum := []float64{5 - cost}; examine(d.problem(t), criterion, optimum, scaled(1e9, c.huge)).Status != conic.Solved {
					t.Errorf("%#v, %s: the optimum %v is refused", c.k, criterion, optimum)
				}
			}
		}
	}
}

func TestASmallEigenvalueThatIsMeantStays(t *testing.T) {
	d := boundedNearRay(conic.Semidefinite(2), make([]float64, 3), []float64{0, 0, 1})
	d.c[0], d.box = 5, free(1)
	if found := examine(d.problem(t), conic.Absolute, []float64{0}, []float64{1e12, 0, 5}); found.Status != conic.Solved {
		t.Errorf("got %+v", found)
	}
}

// The equalities put x five units outside each set.
func TestAHugeDomainHidesNoError(t *testing.T) {
	for _, c := range []struct {
		domain conic.Regularizer
		x      []float64
	}{
		{conic.Ball{N: 2, Radius: 1e12}, []float64{1e12 + 5, 0}},
		{conic.Simplex{N: 2, Total: 1e12}, []float64{1e12 + 5, 0}},
		{conic.NuclearBall{Rows: 2, Columns: 2, Radius: 1e12}, []float64{1e12, 0, 0, 5}},
	} {
		n := len(c.x)
		identity := make([][]float64, n)
		for i := range identity {
			identity[i] = make([]float64, n)
			identity[i][i] = 1
		}
		p := dense{a: identity, b: c.x, c: make([]float64, n), k: conic.Zero(n)}.problem(t)
		p.P = c.domain
		if found := examine(p, conic.Absolute, c.x, make([]float64, n)); found.Status != conic.Inaccurate || !strings.Contains(found.Reason, "curved boundary") {
			t.Errorf("%#v: %+v", c.domain, found.Verdict)
		}
	}
}

func TestALargeRightHandSideDrawsAWarning(t *testing.T) {
	// x = 10⁷, and 2 ≤ y ≤ upper.
	for upper, want := range map[float64]string{1: "row rc is violated by 0.75", 3: ""} {
		p := dense{[][]float64{{1, 0}, {0, -1}, {0, 1}}, []float64{1e7, -2, upper}, []float64{0, 0}, free(2), conic.Product{conic.Zero(1), conic.Nonnegative(2)}}.problem(t)
		found := examine(p, conic.Relative, []float64{1e7 + 1, min(upper+0.75, 2)}, make([]float64, 3))
		if warning := strings.Join(found.Warnings, ""); found.Status != conic.Solved || found.WorstViolation != 1 || !strings.HasPrefix(warning, want) || (warning == "") != (want == "") {
			t.Errorf("got %+v, want %q", found, want)
		}
	}
}

func TestALargeConeIsNotDecomposedLongAfterTheTimeLimit(t *testing.T) {
	if trials(0, 1) == 0 {
		t.Skip("takes a second; set CI=1")
	}
	k := conic.Semidefinite(2000)
	cones := conic.Product{k, k, k}
	a, err := sparse.New(cones.Dim(), 1, nil)
	testkit.Check(t, err)
	p := &conic.Problem{F: conic.Linear{C: []float64{0}}, P: free(1), G: conic.Affine{A: a, B: make([]float64, cones.Dim())}, K: cones}
	result := conic.Result{X: []float64{0}, Lambda: random.New(1).Normals(cones.Dim()), Stop: conic.StopTimeLimit}
	if verdict := conic.Judge(p, conic.Settings{Epsilon: 1, TimeLimit: time.Second}, result, nil); verdict.Status != conic.TimeLimit || !math.IsNaN(verdict.Residuals.Primal) {
		t.Errorf("got %+v", verdict)
	}
}
