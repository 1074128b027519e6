package outer_test

import (
	"math"
	"reflect"
	"testing"

	"ialbench/algorithms"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
)

var lagrangians = []conic.Method{
	algorithms.Algorithm1{}, algorithms.Algorithm1{InnerStep: "proximal"}, algorithms.Algorithm2{},
	baselines.IAL1{Stop: "kkt", InnerStep: "proximal"}, baselines.IAL2{Stop: "kkt"}, baselines.IAL2{Stop: "kkt", Inner: "restarted"},
}

func TestSamplingChangesNothing(t *testing.T) {
	for _, family := range []generators.Family{generators.LP{N: 40, M: 15, Density: 0.2, Scale: "rows"}, generators.SDP{N: 6, Order: 5}, generators.QCQP{N: 8, M: 2}} {
		p := testkit.Generate(t, family, 1).Problem
		for _, method := range lagrangians {
			s := conic.Settings{Epsilon: 1e-3, MaxIterations: 3000}
			plain, err := method.Solve(t.Context(), p, s)
			if err != nil {
				continue // outside I-AL's class
			}
			var seen []int
			s.Observer = func(p conic.Progress) { seen = append(seen, p.Iterations) }
			s.Sampler = func(measure func() conic.Progress) { s.Observer(measure()) }
			if sampled, _ := method.Solve(t.Context(), p, s); !reflect.DeepEqual(sampled, plain) {
				t.Errorf("%+v on %T: sampling changes the result", method, family)
			}
			for i, at := range seen {
				if i == 0 && at > 10 || i > 0 && (at <= seen[i-1] || float64(at) > max(10, 1.47*float64(seen[i-1])+2)) {
					t.Fatalf("%+v on %T: the trace has a hole or a step back: %v", method, family, seen)
				}
			}
		}
	}
}

// A sample is the pair that the method returns when a limit stops it there.
func TestASampleIsWhatALimitGives(t *testing.T) {
	p := testkit.Generate(t, generators.LP{N: 40, M: 15, Density: 0.2, Scale: "rows"}, 1).Problem
	for _, method := range lagrangians {
		var sample conic.Progress
		_, err := method.Solve(t.Context(), p, conic.Settings{Epsilon: 1e-3, MaxIterations: 100, Sampler: func(measure func() conic.Progress) { sample = measure() }})
		testkit.Check(t, err)
		_, verdict := testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-3, MaxIterations: sample.Iterations}, conic.IterationLimit)
		if math.Abs(sample.Residuals.Objective-verdict.Residuals.Objective) > 1e-6 {
			t.Errorf("%+v: sampled %+v, and stopped at %+v", method, sample.Residuals, verdict.Residuals)
		}
	}
}

func TestStartingAtTheOptimumSavesWork(t *testing.T) {
	planted := testkit.Generate(t, generators.QP{N: 30, M: 10, Density: 0.3}, 1)
	for _, method := range append([]conic.Method{algorithms.Algorithm2Fast{}}, lagrangians...) {
		cold, _ := testkit.Solve(t, method, planted.Problem, conic.Settings{Epsilon: 1e-2}, conic.Solved)
		warm, _ := testkit.Solve(t, method, planted.Problem, conic.Settings{Epsilon: 1e-2, X0: planted.X, Lambda0: planted.Lambda}, conic.Solved)
		if warm.OuterIterations != 1 || 5*warm.Iterations > cold.Iterations {
			t.Errorf("%+v: %d iterations in %d outer from the optimum, and %d from zero", method, warm.Iterations, warm.OuterIterations, cold.Iterations)
		}
		for _, start := range [][]float64{{1}, append(make([]float64, 29), math.NaN())} {
			if _, err := method.Solve(t.Context(), planted.Problem, conic.Settings{Epsilon: 1, X0: start}); err == nil {
				t.Errorf("%+v starts from %v", method, start)
			}
		}
	}
}
