package sweep

import (
	"fmt"
	"slices"

	"ialbench/internal/param"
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
		if add(0, a.Symbol(), s.alone[i]); s.intervals != nil {
			point := &bars[0].Points[len(bars[0].Points)-1]
			point.Left, point.Right = 100*s.intervals[i][0], 100*s.intervals[i][1]
		}
	}
	caption := fmt.Sprintf("%s: each parameter's share of the variance of %s", l.title, l.scoreName())
	if panel.Series = bars; s.intervals == nil {
		return chart.Figure{Name: name, Panels: []chart.Panel{panel}, Caption: caption + ", and the largest interactions."}
	}
	panel.Series = bars[:1]
	return chart.Figure{Name: name, Panels: []chart.Panel{panel}, Legend: "none", Caption: caption + ", with a 95% interval. " + l.shareNotes(s)[0]}
}

// columns lays panels out three across, but four as a square.
func columns(panels int) int {
	if panels == 4 {
		return 2
	}
	return min(panels, 3)
}

// place returns where a value lies in a slice: at itself, or on an even axis at its position.
func (a axis) place(v param.Value) float64 {
	if a.even {
		return float64(slices.Index(a.Values, v))
	}
	return v.Number
}

// logarithmic reports whether a surface is drawn on a logarithmic scale, which has no place for zero.
func (l *landscape) logarithmic(s surface) bool {
	for _, h := range s.heights {
		if l.metric.Value(h.score) <= 0 {
			return false
		}
	}
	return l.metric.Shift > 0
}

func (l *landscape) sliceFigure(name string) chart.Figure {
	figure := chart.Figure{
		Name: name, Columns: columns(len(l.axes)), Wide: len(l.axes) > 1, ShareY: true, Unsolved: "a run did not finish",
		Caption: fmt.Sprintf("%s: %s against each parameter, with the others as in the best setting. A hollow point is a lower bound.", l.title, l.quantity()),
	}
	if l.found != nil {
		figure.Caption += " " + l.measuredNote(l.slices)
	}
	for _, a := range l.slices.axes {
		panel := chart.Panel{
			X: figures.ValueAxis(a.Axis), Y: chart.Axis{Label: l.metric.Title, Log: l.logarithmic(l.slices)}, Series: []chart.Series{l.slice(a)},
			Rules: []chart.Rule{{Value: l.metric.Value(l.threshold(l.slices)), Label: l.nearLabel()}},
		}
		if panel.X.Log = a.log; a.even {
			panel.X = figures.NameAxis(a.Axis)
		}
		figure.Panels = append(figure.Panels, panel)
	}
	return figure
}

func (l *landscape) nearLabel() string {
	if l.metric.Higher {
		return fmt.Sprintf("best / %g", nearBest)
	}
	return fmt.Sprintf("%g × best", nearBest)
}

// plain keeps a style's colour, with round markers and a solid line.
func plain(style chart.Style) chart.Style {
	const circle, solid = 1, 1
	style.Marker, style.Dash = circle, solid
	return style
}

func (l *landscape) slice(a axis) chart.Series {
	series := chart.Series{Style: plain(chart.NthStyle(0)), Kind: chart.Curve}
	if !a.Numeric() {
		series.Kind = chart.Markers
	}
	for _, value := range a.Values {
		h := l.at(l.slices, param.Set{a.Name: value})
		point := chart.At(a.place(value), l.metric.Value(h.score)) // the line breaks at a blank
		point.Unsolved = h.censored
		series.Points = append(series.Points, point)
	}
	return series
}

// pairFigure draws the planes through the best setting. Of more than ten, it keeps
// those with the largest interactions.
func (l *landscape) pairFigure(name string, s *shares) chart.Figure {
	const most = 10
	var pairs []interaction
	axes := l.planes.axes
	for i := range axes {
		for j := i + 1; j < len(axes); j++ {
			pairs = append(pairs, interaction{first: i, second: j})
		}
	}
	which := "each pair of parameters"
	if len(axes) < len(l.axes) {
		which = "each pair of the parameters with the steepest slices"
	} else if len(pairs) > most {
		if which = "the first ten pairs of parameters"; s != nil {
			pairs, which = s.pairs, "the ten pairs of parameters that interact most"
		}
		pairs = pairs[:most]
	}
	figure := chart.Figure{
		Name: name, Columns: columns(len(pairs)), Wide: len(pairs) > 1, Unsolved: "a run did not finish",
		Caption: fmt.Sprintf("%s: %s over %s, with the others as in the best setting.", l.title, l.quantity(), which),
	}
	if l.found != nil {
		figure.Caption += " The star is the winner. " + l.measuredNote(l.planes)
	}
	for _, pair := range pairs {
		x, y := axes[pair.first], axes[pair.second]
		heat := &chart.Heat{Label: l.metric.Title, Cells: l.plane(x, y), Linear: !l.logarithmic(l.planes)}
		figure.Panels = append(figure.Panels, chart.Panel{X: figures.NameAxis(x.Axis), Y: figures.NameAxis(y.Axis), Heat: heat})
	}
	return figure
}

func (l *landscape) plane(x, y axis) (cells []chart.HeatCell) {
	for column, u := range x.Values {
		for row, v := range y.Values {
			changes := param.Set{x.Name: u, y.Name: v}
			if h, key := l.at(l.planes, changes), l.key(l.throughBest(changes)); !h.isBlank() {
				cells = append(cells, chart.HeatCell{
					Column: column, Row: row, Value: l.metric.Value(h.score), Unsolved: h.censored, Best: key == l.key(l.best.Variant.Params),
					Reference: l.reference != nil && key == l.key(l.reference.Variant.Params),
				})
			}
		}
	}
	return cells
}
