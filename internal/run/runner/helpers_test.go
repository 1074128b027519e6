package runner_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/runner"
	"ialbench/internal/run/store"
	"ialbench/internal/testkit"
)

func init() {
	if err := errors.Join(
		catalog.AddMethod[scripted]("scripted", ""), catalog.AddMethod[bareLoop]("bare", ""), catalog.AddFamily[rated]("rated", ""),
	); err != nil {
		panic(err)
	}
}

// scripted makes a different, known number of calls of each oracle in an iteration, and tests
// its pair after each.
type scripted struct {
	Steps int `param:"steps" default:"25" range:"[1,inf)"`
	// Peek has it take the product with A itself: from the start, or only in its last step.
	Peek string `param:"peek" choices:"never,early,late"`
}

func (m scripted) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	return outer.Do(ctx, p, s, func(ctx context.Context, run *outer.Run) (conic.Stop, error) {
		x, lambda := slices.Clone(run.Result.X), slices.Clone(run.Result.Lambda)
		gradient, g := make([]float64, len(x)), make([]float64, len(lambda))
		run.Note("seed_given", float64(s.Seed))
		run.Note("first", x[0])
		run.Note("cpu_seconds", 0)
		for k := range m.Steps {
			for i, call := range []func(){
				func() { p.F.Value(x) }, func() { run.Problem.F.Gradient(gradient, x) }, func() { p.G.Value(g, x) },
				func() { p.G.AddGradient(gradient, x, lambda) }, func() { p.P.Prox(x, 0) }, func() { p.K.ProjectDual(lambda) },
			} {
				for range i + 1 {
					call()
				}
			}
			if affine, is := p.G.(conic.Affine); is && m.Peek == "early" {
				affine.A.AddMul(lambda, gradient)
			} else if m.Peek == "late" && k == m.Steps-1 {
				p.G.(conic.Affine).A.AddMul(lambda, gradient)
			}
			x[0] = float64(k+1) / 1000
			run.Result.Iterations++
			run.Note("steps_taken", float64(k+1))
			if _, err := run.Accept(x, lambda, 2, 0.5); err != nil {
				return 0, err
			}
			if stop, over := run.Exhausted(ctx); over {
				return stop, nil
			}
		}
		return conic.StopIterationLimit, nil
	})
}

// bareLoop is written on nothing, and ends with its context or its limit.
type bareLoop struct{}

func (bareLoop) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	m, n := p.G.Dims()
	r := conic.Result{X: make([]float64, n), Lambda: make([]float64, m), Stop: conic.StopIterationLimit}
	for gradient := make([]float64, n); ctx.Err() == nil && (s.MaxIterations == 0 || r.Iterations < s.MaxIterations); r.Iterations++ {
		p.F.Gradient(gradient, r.X)
		_, _ = p.Residuals(r.X, r.Lambda, s.Criterion) // the sizes are right
		r.X[0] = rand.Float64()
	}
	return r, ctx.Err()
}

// rated is a QP with measures of its own, which knows its optimum as its parameter says.
type rated struct {
	Knows string `param:"knows" choices:"pair,value,nothing"`
}

func (rated) Size() (float64, error) { return 1000, nil }

func (f rated) Generate(seed uint64) (generators.Instance, error) {
	in, err := generators.QP{N: 20, M: 5, Density: 0.5}.Generate(seed)
	if err != nil {
		return in, err
	}
	if f.Knows == "value" {
		in.Optimum = new(in.Problem.F.Value(in.X))
	}
	if f.Knows != "pair" {
		in.X, in.Lambda = nil, nil
	}
	in.Measures = []generators.Measure{
		{Name: "height", Title: "Height", Higher: true, Of: func(x, _ []float64) float64 { return x[0] }},
		{Name: "depth", Of: func(x, _ []float64) float64 {
			in.Problem.F.Gradient(make([]float64, len(x)), x) // which is charged to nobody
			return math.Abs(x[0])
		}},
	}
	return in, nil
}

type silent struct{}

func (silent) Started(plan.Run)                  {}
func (silent) Finished(plan.Run, *record.Record) {}

// carryOut makes an experiment's missing runs in a folder, as bench run does.
func carryOut(t *testing.T, dir, source string, overrides ...string) (*analysis.Study, runner.Survey) {
	t.Helper()
	p, err := studytest.Plan(t, dir, source, overrides...)
	testkit.Check(t, err)
	records := store.Open(dir + "/results/e/records")
	testkit.Check(t, records.Prepare())
	work := runner.New(records)
	work.Wants = p.Spec.Wants()
	survey, err := work.Survey(t.Context(), p.Distinct())
	testkit.Check(t, err)
	for missing := survey.Missing; missing != nil; {
		testkit.Check(t, work.Run(t.Context(), missing, 1, silent{}))
		missing, err = work.LackingTimings(missing)
		testkit.Check(t, err)
	}
	if p.WantsOptima() {
		plain, references, err := work.MissingReferences(t.Context(), p.Runs)
		testkit.Check(t, errors.Join(err, plain.Run(t.Context(), references, 1, silent{})))
	}
	study, err := analysis.Load(t.Context(), p, records)
	testkit.Check(t, err)
	return study, survey
}

// experiment is one method on the family rated, with some top-level keys.
func experiment(top, method string) string {
	return top + "\n[[instances]]\nfamily = 'rated'\n[[methods]]\nname = '" + method + "'\n"
}

func only(t *testing.T, source string, overrides ...string) *record.Record {
	t.Helper()
	dir := t.TempDir()
	study, _ := carryOut(t, dir, source, overrides...)
	r, err := store.Open(dir + "/results/e/records").Load(study.Runs[0].ID)
	testkit.Check(t, err)
	return r
}
