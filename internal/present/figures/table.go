package figures

import (
	"cmp"
	"slices"
	"strings"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/run/plan"
)

// tableCharts draws the main table, a figure for each cost.
func (d drawer) tableCharts() (figures []chart.Figure) {
	if len(d.Variants) > mostSeries || len(d.Cases) > mostCases || d.Fits() != nil {
		return nil
	}
	rows := chart.Axis{}
	for _, axis := range d.CaseAxes {
		rows.Label += ", " + analysis.Symbol(axis.Name)
	}
	rows.Label = strings.TrimPrefix(rows.Label, ", ")
	for _, c := range d.Cases {
		var values []string
		for _, axis := range d.CaseAxes {
			if value, has := analysis.Describe(c)[axis.Name]; has {
				values = append(values, analysis.Show(value))
			}
		}
		rows.Names = append(rows.Names, cmp.Or(strings.Join(values, ", "), d.CaseName(c)))
	}
	for _, metric := range d.metrics() {
		series := d.seriesFor(d.Variants, chart.Markers, func(i int, v *plan.Variant) (points []chart.Point) {
			aside := 0.6 * ((float64(i)+0.5)/float64(len(d.Variants)) - 0.5)
			for row, c := range d.Cases {
				points = append(points, median(float64(row)+aside, d.Cell(c, v), metric))
			}
			return points
		})
		figures = append(figures, chart.Figure{
			Name: "table-" + string(metric), Wide: len(d.Cases) > 4,
			Caption: metric.Title() + " on each row of the table: the median, and the range over any seeds.",
			Panels:  []chart.Panel{{X: rows, Y: costAxis(metric), Series: series}},
		})
	}
	return figures
}

// againstPaper draws our iterations against the paper's.
func (d drawer) againstPaper() []chart.Figure {
	if d.comparison == nil || len(d.comparison.Columns) > mostSeries {
		return nil
	}
	var all []float64
	series := d.seriesFor(d.comparison.Columns, chart.Markers, func(_ int, v *plan.Variant) (points []chart.Point) {
		for _, row := range d.comparison.Rows {
			point := median(row.Published(v, analysis.Iterations), d.Cell(row.Case, v), analysis.Iterations)
			if points, all = append(points, point), append(all, point.X); point.Y > 0 {
				all = append(all, point.Y)
			}
		}
		return points
	})
	low, high := slices.Min(all), slices.Max(all)
	diagonal := chart.Series{Label: "equal", Style: chart.GuideStyle(0), Kind: chart.Guide, Points: []chart.Point{chart.At(low, low), chart.At(high, high)}}
	return []chart.Figure{{
		Name: "paper", Caption: "Iterations here against those of the paper's Table 1, a point for each row and method.",
		Panels: []chart.Panel{{
			X: chart.Axis{Label: "Iterations in the paper", Log: true}, Y: chart.Axis{Label: "Iterations here", Log: true},
			Series: append(series, diagonal),
		}},
	}}
}
