package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/typography"
	"ialbench/internal/present/views"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

const absent = "–"

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

func (l *landscape) pairName(pair interaction) string {
	return l.axes[pair.first].Symbol() + " × " + l.axes[pair.second].Symbol()
}

func (l *landscape) parameterTable(name string, s *shares) tables.Table {
	near, nearNote := l.region()
	t := tables.Table{
		Name: name, Title: l.title + ": what each parameter does",
		Columns: []tables.Column{
			{Title: "parameter", Left: true}, {Title: "share of variance"}, {Title: "with interactions"},
			{Title: "best"}, {Title: "within " + l.nearLabel()},
		},
		Notes: []string{nearNote},
	}
	if l.found != nil {
		t.Columns, t.Advice = append(t.Columns, tables.Column{Title: "95% interval of the share"}), l.betterOnSlices()
	}
	for i, a := range l.axes {
		alone, total, interval := absent, absent, absent
		if s != nil && s.intervals != nil {
			alone, interval = percent(s.alone[i]), percent(s.intervals[i][0])+" to "+percent(s.intervals[i][1])
		} else if s != nil {
			alone, total = percent(s.alone[i]), percent(s.total[i])
		}
		row := tables.Cells(a.Symbol(), alone, total, a.Show(l.best.Variant.Params[a.Name]), near[i], interval)
		t.Rows = append(t.Rows, row[:len(t.Columns)])
	}
	if s != nil {
		for _, pair := range s.largestPairs() {
			t.Rows = append(t.Rows, tables.Cells(l.pairName(pair), percent(pair.share), "", "", ""))
		}
		t.Notes = append(t.Notes, l.shareNotes(s)...)
	} else if l.found != nil && l.found.Map != nil && len(l.axes) > 1 && len(l.found.Map.Sample) < search.FewestDraws {
		t.Advice = append(t.Advice, "Too few runs were left for shares of variance; raise tune.map_budget.")
	}
	t.Notes = append(t.Notes, l.setup...)
	return t
}

// region writes, for each axis, the values that are nearly as good as the best.
func (l *landscape) region() (near []string, note string) {
	if l.found == nil {
		threshold := l.threshold(l.slices)
		settings := slices.DeleteFunc(slices.Clone(l.ranked), func(e search.Estimate) bool { return e.Score > threshold })
		for _, a := range l.axes {
			var values []param.Value
			for _, e := range settings {
				values = append(values, e.Variant.Params[a.Name])
			}
			near = append(near, a.span(values))
		}
		if l.metric.IsCost() {
			note = fmt.Sprintf("%d of the %d settings solved every instance within %g times the least cost.", len(settings), len(l.tried), nearBest)
		} else {
			note = fmt.Sprintf("%d of the %d settings are within %s.", len(settings), len(l.tried), l.nearLabel())
		}
		return near, note + " The last column spans them, and not every mix of its values is as good."
	}
	if l.found.Map == nil {
		return slices.Repeat([]string{absent}, len(l.axes)), "No slices were run, since tune.map_budget is 0."
	}
	for _, a := range l.slices.axes {
		near = append(near, l.nearOnSlice(a))
	}
	return near, fmt.Sprintf("“Within %s” moves one parameter at a time from the winner, through the levels of its slice. "+
		"Settings that move several may be as good outside these ranges, or worse inside them. %s", l.nearLabel(), l.measuredNote(l.slices))
}

// scoreName names what the shares divide the variance of.
func (l *landscape) scoreName() string {
	if l.metric.Shift > 0 {
		return "log " + l.quantity()
	}
	return l.quantity()
}

func (l *landscape) shareNotes(s *shares) []string {
	censored := percent(max(s.censored, 0.01))
	if l.found == nil {
		variable, counted := "the log cost", "a lower bound"
		if !l.metric.IsCost() {
			variable, counted = l.scoreName(), "the worst result"
		}
		notes := []string{"Shares are of the variance of " + variable + " over the grid, and so depend on its ranges."}
		if s.censored > 0 {
			notes = append(notes, censored+" of the settings have a run that did not finish. They count with "+counted+", so what causes that is understated.")
		}
		return notes
	}
	note := fmt.Sprintf("Shares come from %d runs at random settings in the searched ranges, each against the winner's on its instance.", len(l.found.Map.Sample))
	if s.censored > 0 && l.metric.IsCost() {
		note += fmt.Sprintf(" %s of them did not finish within %d times the winner's cost, and count with that.", censored, search.MapCap)
	} else if s.censored > 0 {
		note += " " + censored + " of them have no result, and count with the worst."
	}
	return []string{note, "What the shares leave is due to interactions and to the instances, which so few runs cannot divide."}
}

