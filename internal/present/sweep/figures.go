package sweep

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/figures"
)

func (l *landscape) shareFigure(name string, s *shares) chart.Figure {
	panel := chart.Panel{X: chart.Axis{Label: "Share of the variance (%)"}}
	bars := []chart.Series{{Label: "alone", Style: chart.NthStyle(0), Kind: chart.Bars}, {Label: "interaction", Style: chart.NthStyle(1), Kind: chart.Bars}}
	add := func(series int, label string, share float64) {
		bars[series].Points = append(bars[series].Points, chart.At(100*share, float64(len(panel.Y.Names))))
		panel.Y.Names = append(panel.Y.Names, label)
	}
	for _, pair := range slices.Backward(s.largestPairs()) { // from the bottom up
		add(1, l.pairName(pair), pair.share)
	}
	for i, a := range slices.Backward(l.axes) {
		add(0, analysis.Symbol(a.Name), s.alone[i])
	}
	panel.Series = bars
	return chart.Figure{
		Name: name, Panels: []chart.Panel{panel},
		Caption: fmt.Sprintf("%s: each parameter's share of the variance of log %s, and the largest interactions.", l.title, l.quantity()),
	}
}

// columns lays panels out three across, but four as a square.
func columns(panels int) int {
	if panels == 4 {
		return 2
	}
	return min(panels, 3)
}

// place returns where a value lies in a slice: at itself, or for a word at its position.
func (a axis) place(v param.Value) float64 {
	if a.Numeric() {
		return v.Number
	}
	if i := slices.Index(a.Values, v); i >= 0 {
		return float64(i)
	}
	return math.NaN()
}

func (l *landscape) sliceFigure(name string) chart.Figure {
	figure := chart.Figure{
		Name: name, Columns: columns(len(l.axes)), Wide: len(l.axes) > 1, ShareY: true, Unsolved: "lower bound",
		Caption: fmt.Sprintf("%s: %s against each parameter, with the others as in the best setting.", l.title, l.quantity()),
	}
	if l.found != nil {
		figure.Caption = fmt.Sprintf("%s: %s of every trial against each parameter. The line is the model's slice through the best setting, and breaks where that is above every measured cost. A dropped trial is estimated from the instances that it ran on.", l.title, l.quantity())
	}
	for _, a := range l.axes {
		panel := chart.Panel{
			X: figures.ValueAxis(a.Axis), Y: chart.Axis{Label: l.metric.Title(), Log: true},
			Rules: []chart.Rule{{Value: nearBest * l.cost(l.best.Log), Label: fmt.Sprintf("%g × best", nearBest)}},
		}
		if panel.X.Log = a.log; !a.Numeric() {
			panel.X = figures.NameAxis(a.Axis)
		}
		if l.found != nil {
			panel.Series = l.trialSeries(a)
		}
		panel.Series = append(panel.Series, l.slice(a))
		figure.Panels = append(figure.Panels, panel)
	}
	return figure
}

// plain keeps a style's colour, with round markers and a solid line.
func plain(style chart.Style) chart.Style {
	const circle, solid = 1, 1
	style.Marker, style.Dash = circle, solid
	return style
}

func (l *landscape) slice(a axis) chart.Series {
	series, values := chart.Series{Style: plain(chart.NthStyle(0)), Kind: chart.Curve}, a.Values
	if l.found != nil {
		series = chart.Series{Label: "model", Style: chart.NthStyle(1), Kind: chart.Guide}
		values = append(slices.Clone(values), l.best.Variant.Params[a.Name])
		slices.SortFunc(values, param.Value.Compare)
	} else if !a.Numeric() {
		series.Kind = chart.Markers
	}
	for _, value := range slices.Compact(values) {
		h := l.drawn(l.throughBest(param.Set{a.Name: value}))
		if math.IsNaN(h.log) {
			continue
		}
		if h.censored && l.found != nil { // a line across the gap would hide a ridge
			series.Points = append(series.Points, chart.At(a.place(value), math.NaN()))
			continue
		}
		point := chart.At(a.place(value), l.cost(h.log))
		point.Unsolved = h.censored
		series.Points = append(series.Points, point)
	}
	return series
}

