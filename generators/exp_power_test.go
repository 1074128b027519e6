package generators_test

import (
	"math"
	"testing"

	"ialbench/algorithms"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
)

func TestExpPowerIsPinnedAndPlanted(t *testing.T) {
	for kind, want := range map[string]string{"mixed": "e76aefed8c4f49e2", "exponential": "fa01eee054239ce2", "power": "7a78bdba3b55bfd5"} {
		if got := fingerprint(testkit.Generate(t, generators.ExpPower{Kind: kind}, 1)); got != want {
			t.Errorf("%s hashes to %s, want %s", kind, got, want)
		}
		for seed := range uint64(10) {
			instance := testkit.Generate(t, generators.ExpPower{Kind: kind}, seed)
			testkit.Check(t, instance.Problem.Validate())
			if r, err := instance.Problem.Residuals(instance.X, instance.Lambda, conic.Absolute); err != nil || !r.Within(1e-11) {
				t.Errorf("%s, seed %d: %+v, %v", kind, seed, r, err)
			}
		}
	}
}

func TestMethodsReachTheOptimumOfExpPower(t *testing.T) {
	instance := testkit.Generate(t, generators.ExpPower{N: 12, Cones: 12, Density: 0.4}, 1)
	want := instance.Problem.F.Value(instance.X)
	for _, method := range []conic.Method{algorithms.Algorithm2Fast{}, baselines.PDHG{}} {
		_, verdict, err := conic.Solve(t.Context(), method, instance.Problem, conic.Settings{Epsilon: 1e-6, MaxIterations: 1e5})
		if err != nil || verdict.Status != conic.Solved || math.Abs(verdict.Residuals.Objective-want) > 1e-5 {
			t.Errorf("%T: %+v, %v; want %v", method, verdict, err, want)
		}
	}
}
