package outer_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

// Whatever a method makes of an interrupted projection, the run ends at its limit, and at
// the last pair that it reported.
func TestAnInterruptedProjectionDecidesNothing(t *testing.T) {
	p := testkit.Generate(t, generators.SDP{Order: 8}, 1).Problem
	v := random.New(1).Normals(p.K.Dim())
	for name, end := range map[string]func(*outer.Run) (conic.Stop, error){
		"converged": func(*outer.Run) (conic.Stop, error) { return conic.StopConverged, nil },
		"failed":    func(*outer.Run) (conic.Stop, error) { return 0, errors.New("not finite") },
		"infeasible": func(run *outer.Run) (conic.Stop, error) {
			run.Result.Ray = v
			return conic.StopInfeasible, nil
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithCancel(t.Context())
			var reported []float64
			observed := 0
			s := conic.Settings{Epsilon: 1e-3, Observer: func(conic.Progress) { observed++ }}
			result, err := outer.Do(ctx, p, s, func(_ context.Context, run *outer.Run) (conic.Stop, error) {
				project := func() {
					copy(run.Result.Lambda, v)
					run.Problem.K.ProjectDual(run.Result.Lambda)
				}
				project()
				run.Observe(1, 1, conic.Residuals{})
				reported = slices.Clone(run.Result.Lambda)
				cancel()
				for deadline := time.Now().Add(time.Minute); !math.IsNaN(run.Result.Lambda[0]); time.Sleep(10 * time.Millisecond) {
					if project(); time.Now().After(deadline) {
						t.Fatal("the projection is never interrupted")
					}
				}
				run.Observe(1, 1, conic.Residuals{})
				return end(run)
			})
			if !errors.Is(err, context.Canceled) || result.Stop != conic.StopTimeLimit || result.Ray != nil {
				t.Errorf("the run ended with %v, %v and the ray %v", result.Stop, err, result.Ray)
			}
			if !slices.Equal(result.Lambda, reported) || observed != 1 {
				t.Errorf("after %d observations, λ = %v", observed, result.Lambda)
			}
		})
	}
}
