package tables

import (
	"cmp"
	"fmt"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
)

// notes says what a reader needs in order not to misread a table of values.
func (g *grid) notes(contests []contest, hidden []string) []string {
	var all []string
	if g.groupedByKey() {
		all = append(all, g.valueHeading(g.Values[0])+".")
	}
	if !slices.ContainsFunc(g.keys(), func(name string) bool { return g.view.Variable(name).Role == views.Method }) {
		var methods []string
		for _, method := range g.view.Project("method") {
			methods = append(methods, method.Label())
		}
		all = append(all, "The runs are of "+views.List(methods, "and")+".")
	}
	all = slices.Concat(all, g.view.Statements(append(g.keys(), g.Values...)...), g.statistics(), g.omissions(), g.view.Study.Spec.Notes)
	if slices.Contains(g.Values, reportedSeconds) {
		all = append(all, "A self-reported time is the program's own account, which is not checked.")
	}
	if showsTime(g.view, g.Values) && len(Machines(g.view)) > 1 {
		all = append(all, "The times come from different machines.")
	}
	if g.Statistic == "geomean" && !slices.ContainsFunc(g.Values, g.isMedian) {
		hidden = append(hidden, unsolvedMark)
	}
	all = append(all, explainMarks(g.view, hidden...)...)
	if stalled := g.view.Count(func(r *views.Run) bool { return r.Record != nil && r.Record.StalledSubproblems > 0 }); stalled > 0 {
		all = append(all, fmt.Sprintf("In %d of the runs a subproblem ended at the level of rounding error, short of its tolerance.", stalled))
	}
	if slices.ContainsFunc(g.cells, func(row []views.View) bool {
		return slices.ContainsFunc(row, func(cell views.View) bool { return len(cell.Runs) == 0 })
	}) {
		all = append(all, "An empty cell has no runs.")
	}
	if slices.ContainsFunc(contests, func(c contest) bool { return c.uneven }) {
		all = append(all, "The methods' figures are not all over the same instances; where they differ, none is marked as the best.")
	}
	return all
}

func (g *grid) isMedian(name string) bool {
	x := g.view.Variable(name)
	return name != solvedValue && x.Role == views.Result && !x.Text && (g.Statistic == "median" || !x.Cost)
}

// statistics says how each value is averaged, and over what.
func (g *grid) statistics() (notes []string) {
	over := g.view.Pooled(g.keys()...)
	var medians []string
	for _, name := range g.Values {
		switch m := g.measure(name); {
		case m.geomean:
			notes = append(notes, fmt.Sprintf("%s: geometric mean over %s, shifted by %g.", g.heading(name), cmp.Or(over, "one run"), m.shift))
			notes = appendNew(notes, m.penalties(g.view)...)
		case over == "":
		case name == solvedValue:
			notes = append(notes, fmt.Sprintf("%s: out of %s.", g.heading(name), over))
		case g.isMedian(name):
			medians = append(medians, g.heading(name))
		}
	}
	if medians == nil {
		return notes
	}
	median := "Median" + map[string]string{"range": " [least, greatest]", "quartiles": " [quartiles]"}[g.Spread] + " over " + over + "."
	if notes != nil {
		median = views.List(medians, "and") + ": m" + median[1:]
	}
	return append(notes, median)
}

// omissions names the runs that a median lacks, though others of their cell have a value.
func (g *grid) omissions() (notes []string) {
	for _, name := range slices.DeleteFunc(slices.Clone(g.Values), func(name string) bool { return !g.isMedian(name) }) {
		lacking := 0
		for _, row := range g.cells {
			for _, cell := range row {
				if s := cell.Summarize(name); len(s.Values) > 0 {
					lacking += s.Done - s.Shared - len(s.Values)
				}
			}
		}
		if lacking > 0 {
			notes = append(notes, fmt.Sprintf("%s: the medians leave out %d of the runs, which have no value.", g.heading(name), lacking))
		}
	}
	return notes
}

// penalties says what the unsolved runs count for in a geometric mean.
func (m measure) penalties(v views.View) (notes []string) {
	for _, r := range v.Runs {
		switch {
		case r.Record == nil || r.Solved():
		case m.limit(r) > 0:
			notes = appendNew(notes, unsolvedMark+" A run that is not solved counts for its limit.")
		default:
			notes = appendNew(notes, penaltyNote)
		}
	}
	return notes
}

var penaltyNote = fmt.Sprintf("%s With a failure penalty: a run that is not solved counts for %d times the costliest run on its instance.", unsolvedMark, analysis.FailureCharge)

func showsTime(v views.View, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return v.Variable(name).Time })
}
