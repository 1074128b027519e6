package figures

import (
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/run/plan"
)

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
		Name: "paper", Caption: "Iterations here against those of the paper's Table 1, a point for each row and method. A bar is the range over any seeds, about their median.",
		Panels: []chart.Panel{{
			X: chart.Axis{Label: "Iterations in the paper", Log: true}, Y: chart.Axis{Label: "Iterations here", Log: true},
			Series: append(series, diagonal),
		}},
	}}
}
