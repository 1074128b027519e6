package cli

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
)

// solution is the file of --solution. Its vectors are in the problem file's terms.
type solution struct {
	Status         conic.Status   `json:"status"`
	Reason         string         `json:"reason,omitempty"`
	Warnings       []string       `json:"warnings,omitempty"`
	Method         string         `json:"method,omitempty"`
	Objective      record.Float   `json:"objective"`
	Iterations     int            `json:"iterations"`
	MatrixPasses   int            `json:"matrix_passes"`
	CPUSeconds     float64        `json:"cpu_seconds"`
	PrimalResidual record.Float   `json:"primal_residual"`
	DualResidual   record.Float   `json:"dual_residual"`
	Gap            record.Float   `json:"gap"`
	WorstViolation *record.Float  `json:"worst_violation,omitempty"`
	X              []record.Float `json:"x"`
	Lambda         []record.Float `json:"lambda"`
	Ray            []record.Float `json:"ray,omitempty"`
	Columns        []string       `json:"columns,omitempty"`
	Rows           []string       `json:"rows,omitempty"`
}

func (s solution) withoutPoint() solution {
	nan := record.Float(math.NaN())
	s.Objective, s.PrimalResidual, s.DualResidual, s.Gap, s.X, s.Lambda = nan, nan, nan, nan, floats(nil), floats(nil)
	return s
}

func floats(v []float64) []record.Float {
	out := make([]record.Float, len(v))
	for i, entry := range v {
		out[i] = record.Float(entry)
	}
	return out
}

func newSolution(method string, model *formats.Model, r *record.Record, result conic.Result) solution {
	of := func(name string) record.Float { return record.Float(r.Of(name)) }
	s := solution{
		Status: r.Status, Reason: r.Reason, Method: method, Iterations: result.Iterations, MatrixPasses: result.MatrixPasses, CPUSeconds: r.Of(measure.CPUSeconds),
		Objective: of(measure.Objective), PrimalResidual: of(measure.PrimalResidual), DualResidual: of(measure.DualResidual), Gap: of(measure.Gap),
		Warnings: slices.Concat(model.Warnings, r.Warnings), Columns: model.ColumnNames, Rows: model.RowNames,
	}
	if !math.IsNaN(r.Of(measure.WorstViolation)) {
		s.WorstViolation = new(of(measure.WorstViolation))
	}
	switch r.Status {
	case conic.Unbounded:
		s.Ray = floats(model.Variables(result.Ray))
	case conic.Infeasible:
		s.Ray = floats(model.Multipliers(result.Ray))
	}
	if m, n := model.Problem.G.Dims(); len(result.X) != n || len(result.Lambda) != m || r.Status == conic.Unsupported {
		return s.withoutPoint()
	}
	s.X, s.Lambda = floats(model.Variables(result.X)), floats(model.Multipliers(result.Lambda))
	return s
}

// checkReplaceable refuses to write a solution over any other file, such as
// the problem itself. Any other fault of the path shows when it is written.
func checkReplaceable(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if text, err := formats.ReadText(path); err != nil || text != "" && (text[0] != '{' || !strings.Contains(text, `"status"`)) {
			return fmt.Errorf("--solution would overwrite %s, which holds no solution; give another name", path)
		}
	}
	return nil
}
