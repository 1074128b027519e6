package runner_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/counting"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/testkit"
)

func TestEveryCountOfAKnownMethodAgrees(t *testing.T) {
	r := only(t, experiment("", "scripted"))
	for i, name := range measure.Oracles {
		if got := r.Of(name); got != float64(25*(i+1)) {
			t.Errorf("%s is %v, want %d", name, got, 25*(i+1))
		}
		for k, point := range r.Trace.Points() {
			if point.Of(name) != float64((k+1)*(i+1)) {
				t.Fatalf("%s is %v after %d iterations", name, point.Of(name), k+1)
			}
		}
	}
	// The tests take the passes, as they always have.
	if r.Of(measure.OracleCalls) != 25*21 || r.Of(measure.MatrixPasses) != 25 || r.Trace.Len() != 25 {
		t.Errorf("%+v", r)
	}
}

func TestMeasuresAndNotesFollowTheRun(t *testing.T) {
	r := only(t, experiment("", "scripted"))
	for k, point := range r.Trace.Points() {
		if point["height"] != float64(k+1)/1000 || point["steps_taken"] != float64(k+1) || point[measure.OuterIterations] != float64(k+1) ||
			point[measure.Rho] != 2 || point[measure.Eta] != 0.5 {
			t.Fatalf("point %d is %v", k, point)
		}
	}
	x := testkit.Generate(t, rated{"pair"}, 1).X
	squared := -x[0]*x[0] + (x[0]-0.025)*(x[0]-0.025)
	for _, v := range x {
		squared += v * v
	}
	if r.Of("height") != 0.025 || r.Of("steps_taken") != 25 || math.Abs(r.Of(measure.PlantedDistance)-math.Sqrt(squared)) > 1e-12 {
		t.Errorf("the measures are %v, and the distance should be %v", r.Measures, math.Sqrt(squared))
	}
	if r.Of(measure.CPUSeconds) == 0 || !strings.Contains(strings.Join(r.Warnings, ";"), `"cpu_seconds" is the name of a measure`) {
		t.Errorf("a note has replaced the time, or was dropped unsaid: %v", r.Warnings)
	}
}

func TestAMethodThatAssertsATypeKeepsItsResultsAndLosesThoseCounts(t *testing.T) {
	p := testkit.Generate(t, rated{"pair"}, 1).Problem
	for peek, counted := range map[string][]string{
		"early": {measure.ObjectiveEvaluations, measure.GradientEvaluations, measure.ProxEvaluations, measure.ConeProjections}, "late": nil,
	} {
		r := only(t, experiment("keep_solutions = true", "scripted"), "peek="+peek)
		want, _ := testkit.Solve(t, scripted{25, peek}, p, conic.Settings{Epsilon: 0.01}, conic.IterationLimit)
		if r.Status != conic.IterationLimit || want.Lambda[0] == 0 || float64(r.Solution.Lambda[0]) != want.Lambda[0] {
			t.Errorf("peek = %s: %s, with λ = %v for %v", peek, r.Status, r.Solution.Lambda, want.Lambda)
		}
		for i, name := range measure.Oracles {
			if got := r.Of(name); slices.Contains(counted, name) && got != float64(25*(i+1)) || !slices.Contains(counted, name) && !math.IsNaN(got) {
				t.Errorf("peek = %s: %s is %v", peek, name, got)
			}
		}
	}
}

// A spy counts the calls that reach a problem. Its parts are of no type that a method knows.
type spy struct{ calls [6]float64 }

type (
	spiedF struct {
		conic.Objective
		*spy
	}
	spiedG struct {
		conic.Constraint
		*spy
	}
	spiedP struct {
		conic.Regularizer
		*spy
	}
	spiedK struct {
		conic.Cone
		*spy
	}
)

func (f spiedF) Value(x []float64) float64     { f.calls[0]++; return f.Objective.Value(x) }
func (f spiedF) Gradient(dst, x []float64)     { f.calls[1]++; f.Objective.Gradient(dst, x) }
func (g spiedG) Value(dst, x []float64)        { g.calls[2]++; g.Constraint.Value(dst, x) }
func (g spiedG) AddGradient(d, x, l []float64) { g.calls[3]++; g.Constraint.AddGradient(d, x, l) }
func (p spiedP) Prox(v []float64, t float64)   { p.calls[4]++; p.Regularizer.Prox(v, t) }
func (k spiedK) ProjectDual(v []float64)       { k.calls[5]++; k.Cone.ProjectDual(v) }

