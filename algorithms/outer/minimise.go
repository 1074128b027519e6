package outer

import (
	"context"

	"ialbench/algorithms/inner"
)

// Minimise accelerates the subproblem that is set to the tolerance η, counts its iterations,
// and reports whether it went as far as rounding error allows. One that has taken as
// long as the run before it is broken off, since it may have no minimum.
func (r *Run) Minimise(ctx context.Context, subproblem *inner.Backtracking, eta float64) (solved bool, err error) {
	const leastPatience = 1000
	limit := max(leastPatience, r.Result.Iterations)
	if r.Settings.MaxIterations > 0 {
		limit = max(1, min(limit, r.Settings.MaxIterations-r.Result.Iterations))
	}
	outcome, err := subproblem.Accelerate(budgeted{ctx, r}, eta, limit)
	r.Result.Iterations += outcome.Iterations
	if outcome.End == inner.Stalled {
		r.Stall()
	}
	return outcome.End == inner.Passed || outcome.End == inner.Stalled, err
}

// A budgeted context also ends once the run has spent its budget.
type budgeted struct {
	context.Context
	run *Run
}

func (b budgeted) Err() error {
	if b.run.spentBudget() {
		b.run.cancel()
	}
	return b.Context.Err()
}
