// Package figures chooses a study's figures from what varies in it.
package figures

import (
	"fmt"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/spec"
)

// More than this many series, or rows of a table, cannot be told apart in a figure.
const (
	mostSeries = chart.Patterns
	mostCases  = 40
)

type drawer struct {
	*analysis.Study
	comparison *analysis.Comparison
}

// All returns the figures that apply to a study and that its [figures] table allows.
func All(s *analysis.Study, comparison *analysis.Comparison) (all []chart.Figure) {
	if s.Done() == 0 {
		return nil
	}
	d := drawer{s, comparison}
	for _, kind := range []struct {
		name string
		draw func() []chart.Figure
	}{
		{"paper", d.againstPaper}, {"table", d.tableCharts}, {"curves", d.curves}, {"heatmaps", d.heatMaps},
		{"complexity", d.complexity}, {"profiles", d.profiles}, {"convergence", d.convergence},
	} {
		if slices.Contains(s.Spec.Figures.Kinds, kind.name) {
			all = append(all, kind.draw()...)
		}
	}
	used := map[string]int{}
	for i, figure := range all {
		if used[figure.Name]++; used[figure.Name] > 1 {
			all[i].Name = fmt.Sprintf("%s-%d", figure.Name, used[figure.Name])
		}
	}
	return all
}

// Size returns the size that a [figures] table asks for.
func Size(options spec.Figures) chart.Size {
	size := chart.Size{Width: options.Width, Height: options.Height, Font: options.FontSize}
	if size.Width == 0 {
		size.Width = map[string]float64{"one-column": 85, "two-column": 170}[options.Size]
	}
	return size
}

// Styles gives the first variant of each method that method's own style. Further
// ones get shades of its colour, and patterns that no method in the figure has.
func Styles(variants []*plan.Variant) map[*plan.Variant]chart.Style {
	own := func(v *plan.Variant) chart.Style {
		return chart.NthStyle(slices.IndexFunc(catalog.Methods, func(m catalog.Method) bool { return m.Name == v.Method.Name }))
	}
	var taken [chart.Patterns]bool
	for _, v := range variants {
		taken[own(v).Dash] = true
	}
	chosen, count := map[*plan.Variant]chart.Style{}, map[string]int{}
	for _, v := range variants {
		style := own(v)
		if k := count[v.Method.Name]; k > 0 {
			style = style.Shade([]float64{0.45, -0.4, 0.75, 0.22}[(k-1)%4])
			if free := slices.Index(taken[:], false); free >= 0 {
				style.Marker, style.Dash, taken[free] = free, free, true
			}
		}
		chosen[v] = style
		count[v.Method.Name]++
	}
	return chosen
}

// seriesFor returns a series for each variant, with the points that it gives.
func (d drawer) seriesFor(variants []*plan.Variant, kind chart.Kind, points func(i int, v *plan.Variant) []chart.Point) []chart.Series {
	style, series := Styles(variants), make([]chart.Series, len(variants))
	for i, v := range variants {
		series[i] = chart.Series{Label: d.VariantName(v), Style: style[v], Kind: kind, Points: points(i, v)}
	}
	return series
}

// median is a cell's median with its spread over the seeds.
func median(x float64, cell analysis.Cell, metric analysis.Metric) chart.Point {
	spread := cell.Spread(metric)
	return chart.Point{X: x, Y: spread.Median, Low: spread.Low, High: spread.High, Unsolved: !cell.Answered()}
}

func costAxis(metric analysis.Metric) chart.Axis { return chart.Axis{Label: metric.Title(), Log: true} }

// valueAxis is logarithmic if the values span a factor of 20 or more.
func valueAxis(axis analysis.Axis) chart.Axis {
	low, high := axis.Values[0].Number, axis.Values[len(axis.Values)-1].Number
	return chart.Axis{Label: analysis.Symbol(axis.Name), Log: low > 0 && high >= 20*low}
}

func (d drawer) metrics() []analysis.Metric {
	return []analysis.Metric{d.CountMetric(), analysis.CPUSeconds}
}
