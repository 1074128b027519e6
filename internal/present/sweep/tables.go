package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/typography"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

const absent = "–"

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

func (l *landscape) pairName(pair interaction) string {
	return analysis.Symbol(l.axes[pair.first].Name) + " × " + analysis.Symbol(l.axes[pair.second].Name)
}

func (l *landscape) parameterTable(name string, s *shares) tables.Table {
	near, nearNote := l.region()
	t := tables.Table{
		Name: name, Title: l.title + ": what each parameter does",
		Columns: []tables.Column{
			{Title: "parameter", Left: true}, {Title: "share of variance"}, {Title: "with interactions"},
			{Title: "best"}, {Title: fmt.Sprintf("within %g × best", nearBest)},
		},
		Notes: []string{nearNote + " The last column spans them, and not every mix of its values is as good."},
	}
	for i, a := range l.axes {
		alone, total := absent, absent
		if s != nil {
			alone, total = percent(s.alone[i]), percent(s.total[i])
		}
		t.Rows = append(t.Rows, tables.Cells(analysis.Symbol(a.Name), alone, total, analysis.Show(l.best.Variant.Params[a.Name]), a.span(near)))
	}
	if s != nil {
		for _, pair := range s.largestPairs() {
			t.Rows = append(t.Rows, tables.Cells(l.pairName(pair), percent(pair.share), "", "", ""))
		}
		t.Notes = append(t.Notes, l.shareNotes(s)...)
	}
	t.Notes = append(t.Notes, l.setup...)
	return t
}

// region returns the settings that are nearly as good as the best. A race drops many of
// those, so for a search the model judges them.
func (l *landscape) region() (near []search.Estimate, note string) {
	candidates, how := l.ranked, "solved every instance"
	if l.found != nil {
		candidates, how = nil, "are, by the model,"
		for _, e := range l.tried {
			if e.Log = l.at(e.Variant.Params).log; !math.IsNaN(e.Log) && (!l.found.InsideTheory || !e.OutsideTheory()) {
				candidates = append(candidates, e)
			}
		}
	}
	least := math.Inf(1)
	for _, e := range candidates {
		least = min(least, l.cost(e.Log))
	}
	near = slices.DeleteFunc(slices.Clone(candidates), func(e search.Estimate) bool { return l.cost(e.Log) > nearBest*least })
	return near, fmt.Sprintf("%d of the %d settings %s within %g times the least cost.", len(near), len(l.tried), how, nearBest)
}

func (l *landscape) shareNotes(s *shares) []string {
	if l.found == nil {
		notes := []string{"Shares are of the variance of the log cost over the grid, and so depend on its ranges."}
		if s.censored > 0 {
			notes = append(notes, fmt.Sprintf("%s of the settings have a run that did not finish. They count with a lower bound, so what causes that is understated.", percent(max(s.censored, 0.01))))
		}
		return notes
	}
	notes := []string{"Shares are of the variance of the log cost over the searched ranges, in a model that is fitted to the trials and takes a capped run as a lower bound. Few trials lie far from the best, so they are rough."}
	if s.censored > 0 {
		notes = append(notes, fmt.Sprintf("In %s of the space the model is above every measured cost, and is cut off there.", percent(max(s.censored, 0.01))))
	}
	if len(l.found.Refused) > 0 {
		notes = append(notes, "The ranges reach outside the theorems, where nothing was tried and the model extrapolates.")
	}
	return notes
}

// span writes the values that some settings have on the axis.
func (a axis) span(settings []search.Estimate) string {
	var values []param.Value
	for _, e := range settings {
		values = append(values, e.Variant.Params[a.Name])
	}
	slices.SortFunc(values, param.Value.Compare)
	if values = slices.Compact(values); a.Numeric() && len(values) > 1 {
		return analysis.Show(values[0]) + " to " + analysis.Show(values[len(values)-1])
	}
	var words []string
	for _, value := range values {
		words = append(words, analysis.Show(value))
	}
	return strings.Join(words, ", ")
}

func (l *landscape) bestTable(name string) tables.Table {
	const most = 10
	t := tables.Table{
		Name: name, Title: l.title + ": the best settings, by " + l.quantity(), Columns: []tables.Column{{Title: "rank", Left: true}},
		Notes: []string{"Means are shifted geometric means on the instances that chose these settings, which flatters the best."},
	}
	for _, a := range l.axes {
		t.Columns = append(t.Columns, tables.Column{Title: analysis.Symbol(a.Name)})
	}
	t.Columns = append(t.Columns, tables.Column{Title: "mean"}, tables.Column{Title: "over best"}, tables.Column{Title: "solved"})
	shown := slices.Clone(l.ranked[:min(len(l.ranked), most)])
	if l.reference == nil {
		t.Advice = append(t.Advice, "The default is not in the grid.")
	} else if !slices.Contains(shown, *l.reference) {
		shown = append(shown, *l.reference)
	}
	for _, e := range shown {
		t.Rows = append(t.Rows, l.bestRow(e))
	}
	t.Rows[0][1+len(l.axes)].Bold = true
	if slices.ContainsFunc(shown, func(e search.Estimate) bool { return e.OutsideTheory() }) {
		t.Notes = append(t.Notes, "§ Outside the conditions of the theorems.")
	}
	t.Notes = append(t.Notes, l.setup...)
	return t
}

func (l *landscape) bestRow(e search.Estimate) []tables.Cell {
	rank, atLeast := absent, ""
	if i := slices.Index(l.ranked, e); i >= 0 {
		rank = fmt.Sprint(i + 1)
	}
	if l.reference != nil && e == *l.reference {
		rank += " (default)"
	}
	if e.OutsideTheory() {
		rank += " §"
	}
	if e.Censored {
		atLeast = "> "
	}
	texts := []string{rank}
	for _, a := range l.axes {
		texts = append(texts, typography.Literal(e.Variant.Params[a.Name].String()))
	}
	return tables.Cells(append(texts, atLeast+tables.Significant(l.cost(e.Log)), atLeast+tables.Significant(l.cost(e.Log)/l.cost(l.best.Log)),
		fmt.Sprintf("%d/%d", e.Count((*record.Record).Answered), len(e.Records)))...)
}

func (l *landscape) quantity() string { return quantity(l.metric) }

// quantity names a metric within a sentence.
func quantity(metric analysis.Metric) string {
	return map[analysis.Metric]string{analysis.Iterations: "iterations", analysis.MatrixPasses: "matrix passes", analysis.CPUSeconds: "CPU seconds"}[metric]
}
