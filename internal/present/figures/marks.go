package figures

import (
	"math"
	"slices"

	"ialbench/internal/present/chart"
	"ialbench/internal/present/views"
)

// dodge sets side by side the series that share a position on an axis of names.
func dodge(all []chart.Series) {
	const room = 0.75
	sharing := map[float64][]int{}
	widest := 1
	for i, series := range all {
		for _, point := range series.Points {
			if !slices.Contains(sharing[point.X], i) {
				sharing[point.X] = append(sharing[point.X], i)
			}
			widest = max(widest, len(sharing[point.X]))
		}
	}
	for i := range all {
		all[i].Width = 0.8 * room / float64(widest)
		for k, point := range all[i].Points {
			others := sharing[point.X]
			all[i].Points[k].X += room / float64(widest) * (float64(slices.Index(others, i)) - float64(len(others)-1)/2)
		}
	}
}

// byMethod gives each box along an axis of methods or settings the style of its method.
func (s *sheet) byMethod(boxes chart.Series, v views.View, x abscissa) (all []chart.Series) {
	variants := v.Variants()
	styles, at := Styles(variants), map[float64]chart.Style{}
	for _, r := range slices.Backward(v.Runs) {
		at[x.of(r)] = styles[r.Variant]
	}
	for i, point := range boxes.Points {
		box := boxes
		if box.Points, box.Style = []chart.Point{point}, at[point.X]; i < len(s.Colors) {
			box.Style.Color = s.Colors[i]
		}
		all = append(all, box)
	}
	return all
}

// diagonal is the line on which a run costs what its baseline does.
func diagonal(data []chart.Series) chart.Series {
	low, high := math.Inf(1), math.Inf(-1)
	for _, series := range data {
		for _, p := range series.Points {
			if !math.IsNaN(p.Y) {
				low, high = min(low, p.X, p.Y), max(high, p.X, p.Y)
			}
		}
	}
	return chart.Series{Label: "equal", Style: chart.GuideStyle(0), Kind: chart.Guide, Points: []chart.Point{chart.At(low, low), chart.At(high, high)}}
}
