package outer

import (
	"context"
	"math"
	"slices"
	"time"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// interruptibly runs the body so that it ends soon after its context, even if that
// ends within an eigendecomposition. The body has a short grace in which to finish its
// iteration. After that its projections give NaN, and whatever it makes of them is
// replaced by [conic.StopTimeLimit] at its last finite pair.
func (r *Run) interruptibly(ctx context.Context, body Body) (conic.Stop, error) {
	bare, meter := counting.Open(r.Problem)
	if !hasSemidefinite(bare.K) {
		return body(ctx, r)
	}
	grace := max(250*time.Millisecond, r.Settings.TimeLimit/40)
	overdue, interrupt := context.WithCancel(context.WithoutCancel(ctx))
	defer interrupt()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, interrupt) })()

	problem := *bare
	problem.K = conic.Interruptible(overdue, problem.K)
	r.Problem = meter.Wrap(&problem)

	x, lambda, observer := slices.Clone(r.Result.X), slices.Clone(r.Result.Lambda), r.Settings.Observer
	r.Settings.Observer = func(p conic.Progress) {
		if overdue.Err() != nil {
			return
		}
		copy(x, r.Result.X)
		copy(lambda, r.Result.Lambda)
		if observer != nil {
			observer(p)
		}
	}

	stop, err := body(ctx, r)
	if overdue.Err() == nil {
		return stop, err
	}
	if !(kernel.Norm(r.Result.X)+kernel.Norm(r.Result.Lambda) < math.Inf(1)) {
		r.Result.X, r.Result.Lambda = x, lambda
	}
	r.Result.Ray = nil
	return conic.StopTimeLimit, nil
}

func hasSemidefinite(k conic.Cone) bool {
	for _, block := range conic.Blocks(k) {
		if _, ok := block.(conic.Semidefinite); ok {
			return true
		}
	}
	return false
}
