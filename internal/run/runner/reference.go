package runner

import (
	"context"

	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
)

// MissingReferences returns the reference runs that the objective gap of some finished runs
// needs, and a runner for them.
func (r *Runner) MissingReferences(ctx context.Context, runs []plan.Run) (*Runner, []plan.Run, error) {
	records := make([]*record.Record, len(runs))
	for i, run := range runs {
		records[i], _ = r.store.Shown(run) // one that cannot be read gives no optimum
	}
	plain := *r
	plain.Wants, plain.Share = spec.Wants{}, false
	survey, err := plain.Survey(ctx, plan.References(runs, records))
	return &plain, survey.Missing, err
}
