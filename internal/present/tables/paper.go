package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
)

// paperTables are those of a comparison with the paper.
func paperTables(all views.View, c *analysis.Comparison) []Table {
	return []Table{besidePaper(all, c, analysis.Iterations), besidePaper(all, c, analysis.CPUSeconds), claims(c), verdict(all, c), ladder(all, c)}
}

const intervalNote = "A mean is geometric, over rows and seeds. Its 95% interval comes from the scatter of the rows, " +
	"which holds the chance in the paper's single instances too."

// fitsAcross reports whether each variant can have columns of its own.
func fitsAcross(c *analysis.Comparison) bool {
	return len(c.Columns) <= mostColumns/2 && len(c.ByScale()) == 1
}

func hasSeeds(c *analysis.Comparison) bool {
	return slices.ContainsFunc(c.Rows, func(row analysis.PaperCase) bool { return len(row.Seeds) > 1 })
}

// besidePaper shows our figure, the paper's and their ratio, for each variant.
func besidePaper(all views.View, c *analysis.Comparison, metric analysis.Metric) Table {
	columns, describe := caseColumns(c.Study)
	t := Table{Name: "paper-iterations", Title: "Iterations (×10³) beside the paper's", Columns: columns, Groups: []Group{{"", len(columns)}}}
	cost := format{digits: 3, unit: 1000}
	t.Notes = []string{"The paper's random instances are not published, so single rows differ by chance."}
	if metric == analysis.CPUSeconds {
		t.Name, t.Title, cost.unit = "paper-cpu", "CPU seconds beside the paper's", 1
		t.Notes = []string{"The paper's times are of Matlab on an Intel Core i7-3770, so the ratios mix the code with the machine."}
	}
	if !fitsAcross(c) {
		return meanRatios(all, c, metric, t)
	}
	means := make([]Cell, len(columns))
	means[0] = Cell{Text: "geomean", Summary: true}
	each := []Column{{Title: "ours"}, {Title: "paper"}, {Title: "ratio"}}
	if hasSeeds(c) {
		t.Notes = append(t.Notes, "Ours is the median over the seeds, and the last row is a geometric mean over rows and seeds.")
	}
	if hasSeeds(c) && metric == analysis.Iterations {
		each = append(each, Column{Title: "within"})
		t.Notes = append(t.Notes, "Within says whether the paper's figure lies within the range of our seeds.")
	}
	for _, v := range c.Columns {
		t.Groups, t.Columns = append(t.Groups, Group{c.VariantName(v), len(each)}), append(t.Columns, each...)
		means = append(means, Cells("", "", meanText(c.MeanRatio(v, metric), len(c.Rows)), "")[:len(each)]...)
	}
	for _, row := range c.Rows {
		line := describe(row.Case)
		for _, v := range c.Columns {
			cell, published := c.Cell(row.Case, v), row.Published(v, metric)
			spread := cell.Spread(metric)
			line = append(line, Cells(
				cost.number(spread.Median, spread.MedianIsBound)+marksOf(all.Filter(func(r *views.Run) bool { return r.Case == row.Case && r.Variant == v })),
				strconv.FormatFloat(published/cost.unit, 'f', -1, 64),
				ratioText(spread.Median/published, spread.MedianIsBound),
				within(c.Covers(row, v)),
			)[:len(each)]...)
		}
		t.Rows = append(t.Rows, line)
	}
	t.Rows, t.Notes = append(t.Rows, means), slices.Concat(t.Notes, caseStatements(all), explainMarks(all))
	return t
}

func within(covers, decided bool) string {
	switch {
	case !decided:
		return absent
	case covers:
		return "yes"
	}
	return "no"
}

// meanRatios gives a row for each scaling and variant, where columns would be too many.
func meanRatios(all views.View, c *analysis.Comparison, metric analysis.Metric, t Table) Table {
	t.Title, t.Groups = metric.Title()+" over the paper's, as geometric means", nil
	t.Columns = []Column{{"scale", true}, {"method", true}, {Title: "ratio"}, {Title: "least"}, {Title: "greatest"}, {Title: "rows solved"}, {Title: "95% interval"}}
	for _, part := range c.ByScale() {
		for _, v := range part.Columns {
			if part.HasRuns(v) {
				t.Rows = append(t.Rows, meanRow(part, v, metric))
			}
		}
	}
	t.Notes = append(append(t.Notes, intervalNote, boundNote), all.Statements(views.Setting, "scale")...)
	return t
}

func meanRow(c *analysis.Comparison, v *plan.Variant, metric analysis.Metric) []Cell {
	low, high, solved := math.Inf(1), 0.0, 0
	for _, row := range c.Rows {
		cell := c.Cell(row.Case, v)
		if ratio := cell.Spread(metric).Median / row.Published(v, metric); ratio > 0 {
			low, high = min(low, ratio), max(high, ratio)
		}
		if len(cell) > 0 && cell.Answered() {
			solved++
		}
	}
	if high == 0 {
		low, high = math.NaN(), math.NaN()
	}
	return Cells(c.Rows[0].Params["scale"].Text, c.VariantName(v), meanText(c.MeanRatio(v, metric), len(c.Rows)),
		ratioText(low, false), ratioText(high, false), fmt.Sprintf("%d/%d", solved, len(c.Rows)), intervalText(c.MeanRatio(v, metric)))
}

const boundNote = "A run that is not solved enters with what it spent, and its mean is marked >."

// intervalText gives none for a mean that is only a bound.
func intervalText(ratio analysis.MeanRatio) string {
	if ratio.IsBound || math.IsNaN(ratio.Low) {
		return absent
	}
	return ratioText(ratio.Low, false) + " to " + ratioText(ratio.High, false)
}

func ratioText(ratio float64, isBound bool) string {
	return format{digits: 3, unit: 1}.number(ratio, isBound)
}

func meanText(ratio analysis.MeanRatio, rows int) string {
	if ratio.Rows > 0 && ratio.Rows < rows {
		return fmt.Sprintf("%s (%d rows)", ratioText(ratio.Mean, ratio.IsBound), ratio.Rows)
	}
	return ratioText(ratio.Mean, ratio.IsBound)
}