func (l *landscape) trialSeries(a axis) []chart.Series {
	dropped := chart.Series{Label: "dropped", Style: plain(chart.GuideStyle(0).Shade(-0.4)), Kind: chart.Markers}
	complete := chart.Series{Label: "ran on every instance", Style: chart.NthStyle(0), Kind: chart.Markers}
	for _, e := range l.tried {
		if l.found.Point(e.Variant.Params) == nil {
			continue
		}
		point, series := chart.At(a.place(e.Variant.Params[a.Name]), l.cost(e.Log)), &dropped
		if point.Unsolved = e.Censored; e.Measured() {
			series = &complete
		}
		series.Points = append(series.Points, point)
	}
	return []chart.Series{dropped, complete}
}

// pairFigure draws the planes through the best setting. Of more than ten, it keeps
// those with the largest interactions.
func (l *landscape) pairFigure(name string, s *shares) chart.Figure {
	const most = 10
	var pairs []interaction
	for i := range l.axes {
		for j := i + 1; j < len(l.axes); j++ {
			pairs = append(pairs, interaction{first: i, second: j})
		}
	}
	which := "each pair of parameters"
	if len(pairs) > most {
		if which = "the first ten pairs of parameters"; s != nil {
			pairs, which = s.pairs, "the ten pairs of parameters that interact most"
		}
		pairs = pairs[:most]
	}
	figure := chart.Figure{
		Name: name, Columns: columns(len(pairs)), Wide: len(pairs) > 1, Unsolved: "a run did not finish",
		Caption: fmt.Sprintf("%s: %s over %s, with the others as in the best setting.", l.title, l.quantity(), which),
	}
	label := l.metric.Title()
	if l.found != nil {
		label, figure.Unsolved = label+" (model)", "above every measured cost"
		figure.Caption += " The colours are the model's, not measurements."
		if len(l.found.Refused) > 0 {
			figure.Caption += " Cells nearest to a setting outside the theorems are blank."
		}
	}
	for _, pair := range pairs {
		x, y := l.axes[pair.first], l.axes[pair.second]
		figure.Panels = append(figure.Panels, chart.Panel{X: figures.NameAxis(x.Axis), Y: figures.NameAxis(y.Axis), Heat: &chart.Heat{Label: label, Cells: l.plane(x, y)}})
	}
	return figure
}

func (l *landscape) plane(x, y axis) (cells []chart.HeatCell) {
	bestColumn, bestRow := x.nearest(l.best.Variant.Params[x.Name]), y.nearest(l.best.Variant.Params[y.Name])
	for column, u := range x.Values {
		for row, v := range y.Values {
			set := l.throughBest(param.Set{x.Name: u, y.Name: v})
			if h := l.drawn(set); !math.IsNaN(h.log) {
				cells = append(cells, chart.HeatCell{
					Column: column, Row: row, Value: l.cost(h.log), Unsolved: h.censored, Best: column == bestColumn && row == bestRow,
					Reference: l.reference != nil && l.key(set) == l.key(l.reference.Variant.Params),
				})
			}
		}
	}
	return cells
}

// nearest returns the position of the axis's value that is closest to v.
func (a axis) nearest(v param.Value) int {
	i, found := slices.BinarySearchFunc(a.Values, v, param.Value.Compare)
	if found || i == 0 || i == len(a.Values) {
		return min(i, len(a.Values)-1)
	}
	low, high := a.Values[i-1].Number, a.Values[i].Number
	middle := (low + high) / 2
	if a.log {
		middle = math.Sqrt(low * high)
	}
	if v.Number < middle {
		return i - 1
	}
	return i
}
