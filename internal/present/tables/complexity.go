package tables

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
)

func complexity(v views.View) Table {
	t := Table{
		Title: "Slope of log iterations against log 1/ε",
		Columns: []Column{
			{"method", true}, {Title: "slope"}, {Title: "runs used"}, {Title: "left out"}, {"theorem", true}, {Title: "its slope"}, {Title: "post-processed"},
		},
	}
	type line struct {
		*plan.Problem
		*plan.Variant
	}
	lines := map[line]views.Group{}
	for _, problem := range v.Project(views.Instance) {
		for _, setting := range problem.Project(views.Setting) {
			lines[line{setting.Runs[0].Case.Problem, setting.Runs[0].Variant}] = setting
		}
	}
	var reasons []string
	postprocessed := 0
	for _, fit := range v.Study.Only(v.Cases(), v.Variants()).Fits() {
		runs, planned := lines[line{fit.Cases[0].Problem, fit.Variant}]
		if !planned {
			continue
		}
		name, slope := markedName(runs), twoPlaces(fit.Slope)
		if fit.Problem != "" {
			name += " on " + fit.Problem
		}
		if fit.Used > 0 {
			var problem views.MacroKeys
			if fit.Problem != "" {
				problem = runs.Project(views.Instance)[0].MacroKeys()
				problem[views.BySlug] = views.Slug(fit.Problem)
			}
			t.Numbers = append(t.Numbers, Number{problem.Then(runs.MacroKeys(), views.MacroKey("slope")), slope})
			slope += " ± " + twoPlaces(fit.Margin)
		}
		t.Rows = append(t.Rows, Cells(name, slope, fmt.Sprint(fit.Used), fmt.Sprint(fit.Excluded), cmp.Or(fit.Bound, absent), twoPlaces(fit.BoundSlope), fmt.Sprint(fit.Postprocessed)))
		postprocessed += fit.Postprocessed
		if fit.Excluded > 0 {
			reasons = append(reasons, "of "+name+", "+exclusions(runs.View, fit))
		}
	}
	t.Notes = append(v.Statements("epsilon", views.Setting, views.Instance),
		"Each seed is fitted on its own, as the median of the slopes between pairs of ε; ± is a 95% interval from the spread of those slopes, or for one seed from its residuals.",
		"A theorem is an upper bound, and its slope is taken over the same values of ε.")
	if postprocessed > 0 {
		t.Notes = append(t.Notes, "A post-processed run spent most of its iterations in post-processing. That starts by chance, "+
			"mostly at a large ε, and its far tighter tolerance can cost 100 times the rest of a run.")
	}
	if reasons != nil {
		t.Notes = append(t.Notes, "Left out: "+some(reasons)+".")
	}
	t.Notes = append(t.Notes, explainNameMarks(v)...)
	if len(t.Rows) == 0 {
		t.Advice = append(t.Advice, "Warning: a slope needs at least three values of ε.")
	}
	return t
}

// exclusions counts the runs that a fit left out, by the reason.
func exclusions(runs views.View, fit analysis.Fit) string {
	counts, others := map[string]int{}, fit.Excluded
	for _, r := range runs.Done().Runs {
		switch {
		case r.Record.Status != conic.Solved:
			counts["ended as "+string(r.Record.Status)]++
		case r.Record.Of(measure.CappedSubproblems) > 0:
			counts["had a subproblem capped"]++
		case r.Record.Of(measure.Iterations) == 0:
			counts["counted no iterations"]++
		}
	}
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		parts, others = append(parts, fmt.Sprintf("%d %s", counts[reason], reason)), others-counts[reason]
	}
	if others > 0 {
		parts = append(parts, fmt.Sprintf("%d were solved, but at too few values of ε for a slope", others))
	}
	return views.List(parts, "and")
}

func twoPlaces(v float64) string {
	if math.IsNaN(v) {
		return absent
	}
	return fmt.Sprintf("%.2f", v)
}
