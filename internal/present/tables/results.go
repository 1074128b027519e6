package tables

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// Beyond mostColumns variants, or mostSwept of one sweep, the main table has a row for each.
const mostColumns, mostSwept = 8, 3

// The marks of a cell, which notes.go explains.
const (
	unsolvedMark = "†"
	cappedMark   = "‡"
	theoryMark   = "§"
	missingMark  = "?"
)

// caseColumns returns the columns that tell cases apart, and their cells for a case.
// The paper's n, m and ζ stand even if they do not vary.
func caseColumns(s *analysis.Study) ([]Column, func(*plan.Case) []Cell) {
	onlyLP := !slices.ContainsFunc(s.Cases, func(c *plan.Case) bool { return c.Family.Name != "lp" })
	anyFile := slices.ContainsFunc(s.Cases, func(c *plan.Case) bool { return c.Name != "" })
	var columns []Column
	var keys []string
	for _, key := range s.CaseKeys {
		varies := slices.ContainsFunc(s.CaseAxes, func(a analysis.Axis) bool { return a.Name == key })
		if varies || onlyLP && slices.Contains([]string{"n", "m", "density"}, key) || anyFile && key == "file" || !onlyLP && !anyFile && key == "family" {
			columns, keys = append(columns, Column{analysis.Symbol(key), key == "family" || key == "file"}), append(keys, key)
		}
	}
	return columns, func(c *plan.Case) []Cell {
		row, description := make([]Cell, len(keys)), analysis.Describe(c)
		for i, key := range keys {
			if value, has := description[key]; has {
				row[i].Text = analysis.Show(value)
			}
		}
		return row
	}
}

// A costColumn shows a metric in a unit.
type costColumn struct {
	metric analysis.Metric
	title  string
	unit   float64
}

func costColumns(s *analysis.Study) []costColumn {
	metric := s.CountMetric()
	count := costColumn{metric, metric.Title(), 1}
	if 2*s.Count(func(r *record.Record) bool { return metric.Of(r) >= 5000 }) > s.Done() {
		count = costColumn{metric, metric.Title() + " (×10³)", 1000}
	}
	return []costColumn{count, {analysis.CPUSeconds, analysis.CPUSeconds.Title(), 1}}
}

// results is the paper's layout: a row a case, and for each cost a column a variant.
func results(s *analysis.Study) Table {
	columns, describe := caseColumns(s)
	t := Table{Name: "table", Title: s.Spec.Title, Columns: columns, Notes: notes(s)}
	longSweep := slices.ContainsFunc(s.Sweeps, func(sweep *analysis.Sweep) bool { return len(sweep.Variants) > mostSwept })
	costs, wide := costColumns(s), len(s.Variants) <= mostColumns && !longSweep
	if wide {
		t.Groups = []Group{{"", len(columns)}}
	} else {
		t.Columns = append(t.Columns, Column{"method", true})
	}
	for _, cost := range costs {
		if !wide {
			t.Columns = append(t.Columns, Column{Title: cost.title})
			continue
		}
		t.Groups = append(t.Groups, Group{cost.title, len(s.Variants)})
		for _, v := range s.Variants {
			t.Columns = append(t.Columns, Column{Title: s.VariantName(v)})
		}
	}
	for _, c := range s.Cases {
		counts, times := costs[0].cells(s, c), costs[1].cells(s, c)
		if wide {
			t.Rows = append(t.Rows, slices.Concat(describe(c), counts, times))
			continue
		}
		for i, v := range s.Variants {
			t.Rows = append(t.Rows, append(describe(c), Cell{Text: s.VariantName(v)}, counts[i], times[i]))
		}
	}
	return t
}

// cells returns a cell for each variant. Only one that is answered on every seed
// can be the best.
func (column costColumn) cells(s *analysis.Study, c *plan.Case) []Cell {
	row, medians, best := make([]Cell, len(s.Variants)), make([]float64, len(s.Variants)), math.Inf(1)
	for i, v := range s.Variants {
		cell := s.Cell(c, v)
		spread := cell.Spread(column.metric)
		row[i].Text, medians[i] = column.text(cell, spread), math.NaN()
		if cell.Answered() && !math.IsNaN(spread.Median) {
			medians[i], best = spread.Median, min(best, spread.Median)
		}
	}
	for i, median := range medians {
		row[i].Bold = median == best && len(row) > 1
	}
	return row
}

func (column costColumn) text(cell analysis.Cell, spread analysis.Spread) string {
	if cell.Done() == 0 {
		return missingMark
	}
	for _, status := range []conic.Status{conic.Unsupported, conic.Failed, conic.Infeasible, conic.Unbounded} {
		if cell.Count(func(r *record.Record) bool { return r.Status == status }) == cell.Done() {
			return cmp.Or(map[conic.Status]string{conic.Unsupported: "n/a", conic.Failed: "failed" + unsolvedMark}[status], string(status))
		}
	}
	text := column.number(spread.Median, spread.MedianIsBound)
	if cell.Done() > 1 && !math.IsNaN(spread.Median) && !spread.LowIsBound {
		text += " [" + column.number(spread.Low, false) + ", " + column.number(spread.High, spread.HighIsBound) + "]"
	}
	return text + marks(cell)
}

func (column costColumn) number(v float64, isBound bool) string {
	text := significant(v / column.unit)
	if column.unit == 1 && column.metric != analysis.CPUSeconds && v < 100 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if isBound {
		return ">" + text
	}
	return text
}

func marks(cell analysis.Cell) (text string) {
	for _, mark := range markLegend {
		if cell.Count(mark.applies) > 0 {
			text += mark.sign
		}
	}
	if cell.Done() < len(cell) {
		text += missingMark
	}
	return text
}