// span writes some values of the axis.
func (a axis) span(values []param.Value) string {
	slices.SortFunc(values, param.Value.Compare)
	if values = slices.Compact(values); a.Numeric() && len(values) > 1 {
		return a.Show(values[0]) + " to " + a.Show(values[len(values)-1])
	}
	var words []string
	for _, value := range values {
		words = append(words, a.Show(value))
	}
	return strings.Join(words, ", ")
}

func (l *landscape) bestTable(name string) tables.Table {
	const most = 10
	t := tables.Table{
		Name: name, Title: l.title + ": the best settings, by " + l.quantity(), Columns: []tables.Column{{Title: "rank", Left: true}},
		Notes: []string{"Means are " + means(l.metric) + " on the instances that chose these settings, which flatters the best."},
	}
	for _, a := range l.axes {
		t.Columns = append(t.Columns, tables.Column{Title: a.Symbol()})
	}
	t.Columns = append(t.Columns, tables.Column{Title: "mean"}, tables.Column{Title: "over best"}, tables.Column{Title: "solved"})
	shown := slices.Clone(l.ranked[:min(len(l.ranked), most)])
	if l.reference == nil {
		t.Advice = append(t.Advice, "The default is not in the grid.")
	} else if !slices.Contains(shown, *l.reference) {
		shown = append(shown, *l.reference)
	}
	leads := func(e search.Estimate) bool { return e.Measured() && e.Score == l.best.Score }
	// The order by a time or a quality may be noise.
	marked := l.metric.Kind == measure.Work && slices.ContainsFunc(l.tried, func(e search.Estimate) bool { return !leads(e) })
	for _, e := range shown {
		row := l.bestRow(e)
		row[1+len(l.axes)].Bold = marked && leads(e) && slices.Contains(l.ranked, e) && e.Count((*record.Record).IsDoubtful) == 0
		t.Rows = append(t.Rows, row)
	}
	t.Notes = slices.Concat(t.Notes, doubts("the best setting", l.best.Records), l.infeasibility())
	if slices.ContainsFunc(shown, func(e search.Estimate) bool { return e.OutsideTheory() }) {
		t.Notes = append(t.Notes, "§ Outside the conditions of the theorems.")
	}
	t.Notes = append(t.Notes, l.setup...)
	return t
}

// infeasibility says how far the best setting's points are from feasible, if the metric may reward that.
func (l *landscape) infeasibility() []string {
	worst := 0.0
	for _, r := range l.best.Records {
		if residual := r.Of(measure.PrimalResidual); r.Status == conic.BudgetSpent && residual > r.Key.Epsilon && views.IgnoresConstraints(l.metric.Name, r) {
			worst = max(worst, residual)
		}
	}
	if worst == 0 {
		return nil
	}
	return []string{views.InfeasibilityStatement(worst, "the best setting")}
}

func (l *landscape) bestRow(e search.Estimate) []tables.Cell {
	rank, mean, over := absent, absent, absent
	if i := slices.Index(l.ranked, e); i >= 0 {
		rank = fmt.Sprint(i + 1)
	}
	if l.reference != nil && e == *l.reference {
		rank += " (default)"
	}
	if e.OutsideTheory() {
		rank += " §"
	}
	if score, exact := e.Mean(l.metric); !math.IsNaN(score) {
		atLeast := "> "
		if exact {
			atLeast = ""
		}
		mean = atLeast + l.show(score)
		if best := l.metric.Value(l.best.Score); best > 0 {
			over = atLeast + tables.Significant(l.metric.Value(score)/best)
		}
	}
	texts := []string{rank}
	for _, a := range l.axes {
		texts = append(texts, typography.Literal(e.Variant.Params[a.Name].String()))
	}
	return tables.Cells(append(texts, mean, over, fmt.Sprintf("%d/%d", e.Count((*record.Record).Answered), len(e.Records)))...)
}

func (l *landscape) quantity() string { return quantity(l.metric) }