// The harness's share of the calls is known too: a test is one call of each of f, ∇f, g and ∇g·λ,
// and the start takes a prox or two.
func TestBuiltInMethodsAreChargedTheCallsThatReachTheProblem(t *testing.T) {
	p := testkit.Generate(t, generators.QCQP{}, 1).Problem
	for _, name := range []string{"alg1", "alg2", "alg2-fast", "classical-al", "linearized-al", "penalty"} {
		s, tests := &spy{}, 0.0
		spied := &conic.Problem{F: spiedF{p.F, s}, G: spiedG{p.G, s}, P: testCounter{spiedP{p.P, s}, &tests}, K: spiedK{p.K, s}}
		counts, _ := counted(t, name, spied)
		for i, oracle := range measure.Oracles {
			uncharged := s.calls[i] - counts[oracle]
			if i < 4 && uncharged != tests || i >= 4 && (uncharged < 0 || uncharged > 2) || counts[measure.GradientEvaluations] < 30 {
				t.Errorf("%s is charged %v of %v %s, with %v tests", name, counts[oracle], s.calls[i], oracle, tests)
			}
		}
	}
}

// testCounter counts the ε-KKT tests, which alone ask for the stationarity.
type testCounter struct {
	conic.Regularizer
	tests *float64
}

func (p testCounter) Stationarity(x, u []float64) float64 {
	*p.tests++
	return p.Regularizer.Stationarity(x, u)
}

func builtIn(t *testing.T, name string) conic.Method {
	t.Helper()
	entry, err := catalog.FindMethod(name)
	testkit.Check(t, err)
	method, err := entry.New(param.Defaults(entry.Params))
	testkit.Check(t, err)
	return method
}

var brief = conic.Settings{Epsilon: 1e-6, MaxIterations: 200}

func counted(t *testing.T, name string, p *conic.Problem) (measure.Values, conic.Result) {
	t.Helper()
	return countedUnder(t, name, p, brief)
}

func countedUnder(t *testing.T, name string, p *conic.Problem, s conic.Settings) (measure.Values, conic.Result) {
	t.Helper()
	meter, counts := counting.New(counting.All, conic.Budget{}, nil), measure.Values{}
	result, err := builtIn(t, name).Solve(t.Context(), meter.Wrap(p), s)
	testkit.Check(t, err)
	meter.Read(counts)
	return counts, result
}

func TestFusedKernelsCountWhatTheyStandForAndCountingChangesNoBit(t *testing.T) {
	p := testkit.Generate(t, generators.LP{N: 100, M: 30, Density: 0.2}, 1).Problem
	for _, name := range []string{"alg1", "alg2", "ial1", "ial2", "alg2-fast", "pdhg", "classical-al", "linearized-al", "penalty"} {
		counts, got := counted(t, name, p)
		want, err := builtIn(t, name).Solve(t.Context(), p, brief)
		if err != nil || !slices.Equal(got.X, want.X) || got.MatrixPasses != want.MatrixPasses {
			t.Errorf("%s gives another result when it is counted (%v)", name, err)
		}
		// Every iteration takes each first-order oracle, and no product is counted twice.
		for _, oracle := range measure.Oracles[1:] {
			if counts[oracle] < 0.95*float64(got.Iterations) {
				t.Errorf("%s has %v %s in %d iterations", name, counts[oracle], oracle, got.Iterations)
			}
		}
		if products := counts[measure.ConstraintEvaluations] + counts[measure.JacobianProducts]; products > float64(2*got.MatrixPasses) {
			t.Errorf("%s has %v products in %d passes", name, products, got.MatrixPasses)
		}
	}
}

func TestSamplesAreChargedToNobody(t *testing.T) {
	p, sampled, samples := testkit.Generate(t, generators.QCQP{}, 1).Problem, brief, 0
	sampled.Sampler = func(sample func() conic.Progress) { sample(); samples++ }
	for _, name := range []string{"alg1", "alg2"} {
		want, _ := counted(t, name, p)
		if got, _ := countedUnder(t, name, p, sampled); !maps.Equal(got, want) || samples == 0 {
			t.Errorf("%s counts %v with %d samples, and %v without", name, got, samples, want)
		}
	}
}

func TestShortcutsChargeEveryCallOfAnIteration(t *testing.T) {
	// Algorithm 4 takes a prox for its step, and one for its test, which a kernel fuses on a box.
	lp, result := counted(t, "alg2", testkit.Generate(t, generators.LP{N: 100, M: 30, Density: 0.2}, 1).Problem)
	if lp[measure.ProxEvaluations] < float64(2*result.Iterations) {
		t.Errorf("%v in %d iterations", lp, result.Iterations)
	}
	// The accelerated method needs ∇f at y, where it combines g, and again at the trial point.
	logistic, result := counted(t, "alg2-fast", testkit.Generate(t, generators.Logistic{}, 1).Problem)
	if logistic[measure.GradientEvaluations] < float64(2*result.Iterations) {
		t.Errorf("%v in %d iterations", logistic, result.Iterations)
	}
}
