package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
)

// notes says what a reader needs in order not to misread a table of values.
func (g *grid) notes(contests []contest, hidden []string) []string {
	var all []string
	if g.groupedByKey() {
		all = append(all, "The table shows "+views.InSentence(g.valueHeading(g.Values[0]))+".")
	}
	if !slices.ContainsFunc(g.keys(), func(name string) bool { return g.view.Variable(name).Role == views.Method }) {
		var methods []string
		for _, method := range g.view.Project("method") {
			methods = append(methods, method.Label())
		}
		all = append(all, map[bool]string{true: "The method is ", false: "The methods are "}[len(methods) == 1]+views.List(methods, "and")+".")
	}
	all = slices.Concat(all, g.statistics(), g.summaryNote(), g.view.Statements(append(g.keys(), g.Values...)...))
	all = slices.Concat(appendNew(all, g.unshownBaseline()...), g.omissions(), g.view.Study.Spec.Notes)
	if slices.Contains(g.Values, measure.ReportedSeconds) {
		all = append(all, "A self-reported time is the program's own account, which is not checked.")
	}
	if slices.ContainsFunc(g.Values, func(name string) bool { return g.quantity(name).ranks && !g.view.Variable(name).Cost }) && g.view.Pooled(g.keys()...) != "" {
		all = append(all, qualityNote)
	}
	if showsTime(g.view, g.Values) && len(contests) < len(g.rows)*len(g.columns) {
		all = append(all, leadNote(g.view))
	}
	if showsTime(g.view, g.Values) && len(Machines(g.view)) > 1 {
		all = append(all, "The times come from different machines.")
	}
	if g.Statistic == "geomean" && !slices.ContainsFunc(g.Values, func(name string) bool { return g.isNumber(name) && !g.quantity(name).penalised() }) {
		hidden = append(hidden, unsolvedMark)
	}
	all = append(all, explainMarks(g.view, hidden...)...)
	if stalled := g.view.Count(func(r *views.Run) bool { return r.Record != nil && r.Record.Of(measure.StalledSubproblems) > 0 }); stalled > 0 {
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

const qualityNote = "A measure of quality is marked as the best only if paired $t$-tests over the instances tell it from the others at 95%."

// leadNote says when a time is marked as the best.
func leadNote(v views.View) string {
	if v.Study.Spec.Report.Repeats > 1 {
		return "A time is marked as the best only if its lead is beyond that noise."
	}
	return "Times are single timings, so one is marked as the best only if it leads by a factor of two."
}

// unshownBaseline states the settings of a baseline that has no cells of its own.
func (g *grid) unshownBaseline() []string {
	if slices.ContainsFunc(g.view.Runs, func(r *views.Run) bool { return g.baseline.Runs[r] == r }) {
		return nil
	}
	return g.baseline.Settings
}

// statistics says how each value is averaged, and over what.
func (g *grid) statistics() (notes []string) {
	over := g.view.Pooled(g.keys()...)
	if slices.ContainsFunc(g.Values, g.isRatio) {
		notes = append(notes, "Each run is divided by that of "+g.baseline.Name+" on the same instance.")
	}
	if slices.ContainsFunc(g.Values, g.dividesByNegative) {
		notes = append(notes, "Where that is negative, a smaller ratio stands for a greater value.")
	}
	var kinds, remarks []string
	values := map[string][]string{} // by how they are averaged
	for _, name := range g.Values {
		m, kind := g.quantity(name), ""
		switch {
		case g.isNumber(name) && m.penalised():
			kind = fmt.Sprintf("geometric means over %s, shifted by %g", cmp.Or(over, "one run"), m.shift)
			remarks = appendNew(remarks, m.penalties(g.view)...)
		case over != "" && name == solvedValue && !slices.ContainsFunc(g.Values, g.isNumber):
			notes = append(notes, "The number solved is out of "+over+".")
		case over == "" || !g.isNumber(name):
		case m.statistic == "geomean":
			kind = "geometric means over " + over
		default:
			kind = m.statistic + "s over " + over + spreadNotes[g.Spread]
			remarks = appendNew(remarks, m.unsolvedInMean(g.view)...)
		}
		if kind != "" {
			kinds, values[kind] = appendNew(kinds, kind), append(values[kind], views.InSentence(g.heading(name)))
		}
	}
	for _, kind := range kinds {
		if len(kinds) == 1 && !slices.Contains(g.Values, solvedValue) {
			notes = append(notes, "Entries are "+kind+".")
		} else {
			notes = append(notes, "For "+views.List(values[kind], "and")+", entries are "+kind+".")
		}
	}
	return append(notes, remarks...)
}

var spreadNotes = map[string]string{"range": ", with their range in brackets", "quartiles": ", with their quartiles in brackets", "sd": ", ± one standard deviation"}

// unsolvedInMean says what an unsolved run does to a mean, if there is one.
func (m quantity) unsolvedInMean(v views.View) []string {
	switch {
	case m.statistic != "mean" || v.Count((*views.Run).EndedWell) == len(v.Done().Runs):
		return nil
	case m.Cost:
		return []string{"An unsolved run enters a mean cost with what it had spent, so that mean is a lower bound (>) and has no deviation."}
	}
	return []string{"An unsolved run enters the mean of " + views.InSentence(m.Title) + " with its last point."}
}

// omissions names the runs that an entry lacks: for want of a baseline, or of a value
// that others of their cell have.
func (g *grid) omissions() (notes []string) {
	for _, name := range g.Values {
		m, lacking := g.quantity(name), map[string]int{}
		if !g.isNumber(name) || m.penalised() {
			continue
		}
		for _, cell := range slices.Concat(g.cells...) {
			if s := m.compared(cell).Summarize(m.Variable, false); len(s.Values) > 0 {
				lacking["they have no value"] += s.Done - s.Shared - len(s.Values)
			}
		}
		for _, r := range g.view.Done().Runs {
			if m.lack != nil && m.lack(r) != "" {
				lacking[m.lack(r)]++
			}
		}
		for _, reason := range slices.Sorted(maps.Keys(lacking)) {
			if lacking[reason] > 0 {
				notes = append(notes, fmt.Sprintf("The entries for %s leave out %d of the runs, since %s.", views.InSentence(g.heading(name)), lacking[reason], reason))
			}
		}
	}
	return notes
}

// penalties says what the unsolved runs count for in a geometric mean.
func (m quantity) penalties(v views.View) (notes []string) {
	for _, r := range v.Runs {
		switch {
		case r.Record == nil || r.EndedWell():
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
