package runner

import (
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// Pinned is what a store holds of the runs of earlier versions of methods, which cannot be made.
type Pinned struct {
	Found []*record.Record
	// Lost runs have no record.
	Lost []plan.Run
}

// SetAsidePinned returns the runs that can be made. It copies in the others' records.
func (r *Runner) SetAsidePinned(runs []plan.Run) (rest []plan.Run, pinned Pinned, err error) {
	for _, run := range runs {
		if run.Variant.Pin == "" {
			rest = append(rest, run)
			continue
		}
		stored, elsewhere := r.store.Pinned(run)
		if stored == nil {
			pinned.Lost = append(pinned.Lost, run)
			continue
		}
		if pinned.Found = append(pinned.Found, stored); elsewhere && !r.ReadOnly {
			if err := r.store.Save(stored); err != nil {
				return nil, pinned, err
			}
		}
	}
	return rest, pinned, nil
}
