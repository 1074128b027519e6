package runner

import (
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/run/record"
)

// judged returns the record of a result or an error. model may be nil with an error.
func judged(model *formats.Model, s conic.Settings, result conic.Result, err error) *record.Record {
	if model == nil {
		model = &formats.Model{}
	}
	verdict := conic.Judge(model.Problem, s, result, err)
	return &record.Record{
		Format: record.Format, Status: verdict.Status, Reason: verdict.Reason, OutsideTheory: result.OutsideTheory,
		OuterIterations: result.OuterIterations, Iterations: result.Iterations, MatrixPasses: result.MatrixPasses,
		CappedSubproblems: result.CappedSubproblems, StalledSubproblems: result.StalledSubproblems,
		Objective:      record.Float(model.Objective(verdict.Residuals.Objective)),
		PrimalResidual: record.Float(verdict.Residuals.Primal), DualResidual: record.Float(verdict.Residuals.Dual),
		Gap: record.Float(verdict.Residuals.Gap), Threads: 1,
	}
}
