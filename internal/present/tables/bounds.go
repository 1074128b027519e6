package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/present/views"
	"ialbench/internal/run/record"
)

// theoremBounds sets the measured counts beside what the theorems allow. Of the seeds it
// shows the one that comes nearest to its bound on outer iterations.
func theoremBounds(all views.View) Table {
	s := all.Study
	columns, describe := caseColumns(s)
	t := Table{
		Name: "bounds", Title: "Counts beside the bounds of the paper's theorems",
		Groups:  []Group{{"", len(columns) + 2}, {"outer iterations", 2}, {"inner iterations", 2}},
		Columns: append(columns, Column{"method", true}, Column{"theorems", true}, Column{Title: "run"}, Column{Title: "bound"}, Column{Title: "run"}, Column{Title: "bound"}),
		Notes: []string{"The bounds use the planted optimal pair. Of several seeds, the one nearest to its bound on outer iterations is shown. " +
			"Runs that are not solved, or are outside the theorems, are left out. Theorem 2 gives an order and no number."},
	}
	if len(s.Variants) > len(s.Sweeps) { // a sweep has its bounds in runs.csv
		return t
	}
	nearness := func(r *record.Record) float64 {
		return r.Of(measure.OuterIterations) / float64(r.Bounds.OuterIterations)
	}
	for _, c := range s.Cases {
		for _, v := range s.Variants {
			bounded := slices.DeleteFunc(slices.Clone(s.Cell(c, v)), func(r *record.Record) bool { return r == nil || r.Bounds == nil || !r.Answered() })
			if len(bounded) == 0 {
				continue
			}
			r := slices.MaxFunc(bounded, func(a, b *record.Record) int { return cmp.Compare(nearness(a), nearness(b)) })
			t.Rows = append(t.Rows, append(describe(c), Cells(s.VariantName(v), r.Bounds.Theorems,
				fmt.Sprint(int(r.Of(measure.OuterIterations))), boundText(float64(r.Bounds.OuterIterations)), fmt.Sprint(int(r.Of(measure.Iterations))), boundText(float64(r.Bounds.Iterations)))...))
		}
	}
	if t.Rows != nil {
		t.Notes = append(t.Notes, caseStatements(all)...)
	}
	return t
}

func boundText(bound float64) string {
	if bound == 0 {
		bound = math.NaN()
	}
	return format{digits: 3, unit: 1, whole: bound < 1e6, exponent: bound >= 1e6}.number(bound, false)
}
