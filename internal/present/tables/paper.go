package tables

import (
	"fmt"
	"math"
	"strconv"

	"ialbench/internal/present/analysis"
	"ialbench/internal/run/plan"
)

// paperTables are those of a comparison with the paper.
func paperTables(c *analysis.Comparison) []Table {
	return []Table{besidePaper(c, analysis.Iterations), besidePaper(c, analysis.CPUSeconds), claims(c)}
}

// besidePaper shows our figure, the paper's and their ratio, for each variant.
func besidePaper(c *analysis.Comparison, metric analysis.Metric) Table {
	columns, describe := caseColumns(c.Study)
	t := Table{Name: "paper-iterations", Title: "Iterations (×10³) beside the paper's", Columns: columns, Groups: []Group{{"", len(columns)}}}
	cost := costColumn{metric: metric, unit: 1000}
	t.Notes = []string{"The paper's random instances are not published, so single rows differ by chance."}
	if metric == analysis.CPUSeconds {
		t.Name, t.Title, cost.unit = "paper-cpu", "CPU seconds beside the paper's", 1
		t.Notes = []string{"The paper's times are of Matlab on an Intel Core i7-3770, so the ratios mix the code with the machine."}
	}
	if len(c.Columns) > mostColumns/2 || len(c.ByScale()) > 1 {
		return meanRatios(c, metric, t)
	}
	means := make([]Cell, len(columns))
	means[0].Text = "geomean"
	for _, v := range c.Columns {
		t.Groups = append(t.Groups, Group{c.VariantName(v), 3})
		t.Columns = append(t.Columns, Column{Title: "ours"}, Column{Title: "paper"}, Column{Title: "ratio"})
		means = append(means, Cells("", "", meanText(c.MeanRatio(v, metric), len(c.Rows)))...)
	}
	for _, row := range c.Rows {
		line := describe(row.Case)
		for _, v := range c.Columns {
			cell, published := c.Cell(row.Case, v), row.Published(v, metric)
			spread := cell.Spread(metric)
			line = append(line, Cells(
				cost.number(spread.Median, spread.MedianIsBound)+marks(cell),
				strconv.FormatFloat(published/cost.unit, 'f', -1, 64),
				ratioText(spread.Median/published, spread.MedianIsBound),
			)...)
		}
		t.Rows = append(t.Rows, line)
	}
	t.Rows, t.Notes = append(t.Rows, means), append(append(t.Notes, unstatedSettings(c.Study)...), markNotes(c.Study)...)
	return t
}

// meanRatios gives a row for each scaling and variant, where columns would be too many.
func meanRatios(c *analysis.Comparison, metric analysis.Metric, t Table) Table {
	t.Title, t.Groups = metric.Title()+" over the paper's, as geometric means", nil
	t.Columns = []Column{{"scale", true}, {"method", true}, {Title: "ratio"}, {Title: "least"}, {Title: "greatest"}, {Title: "rows solved"}}
	for _, part := range c.ByScale() {
		for _, v := range part.Columns {
			t.Rows = append(t.Rows, meanRow(part, v, metric))
		}
	}
	t.Notes = append(t.Notes, "A run that is not solved enters with what it spent, and its mean is marked >.")
	return t
}

func meanRow(c *analysis.Comparison, v *plan.Variant, metric analysis.Metric) []Cell {
	low, high, solved := math.Inf(1), 0.0, 0
	for _, row := range c.Rows {
		cell := c.Cell(row.Case, v)
		if ratio := cell.Spread(metric).Median / row.Published(v, metric); ratio > 0 {
			low, high = min(low, ratio), max(high, ratio)
		}
		if cell.Answered() {
			solved++
		}
	}
	if high == 0 {
		low, high = math.NaN(), math.NaN()
	}
	return Cells(c.Rows[0].Params["scale"].Text, c.VariantName(v), meanText(c.MeanRatio(v, metric), len(c.Rows)),
		ratioText(low, false), ratioText(high, false), fmt.Sprintf("%d/%d", solved, len(c.Rows)))
}

func ratioText(ratio float64, isBound bool) string {
	return costColumn{metric: analysis.CPUSeconds, unit: 1}.number(ratio, isBound)
}

func meanText(ratio analysis.MeanRatio, rows int) string {
	if ratio.Rows > 0 && ratio.Rows < rows {
		return fmt.Sprintf("%s (%d rows)", ratioText(ratio.Mean, ratio.IsBound), ratio.Rows)
	}
	return ratioText(ratio.Mean, ratio.IsBound)
}

func claims(c *analysis.Comparison) Table {
	t := Table{
		Name: "claims", Title: "The claims of the paper's Section 6",
		Columns: []Column{{"claim", true}, {"in", true}, {Title: "rows here"}, {Title: "rows in the paper"}, {"verdict", true}},
		Notes:   []string{"A claim is held if it is true on more than half the rows. Rows on which a limit or a missing run hides the order are left out."},
	}
	for _, claim := range c.Claims() {
		verdict := "not held"
		switch {
		case claim.Decided == 0:
			verdict = "undecided"
		case claim.Held():
			verdict = "held"
		case 2*claim.Papers <= claim.Decided:
			verdict = "not held, nor on the paper's rows"
		}
		t.Rows = append(t.Rows, Cells(claim.Text, claim.Metric.Title(),
			fmt.Sprintf("%d/%d", claim.Ours, claim.Decided), fmt.Sprintf("%d/%d", claim.Papers, claim.Decided), verdict))
	}
	return t
}
