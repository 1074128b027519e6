package generators_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

func TestAppendixAHasThePapersMultipliers(t *testing.T) {
	for _, delta := range []float64{0.9, 0.1, 0.01} {
		for problem, want := range map[string][2]float64{"original": {math.Sqrt2, -delta}, "perturbed": {math.Hypot(1, 1/delta), delta / 2}} {
			for _, halfSpace := range []string{"domain", "constraint"} {
				planted := testkit.Generate(t, generators.AppendixA{Delta: delta, Objective: problem, HalfSpace: halfSpace}, 1)
				residuals, err := planted.Problem.Residuals(planted.X, planted.Lambda, conic.Absolute)
				result, verdict := testkit.Solve(t, algorithms.Algorithm2{}, planted.Problem, conic.Settings{Epsilon: 1e-8}, conic.Solved)
				got := []float64{floats.Norm(result.Lambda[:2], 2), verdict.Residuals.Objective}
				if err != nil || !residuals.Within(1e-12) || !floats.EqualApprox(got, want[:], 1e-4) {
					t.Errorf("δ = %v, %s, %s: ‖λ‖ and f are %v, want %v; the planted pair has %+v (%v)", delta, problem, halfSpace, got, want, residuals, err)
				}
			}
		}
	}
}

// v − Π(v) is normal to X at Π(v), so Π(v) minimises that linear function over X.
func TestAppendixADomainIsConsistent(t *testing.T) {
	r := random.New(1)
	for _, delta := range []float64{0.01, 0.5, 0.9} {
		domain := testkit.Generate(t, generators.AppendixA{Delta: delta}, 1).Problem.P
		for range 500 {
			v := r.Uniforms(3, -8, 8)
			x := floats.ScaleTo(make([]float64, 3), 1, v)
			domain.Prox(x, 0)
			u, slope := floats.SubTo(v, x, v), r.Normals(3)
			step := floats.AddScaledTo(make([]float64, 3), x, -1e-7, slope)
			domain.Prox(step, 0)
			if cut := -(x[1] - 1) + delta/(1-delta)*(x[2]-1) - 1/(1-delta); cut > 1e-12 || domain.Stationarity(x, u) > 1e-12 ||
				math.Abs(domain.MinimizeLinear(u)-floats.Dot(u, x)) > 1e-12 || math.Abs(domain.Stationarity(x, slope)-floats.Distance(step, x, 2)/1e-7) > 1e-5 {
				t.Fatalf("δ = %v: %v is not the projection, or is measured wrongly", delta, x)
			}
		}
	}
}
