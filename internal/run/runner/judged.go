package runner

import (
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
)

// JudgeRevision rises whenever the judge would give some stored run another verdict.
// store.Outdated says which runs.
const JudgeRevision = 2

// examined returns the record of a result or an error, and the result as the judge has
// cleaned it. model may be nil with an error.
func examined(model *formats.Model, s conic.Settings, result conic.Result, err error) (*record.Record, conic.Result) {
	if model == nil {
		model = &formats.Model{}
	}
	names := conic.Names{Row: model.RowName}
	if model.ColumnNames != nil {
		names.Column = func(j int) string { return model.ColumnNames[j] }
	}
	found := conic.Examine(model.Problem, s, result, err, names)
	r := &record.Record{
		Format: record.Format, Status: found.Status, Reason: found.Reason, Warnings: found.Warnings, Doubted: found.Warnings != nil, Judge: JudgeRevision,
		OutsideTheory: result.OutsideTheory, Threads: 1,
		Measures: measure.Values{
			measure.OuterIterations: float64(result.OuterIterations), measure.Iterations: float64(result.Iterations), measure.MatrixPasses: float64(result.MatrixPasses),
			measure.CappedSubproblems: float64(result.CappedSubproblems), measure.StalledSubproblems: float64(result.StalledSubproblems),
			measure.Objective: model.Objective(found.Residuals.Objective), measure.WorstViolation: found.WorstViolation,
			measure.PrimalResidual: found.Residuals.Primal, measure.DualResidual: found.Residuals.Dual, measure.Gap: found.Residuals.Gap,
			measure.CPUSeconds: 0, measure.WallSeconds: 0,
		},
	}
	if result.Guesses > 0 {
		r.Set(measure.Guesses, float64(result.Guesses))
	}
	if result.PostprocessingIterations > 0 {
		r.Set(measure.PostprocessingIterations, float64(result.PostprocessingIterations))
	}
	if account := result.Account; account != nil {
		if r.Warnings = append(r.Warnings, account.Warnings...); account.Seconds > 0 {
			r.Set(measure.ReportedSeconds, record.Round(account.Seconds, 6))
		}
	}
	return r, found.Result
}
