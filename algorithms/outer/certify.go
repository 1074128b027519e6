package outer

import (
	"context"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// Certify tests whether the move from (x, λ) to the answer so far is a ray that
// shows the problem to be infeasible or unbounded.
func (r *Run) Certify(x, lambda []float64) (conic.Stop, bool) {
	if _, affine := r.Problem.G.(conic.Affine); !affine {
		return 0, false
	}
	r.Products++
	if ray := difference(r.Result.Lambda, lambda); r.Problem.ProvesInfeasible(ray) {
		r.Result.Ray = ray
		return conic.StopInfeasible, true
	}
	if diameter, _ := r.Problem.P.Extent(); diameter < math.Inf(1) {
		return 0, false
	}
	r.Products++
	if ray := difference(r.Result.X, x); r.Problem.ProvesUnbounded(r.Result.X, ray) {
		r.Result.Ray = ray
		return conic.StopUnbounded, true
	}
	return 0, false
}

func difference(a, b []float64) []float64 {
	d := slices.Clone(a)
	kernel.AddScaled(d, -1, b)
	return d
}

// A certifier is what the search for certificates keeps between calls.
type certifier struct {
	// ctx is the run's, with its time limit.
	ctx context.Context
	// resumeAt is the count of iterations before which a search that failed is not repeated.
	resumeAt int
}
