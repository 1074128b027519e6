package outer

import (
	"maps"

	"ialbench/conic"
	"ialbench/internal/measure"
)

// Note keeps a number of the method's own, such as its restarts, in place of any earlier one
// of that name. It becomes a column of the trace and of runs.csv. A name has lower-case
// letters, digits and _.
func (r *Run) Note(name string, value float64) {
	if r.Result.Measures == nil {
		r.Result.Measures = map[string]float64{}
	}
	r.Result.Measures[name] = value
}

// passes returns the matrix passes so far.
func (r *Run) passes() int {
	if r.subproblem == nil {
		return (r.Products + 1) / 2
	}
	return (r.Products + r.subproblem.Products() + 1) / 2
}

// spentBudget reports whether the run has spent a budget in a count that only it knows.
func (r *Run) spentBudget() bool {
	switch budget := r.Settings.Budget; budget.Measure {
	case measure.MatrixPasses:
		return float64(r.passes()) >= budget.Amount
	case measure.OuterIterations:
		return float64(r.Result.OuterIterations) >= budget.Amount
	}
	return false
}

// show returns a pair with the run's notes and passes, until the next call.
func (r *Run) show(x, lambda []float64) *conic.Iterate {
	if r.iterate.Measures == nil {
		r.iterate.Measures = map[string]float64{}
	}
	maps.Copy(r.iterate.Measures, r.Result.Measures)
	r.iterate.X, r.iterate.Lambda, r.iterate.Measures[measure.MatrixPasses] = x, lambda, float64(r.passes())
	return &r.iterate
}
