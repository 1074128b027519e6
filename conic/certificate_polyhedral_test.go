package conic_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

// refute returns the ray of a search from the origin, and its steps.
func refute(p *conic.Problem, most int) (ray []float64, steps int) {
	ray = p.Refute(make([]float64, p.P.Dim()), func() bool {
		steps++
		return steps <= most
	})
	return ray, steps
}

func TestRefuteDecidesSmallProblemsAtEveryScale(t *testing.T) {
	const most = 5000
	r, missed, problems := random.New(8), 0, trials(300, 3000)
	for trial := range problems {
		status := []conic.Status{conic.Solved, conic.Infeasible, conic.Unbounded}[trial%3]
		d := plant(r, status, 0).rescale(r, float64(4*r.Index(4)))
		switch ray, steps := refute(d.problem(t), most); {
		case ray != nil && (status != conic.Infeasible || !d.problem(t).ProvesInfeasible(ray)):
			t.Errorf("%+v is %s, but refuted by %v", d, status, ray)
		case steps > most || ray == nil && status == conic.Infeasible:
			missed++
		}
	}
	if missed > problems/100 {
		t.Errorf("%d of %d are not decided", missed, problems)
	}
}

func TestRefuteLeavesCurvedConesAlone(t *testing.T) {
	if ray, steps := refute(plant(random.New(1), conic.Infeasible, 1).problem(t), 100); ray != nil || steps > 0 {
		t.Errorf("got %v after %d steps", ray, steps)
	}
}

// chain asks for xⱼ₊₁ ≥ 1.5xⱼ, with a slack in each row, from x₀ ≥ 1 to a last x of at most top.
func chain(n int, top float64) dense {
	d := dense{b: make([]float64, n), c: make([]float64, 2*n+1), box: conic.UniformBox(2*n+1, 0, math.Inf(1)), k: conic.Zero(n)}
	d.box.Lower[0], d.box.Upper[n] = 1, top
	for i := range n {
		d.a = append(d.a, make([]float64, 2*n+1))
		d.a[i][i], d.a[i][i+1], d.a[i][n+1+i] = 1.5, -1, 1
	}
	return d
}

// stuck is a method that never moves.
type stuck struct{}

func (stuck) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	return outer.Do(ctx, p, s, func(ctx context.Context, run *outer.Run) (conic.Stop, error) {
		run.RefuteWhenStuck()
		for x, lambda := run.Result.X, run.Result.Lambda; ; {
			run.Result.Iterations++
			if _, err := run.Accept(x, lambda, 0, 0); err != nil {
				return 0, err
			}
			if stop, over := run.GivesUp(ctx, x, lambda); over {
				return stop, nil
			}
		}
	})
}

func TestAStuckRunSharesItsIterationsWithTheSearch(t *testing.T) {
	const n = 30
	reach := math.Pow(1.5, n)
	settings := conic.Settings{Epsilon: 1e-6, MaxIterations: 20_000}
	result, _ := testkit.Solve(t, stuck{}, chain(n, 0.99*reach).problem(t), settings, conic.Infeasible)
	if own, search := result.OuterIterations, result.Iterations-result.OuterIterations; own < 1000 || search < n || search > own || result.MatrixPasses < result.Iterations {
		t.Errorf("%d iterations of the method, %d of the search, and %d passes", own, search, result.MatrixPasses)
	}
	settings.MaxIterations = result.Iterations - 5
	if cut, _ := testkit.Solve(t, stuck{}, chain(n, 0.99*reach).problem(t), settings, conic.IterationLimit); cut.Iterations != settings.MaxIterations {
		t.Errorf("%d iterations of %d", cut.Iterations, settings.MaxIterations)
	}
	// On a feasible problem the search ends, and leaves the rest to the method.
	settings.MaxIterations = 20_000
	if result, _ = testkit.Solve(t, stuck{}, chain(n, 1.01*reach).problem(t), settings, conic.IterationLimit); result.OuterIterations < 15_000 {
		t.Errorf("the method had only %d iterations", result.OuterIterations)
	}
}

func TestRowsTwelveOrdersApartAreProvedInfeasible(t *testing.T) {
	d := dense{[][]float64{{-1e6, -1e6}, {2e-6, 2e-6}}, []float64{-1e6, 1e-6}, []float64{1, 1}, conic.UniformBox(2, 0, math.Inf(1)), conic.Nonnegative(2)}
	for _, method := range practical {
		testkit.Solve(t, method, d.problem(t), conic.Settings{Epsilon: 1e-9, MaxIterations: 500}, conic.Infeasible)
	}
}

func TestARayThatIsRightOnlyInNormIsRefined(t *testing.T) {
	// x ≤ 1 and x ≥ 2, beside y − z = 0 and y + z = 0. Nothing cancels the noise on those two.
	p := dense{
		[][]float64{{1, 0, 0}, {-1, 0, 0}, {0, 1, -1}, {0, 1, 1}}, []float64{1, -2, 0, 0}, make([]float64, 3), free(3),
		conic.Product{conic.Nonnegative(2), conic.Zero(2)},
	}.problem(t)
	for noise, want := range map[float64]conic.Status{1e-4: conic.Infeasible, 0.1: conic.Inaccurate} {
		ray := []float64{1, 1, noise, noise / 3}
		found := conic.Examine(p, conic.Settings{Epsilon: 1e-6}, conic.Result{Stop: conic.StopInfeasible, Ray: slices.Clone(ray)}, nil, conic.Names{})
		if found.Status != want || p.ProvesInfeasible(ray) || p.ProvesInfeasible(found.Result.Ray) != (want == conic.Infeasible) {
			t.Errorf("noise of %g: %+v", noise, found)
		}
	}
}
