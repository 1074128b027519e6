package conic_test

import (
	"math"
	"os"
	"slices"
	"testing"

	"ialbench/algorithms"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

var practical = []conic.Method{baselines.PDHG{}, algorithms.Algorithm2Fast{}}

func statusOf(t *testing.T, method conic.Method, p *conic.Problem, iterations int) conic.Status {
	result, verdict, err := conic.Solve(t.Context(), method, p, conic.Settings{Epsilon: 1e-6, MaxIterations: iterations})
	testkit.Check(t, err)
	if result.Iterations > iterations {
		t.Errorf("%T took %d iterations of %d", method, result.Iterations, iterations)
	}
	if proved(verdict.Status) && !math.IsNaN(verdict.Residuals.Objective) {
		t.Errorf("a problem that is %s has the objective %v", verdict.Status, verdict.Residuals.Objective)
	}
	return verdict.Status
}

func proved(status conic.Status) bool { return status == conic.Infeasible || status == conic.Unbounded }

// trials returns how many problems to draw: more in CI.
func trials(few, many int) int {
	if os.Getenv("CI") != "" {
		return many
	}
	return few
}

func claim(p *conic.Problem, stop conic.Stop, x, ray []float64) conic.Verdict {
	return conic.Judge(p, conic.Settings{Epsilon: 1e-6}, conic.Result{Stop: stop, X: x, Ray: ray}, nil)
}

func TestATangentIsNoRay(t *testing.T) {
	r := random.New(1)
	for _, c := range curved {
		for _, theta := range []float64{0x1p-12, 0x1p-15, 0x1p-20, 0x1p-27, 0x1p-36} {
			direction := c.tangent(theta)
			bounded, feasible := boundedNearRay(c.k, c.inside, direction), feasibleFarAway(c.dual, direction)
			for _, verdict := range []conic.Verdict{
				claim(bounded.problem(t), conic.StopUnbounded, []float64{0}, []float64{1}),
				claim(feasible.problem(t), conic.StopInfeasible, nil, append([]float64{1}, direction...)),
			} {
				if verdict.Status != conic.Inaccurate {
					t.Errorf("%#v, θ = %g: %+v", c.k, theta, verdict)
				}
			}
			for trial := range trials(1, 3) {
				for _, d := range []dense{bounded, feasible} {
					for _, method := range practical {
						if got := statusOf(t, method, d.rescale(r, float64(6*trial)).problem(t), trials(500, 5000)); proved(got) {
							t.Errorf("%T calls %+v %s", method, d, got)
						}
					}
				}
			}
		}
	}
}

// A ray on a flat part of a boundary needs no room around it.
func TestRaysOnFlatFacesAreCertificates(t *testing.T) {
	for i, direction := range [][]float64{{1, -1, 0}, {1, 0, 0}, {0, 0, 1}, {1, 0, -1}, {1, 1, 0}, {1, 0, 0}, {0, 1, 0}} {
		c := curved[i]
		if !boundedNearRay(c.k, c.inside, direction).problem(t).ProvesUnbounded([]float64{0}, []float64{1}) ||
			!feasibleFarAway(c.dual, direction).problem(t).ProvesInfeasible(append([]float64{1}, direction...)) {
			t.Errorf("%#v: the ray %v is refused", c.k, direction)
		}
	}
}

// ownCone hides what cone it is, as one from another package would.
type ownCone struct{ conic.Cone }

func TestCertificatesOverAnUnknownCone(t *testing.T) {
	c := curved[0]
	for want, direction := range map[bool][]float64{true: c.inside, false: c.tangent(0x1p-30)} {
		unbounded := boundedNearRay(ownCone{c.k}, c.inside, direction).problem(t).ProvesUnbounded([]float64{0}, []float64{1})
		infeasible := feasibleFarAway(ownCone{c.k}, direction).problem(t).ProvesInfeasible(append([]float64{1}, direction...))
		if unbounded != want || infeasible != want {
			t.Errorf("along %v: unbounded is %v and infeasible %v", direction, unbounded, infeasible)
		}
	}
}

func TestUnboundedNeedsAFeasiblePointAtEveryScale(t *testing.T) {
	for _, scale := range []float64{1e-12, 1, 1e12} {
		// 2 ≤ x − y ≤ 1, and the objective falls along (1, 1).
		d := dense{[][]float64{{-scale, scale}, {scale, -scale}}, []float64{-2 * scale, scale}, []float64{-1, 0}, free(2), conic.Nonnegative(2)}
		for _, y := range []float64{0, 1e13, 1e18} {
			if verdict := claim(d.problem(t), conic.StopUnbounded, []float64{y + 1.5, y}, []float64{1, 1}); verdict.Status != conic.Inaccurate {
				t.Errorf("scale %g, y = %g: %+v", scale, y, verdict)
			}
		}
	}
}

func TestNoVerdictIsWrongOverTwelveOrdersOfScale(t *testing.T) {
	r := random.New(2)
	for trial := range trials(120, 1200) {
		want := []conic.Status{conic.Solved, conic.Infeasible, conic.Unbounded}[trial%3]
		d := plant(r, want, r.Index(3)).rescale(r, float64(4*r.Index(4)))
		for _, method := range practical {
			// A small enough problem of any status has an ε-KKT point.
			if got := statusOf(t, method, d.problem(t), 2000); proved(got) && got != want {
				t.Errorf("%T calls %+v %s, not %s", method, d, got, want)
			}
		}
	}
}

func TestSmallProblemsWithoutASolutionAreProved(t *testing.T) {
	for _, c := range []struct{ cones, problems, least int }{{0, 100, 95}, {1, 20, 17}, {3, 20, 17}} {
		for _, want := range []conic.Status{conic.Infeasible, conic.Unbounded} {
			for _, method := range practical {
				r, count := random.New(3), 0
				for range c.problems {
					if statusOf(t, method, plant(r, want, c.cones).problem(t), 50_000) == want {
						count++
					}
				}
				if count < c.least {
					t.Errorf("%T proves only %d of %d problems with %d curved cones %s", method, count, c.problems, c.cones, want)
				}
			}
		}
	}
}

func TestTheSearchForACertificateIsCountedAndLimited(t *testing.T) {
	p := plant(random.New(4), conic.Unbounded, 0).problem(t)
	for _, method := range practical {
		var last conic.Progress
		settings := conic.Settings{Epsilon: 1e-6, MaxIterations: 50_000, Observer: func(step conic.Progress) { last = step }}
		result, _ := testkit.Solve(t, method, p, settings, conic.Unbounded)
		if result.Iterations <= last.Iterations || result.MatrixPasses < result.Iterations {
			t.Errorf("%T counts %d iterations and %d passes, %d iterations before the search", method, result.Iterations, result.MatrixPasses, last.Iterations)
		}
		settings.MaxIterations = result.Iterations - 1
		if cut, _ := testkit.Solve(t, method, p, settings, conic.IterationLimit); cut.Iterations != settings.MaxIterations {
			t.Errorf("%T took %d iterations of %d", method, cut.Iterations, settings.MaxIterations)
		}
	}
}

func TestTheJudgeFindsThePointForARayOfDescent(t *testing.T) {
	// min −x subject to x ≥ 3.
	p := line(t, -1, -1, -3, math.Inf(1))
	found := conic.Examine(p, conic.Settings{Epsilon: 1e-6}, conic.Result{Stop: conic.StopUnbounded, Ray: []float64{1}}, nil, conic.Names{})
	if found.Status != conic.Unbounded || !p.ProvesUnbounded(found.Result.X, found.Result.Ray) {
		t.Errorf("got %+v", found)
	}
}

func TestARoughRayIsRefinedAndAnExactOneKept(t *testing.T) {
	// x ≤ 1, x ≥ 2 and y ≤ 0.
	p := dense{[][]float64{{1, 0}, {-1, 0}, {0, 1}}, []float64{1, -2, 0}, []float64{0, 0}, free(2), conic.Nonnegative(3)}.problem(t)
	for i, ray := range [][]float64{{3, 3, 0}, {3, 3 + 1e-7, 0}, {3, 3, 1e-7}} {
		found := conic.Examine(p, conic.Settings{Epsilon: 1e-6}, conic.Result{Stop: conic.StopInfeasible, Ray: ray}, nil, conic.Names{})
		exact := i == 0
		if found.Status != conic.Infeasible || !p.ProvesInfeasible(found.Result.Ray) || p.ProvesInfeasible(ray) != exact || slices.Equal(found.Result.Ray, ray) != exact {
			t.Errorf("%v: %+v", ray, found)
		}
	}
}
