package views

import (
	"math"
	"strconv"
	"strings"
	"time"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/record"
)

// results follow the parameters in runs.csv. Scripts rely on their names and their
// order, so new ones go last.
var results = []*Variable{
	text("status", "Status", func(r *record.Record) string { return string(r.Status) }),
	cost(count("outer_iterations", "Outer iterations", func(r *record.Record) int { return r.OuterIterations })),
	cost(count("iterations", "Iterations", func(r *record.Record) int { return r.Iterations })),
	cost(count("matrix_passes", "Matrix passes", func(r *record.Record) int { return r.MatrixPasses })),
	count("capped_subproblems", "Capped subproblems", func(r *record.Record) int { return r.CappedSubproblems }),
	count("stalled_subproblems", "Stalled subproblems", func(r *record.Record) int { return r.StalledSubproblems }),
	seconds("cpu_seconds", "CPU seconds", func(r *record.Record) float64 { return r.CPUSeconds }),
	seconds("wall_seconds", "Wall seconds", func(r *record.Record) float64 { return r.WallSeconds }),
	number("setup_seconds", "Set-up seconds", func(r *record.Record) float64 { return r.SetupSeconds }),
	number("objective", "Objective", objective),
	number("primal_residual", "Primal residual", func(r *record.Record) float64 { return float64(r.PrimalResidual) }),
	number("dual_residual", "Dual residual", func(r *record.Record) float64 { return float64(r.DualResidual) }),
	number("gap", "Duality gap", func(r *record.Record) float64 { return onlyIf(r.Key.Criterion != conic.Absolute, float64(r.Gap)) }),
	text("outside_theory", "Outside theory", func(r *record.Record) string { return strings.Join(r.OutsideTheory, "; ") }),
	text("reason", "Reason", func(r *record.Record) string { return r.Reason }),
	whole(number("threads", "Threads", func(r *record.Record) float64 { return float64(r.Threads) })),
	whole(number("jobs", "Jobs", func(r *record.Record) float64 { return float64(r.Jobs) })),
	text("cpu", "CPU", func(r *record.Record) string { return r.Machine.CPU }),
	text("kernel", "Kernel", func(r *record.Record) string { return r.Machine.Kernel }),
	text("version", "Version", func(r *record.Record) string { return r.Build.Version }),
	text("build", "Build", func(r *record.Record) string { return r.Build.ID }),
	whole(number("revision", "Revision", func(r *record.Record) float64 { return float64(r.Key.Revision) })),
	text("finished", "Finished", func(r *record.Record) string { return r.Finished.Format(time.RFC3339) }),
	{Name: "id", Title: "Record", Text: true, of: func(r *Run) (param.Value, bool) {
		if r.Outdated() {
			return param.Text(r.Record.Key.ID()), true
		}
		return param.Text(r.ID), true
	}},

	cost(whole(number("postprocessing_iterations", "Post-processing iterations", func(r *record.Record) float64 { return optional(r.PostprocessingIterations) }))),
	whole(number("guesses", "Guesses", func(r *record.Record) float64 { return positive(float64(r.Guesses)) })),
	number("worst_violation", "Worst violation", func(r *record.Record) float64 { return optional(r.WorstViolation) }),
	text("warnings", "Warnings", func(r *record.Record) string { return strings.Join(r.Warnings, "; ") }),
	seconds("reported_seconds", "Self-reported seconds", func(r *record.Record) float64 { return positive(r.ReportedSeconds) }),
	text("shared", "Shared products", func(r *record.Record) string { return strconv.FormatBool(r.Shared) }),
	text("bound_theorems", "Theorems", func(r *record.Record) string { return bounds(r).Theorems }),
	number("outer_iterations_bound", "Bound on outer iterations", func(r *record.Record) float64 { return positive(float64(bounds(r).OuterIterations)) }),
	number("iterations_bound", "Bound on iterations", func(r *record.Record) float64 { return positive(float64(bounds(r).Iterations)) }),
	whole(number("nonzeros", "Nonzeros", func(r *record.Record) float64 { return positive(float64(r.Nonzeros)) })),
	{Name: "contradicts", Title: "Contradicts the given answer", Text: true, of: func(r *Run) (param.Value, bool) {
		return param.Text(strconv.FormatBool(r.Contradicts())), r.Record != nil && r.Case.Known != nil
	}},
}

func text(name, title string, of func(*record.Record) string) *Variable {
	return &Variable{Name: name, Title: title, Text: true, of: func(r *Run) (param.Value, bool) {
		if r.Record == nil {
			return param.Value{}, false
		}
		value := param.Text(of(r.Record))
		return value, value.IsText()
	}}
}

// number has no value where of gives NaN.
func number(name, title string, of func(*record.Record) float64) *Variable {
	return &Variable{Name: name, Title: title, of: func(r *Run) (param.Value, bool) {
		if r.Record == nil {
			return param.Value{}, false
		}
		return present(of(r.Record))
	}}
}

func present(v float64) (param.Value, bool) {
	if math.IsNaN(v) {
		return param.Value{}, false
	}
	return param.Number(v), true
}

// count has no value where its zero means that nothing was counted.
func count(name, title string, of func(*record.Record) int) *Variable {
	return &Variable{Name: name, Title: title, Whole: true, of: func(r *Run) (param.Value, bool) {
		if r.Record == nil {
			return param.Value{}, false
		}
		return param.Number(float64(of(r.Record))), of(r.Record) > 0 || analysis.Counts(r.Variant, r.Record)
	}}
}

func seconds(name, title string, of func(*record.Record) float64) *Variable {
	x := cost(number(name, title, of))
	x.Time = true
	return x
}

func cost(x *Variable) *Variable {
	x.Cost = true
	return x
}

func whole(x *Variable) *Variable {
	x.Whole = true
	return x
}

func onlyIf(computed bool, v float64) float64 {
	if computed {
		return v
	}
	return math.NaN()
}

func positive(v float64) float64 { return onlyIf(v > 0, v) }

func optional[Number int | record.Float](v *Number) float64 {
	if v == nil {
		return math.NaN()
	}
	return float64(*v)
}

// objective is NaN for a certificate, whose point is no solution.
func objective(r *record.Record) float64 {
	return onlyIf(r.Status != conic.Infeasible && r.Status != conic.Unbounded && r.Status != conic.Unsupported, float64(r.Objective))
}

func bounds(r *record.Record) record.Bounds {
	if r.Bounds == nil {
		return record.Bounds{}
	}
	return *r.Bounds
}
