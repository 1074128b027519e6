package tables

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/typography"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

type runColumn struct {
	name  string
	value func(*record.Record) string
}

func exact[Number float64 | record.Float](v Number) string {
	if math.IsNaN(float64(v)) {
		return ""
	}
	return strconv.FormatFloat(float64(v), 'g', -1, 64)
}

// resultColumns follow the parameters in runs.csv. Scripts rely on their names.
var resultColumns = []runColumn{
	{"status", func(r *record.Record) string { return string(r.Status) }},
	{"outer_iterations", func(r *record.Record) string { return strconv.Itoa(r.OuterIterations) }},
	{"iterations", func(r *record.Record) string { return strconv.Itoa(r.Iterations) }},
	{"matrix_passes", func(r *record.Record) string { return strconv.Itoa(r.MatrixPasses) }},
	{"capped_subproblems", func(r *record.Record) string { return strconv.Itoa(r.CappedSubproblems) }},
	{"stalled_subproblems", func(r *record.Record) string { return strconv.Itoa(r.StalledSubproblems) }},
	{"cpu_seconds", func(r *record.Record) string { return exact(r.CPUSeconds) }},
	{"wall_seconds", func(r *record.Record) string { return exact(r.WallSeconds) }},
	{"setup_seconds", func(r *record.Record) string { return exact(r.SetupSeconds) }},
	{"objective", func(r *record.Record) string { return exact(r.Objective) }},
	{"primal_residual", func(r *record.Record) string { return exact(r.PrimalResidual) }},
	{"dual_residual", func(r *record.Record) string { return exact(r.DualResidual) }},
	{"gap", func(r *record.Record) string { return exact(r.Gap) }},
	{"outside_theory", func(r *record.Record) string { return strings.Join(r.OutsideTheory, "; ") }},
	{"reason", func(r *record.Record) string { return r.Reason }},
	{"threads", func(r *record.Record) string { return strconv.Itoa(r.Threads) }},
	{"jobs", func(r *record.Record) string { return strconv.Itoa(r.Jobs) }},
	{"cpu", func(r *record.Record) string { return r.Machine.CPU }},
	{"kernel", func(r *record.Record) string { return r.Machine.Kernel }},
	{"version", func(r *record.Record) string { return r.Build.Version }},
	{"build", func(r *record.Record) string { return r.Build.ID }},
	{"revision", func(r *record.Record) string { return strconv.Itoa(r.Key.Revision) }},
	{"finished", func(r *record.Record) string { return r.Finished.Format(time.RFC3339) }},
}

// WriteRuns writes runs.csv: a row for each run that has a record.
func WriteRuns(w io.Writer, s *analysis.Study) error {
	var methodKeys []string
	for _, sweep := range s.Sweeps {
		for _, key := range param.Names(sweep.Variants[0].Method.Params) {
			if !slices.Contains(methodKeys, key) {
				methodKeys = append(methodKeys, key)
			}
		}
	}
	header := slices.Concat(s.CaseKeys, []string{"seed", "method", "label"}, methodKeys)
	for _, column := range resultColumns {
		header = append(header, column.name)
	}
	out := csv.NewWriter(w)
	if err := out.Write(append(header, "id")); err != nil {
		return err
	}
	for i, r := range s.Records {
		if r == nil {
			continue
		}
		row := runKeys(s.Runs[i], s.CaseKeys, methodKeys)
		for _, column := range resultColumns {
			row = append(row, column.value(r))
		}
		if err := out.Write(typography.Inert(append(row, s.Runs[i].ID))); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func runKeys(run plan.Run, caseKeys, methodKeys []string) []string {
	pick := func(set param.Set, keys []string) []string {
		fields := make([]string, len(keys))
		for i, key := range keys {
			if value, has := set[key]; has {
				fields[i] = value.String()
			}
		}
		return fields
	}
	seed, v := strconv.FormatUint(run.Seed, 10), run.Variant
	if run.Case.Path != "" {
		seed = ""
	}
	return slices.Concat(pick(analysis.Describe(run.Case), caseKeys), []string{seed, v.Method.Name, cmp.Or(v.Label, v.Method.Name)}, pick(v.Params, methodKeys))
}
