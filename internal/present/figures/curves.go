package figures

import (
	"cmp"
	"fmt"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/run/plan"
)

const scoreCaption = "shifted geometric mean over instances and seeds, with failures charged"

func numeric(axes []analysis.Axis) []analysis.Axis {
	return slices.DeleteFunc(slices.Clone(axes), func(a analysis.Axis) bool { return !a.Numeric() })
}

func without(axes []analysis.Axis, names ...string) []analysis.Axis {
	return slices.DeleteFunc(slices.Clone(axes), func(a analysis.Axis) bool { return slices.Contains(names, a.Name) })
}

func scorePoint(x float64, score analysis.Score) chart.Point {
	return chart.Point{X: x, Y: score.Mean, Low: score.Low, High: score.High, Unsolved: score.Answered < score.Runs}
}

// A slice is the scores of a sweep's variants that agree on all axes but some.
type slice struct {
	name   string
	scores []analysis.Score
}

func slicesOf(sweep *analysis.Sweep, scores map[*plan.Variant]analysis.Score, free ...string) (all []slice) {
	others, position := without(sweep.Axes, free...), map[string]int{}
	for _, v := range sweep.Variants {
		score, scored := scores[v]
		if !scored {
			continue
		}
		name := sweep.Title
		if len(others) > 0 {
			name += ", " + analysis.Setting(v.Params, others)
		}
		if position[name] == 0 {
			all = append(all, slice{name: name})
			position[name] = len(all)
		}
		all[position[name]-1].scores = append(all[position[name]-1].scores, score)
	}
	return all
}

func (d drawer) scoresByVariant(cases []*plan.Case) map[*plan.Variant]analysis.Score {
	scores := map[*plan.Variant]analysis.Score{}
	for _, score := range d.Scores(cases) {
		scores[score.Variant] = score
	}
	return scores
}

// curves draws the cost against each number that a method sweeps alone, and against
// the one number that tells the instances apart.
func (d drawer) curves() (figures []chart.Figure) {
	var order []string
	axes, lines, scores := map[string]analysis.Axis{}, map[string][]slice{}, d.scoresByVariant(d.Cases)
	for _, sweep := range d.Sweeps {
		if swept := numeric(sweep.Axes); len(swept) == 1 {
			name := swept[0].Name
			if axes[name].Name == "" {
				order, axes[name] = append(order, name), swept[0]
			}
			lines[name] = append(lines[name], slicesOf(sweep, scores, name)...)
		}
	}
	for _, name := range order {
		if len(lines[name]) > 0 {
			figures = append(figures, d.curve(axes[name], lines[name][:min(len(lines[name]), mostSeries)]))
		}
	}
	return append(figures, d.instanceCurve()...)
}

func (d drawer) curve(axis analysis.Axis, lines []slice) chart.Figure {
	firsts := make([]*plan.Variant, len(lines))
	for i, line := range lines {
		firsts[i] = line.scores[0].Variant
	}
	series := d.seriesFor(firsts, chart.Curve, func(i int, _ *plan.Variant) (points []chart.Point) {
		for _, score := range lines[i].scores {
			points = append(points, scorePoint(score.Variant.Params[axis.Name].Number, score))
		}
		slices.SortFunc(points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		return points
	})
	for i, line := range lines {
		series[i].Label = line.name
	}
	return d.curveFigure(axis, series)
}

func (d drawer) curveFigure(axis analysis.Axis, series []chart.Series) chart.Figure {
	return chart.Figure{
		Name: "curve-" + axis.Name, Unsolved: "failures charged",
		Caption: fmt.Sprintf("%s against %s: the %s. The band is the range over seeds.", d.Metric.Title(), analysis.Symbol(axis.Name), scoreCaption),
		Panels:  []chart.Panel{{X: valueAxis(axis), Y: costAxis(d.Metric), Series: series}},
	}
}

func (d drawer) instanceCurve() []chart.Figure {
	if len(d.CaseAxes) != 1 || len(numeric(d.CaseAxes)) != 1 || len(d.Variants) > mostSeries || d.Fits() != nil {
		return nil
	}
	axis, points := d.CaseAxes[0], map[*plan.Variant][]chart.Point{}
	cases := slices.Clone(d.Cases)
	value := func(c *plan.Case) float64 { return analysis.Describe(c)[axis.Name].Number }
	slices.SortFunc(cases, func(a, b *plan.Case) int { return cmp.Compare(value(a), value(b)) })
	for _, c := range cases {
		for _, score := range d.Scores([]*plan.Case{c}) {
			points[score.Variant] = append(points[score.Variant], scorePoint(value(c), score))
		}
	}
	series := d.seriesFor(d.Variants, chart.Curve, func(_ int, v *plan.Variant) []chart.Point { return points[v] })
	return []chart.Figure{d.curveFigure(axis, series)}
}
