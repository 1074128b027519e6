package figures

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/typography"
)

// heatMaps draws the plane of the first two numbers that a method sweeps, once for
// each setting of any other parameters.
func (d drawer) heatMaps() (figures []chart.Figure) {
	const mostMaps = 12
	scores := d.scoresByVariant(d.Cases)
	for _, sweep := range d.Sweeps {
		swept := numeric(sweep.Axes)
		if len(swept) < 2 {
			continue
		}
		for _, plane := range slicesOf(sweep, scores, swept[0].Name, swept[1].Name) {
			if len(figures) < mostMaps {
				figures = append(figures, d.heatMap(sweep, plane, swept[0], swept[1]))
			}
		}
	}
	return figures
}

func (d drawer) heatMap(sweep *analysis.Sweep, plane slice, x, y analysis.Axis) chart.Figure {
	panel := chart.Panel{Title: plane.name, X: nameAxis(x), Y: nameAxis(y), Heat: &chart.Heat{Label: d.Metric.Title()}}
	for _, score := range plane.scores {
		column, _ := slices.BinarySearchFunc(x.Values, score.Variant.Params[x.Name], param.Value.Compare)
		row, _ := slices.BinarySearchFunc(y.Values, score.Variant.Params[y.Name], param.Value.Compare)
		panel.Heat.Cells = append(panel.Heat.Cells, chart.HeatCell{
			Column: column, Row: row, Value: score.Mean, Unsolved: score.Answered < score.Runs, Reference: analysis.IsDefault(score.Variant, sweep.Axes),
		})
	}
	if x.Name == "alpha" && y.Name == "beta" {
		panel.Series = []chart.Series{boundary(x, y)}
	}
	return chart.Figure{
		Name:    fmt.Sprintf("heatmap-%s-%s-%s", sweep.Variants[0].Method.Name, x.Name, y.Name),
		Caption: fmt.Sprintf("%s of %s: the %s.", d.Metric.Title(), plane.name, scoreCaption),
		Panels:  []chart.Panel{panel},
	}
}

// boundary is the line αβ = 1, in the positions of the cells.
func boundary(alpha, beta analysis.Axis) chart.Series {
	const steps = 20 // for each cell
	line := chart.Series{Label: "αβ = 1", Style: chart.GuideStyle(0).Shade(1), Kind: chart.Guide}
	last := len(beta.Values) - 1
	for step := -steps / 2; step <= steps*len(alpha.Values)-steps/2; step++ {
		column := float64(step) / steps
		i := min(max(int(column), 0), len(alpha.Values)-2)
		b := 1 / (alpha.Values[i].Number + (column-float64(i))*(alpha.Values[i+1].Number-alpha.Values[i].Number))
		j, _ := slices.BinarySearchFunc(beta.Values[1:last], param.Number(b), param.Value.Compare)
		if row := float64(j) + (b-beta.Values[j].Number)/(beta.Values[j+1].Number-beta.Values[j].Number); row >= -0.5 && row <= float64(last)+0.5 {
			line.Points = append(line.Points, chart.At(column, row))
		}
	}
	return line
}

// nameAxis gives each value a position of its own, and writes powers of ten as such.
func nameAxis(axis analysis.Axis) chart.Axis {
	out, powers := chart.Axis{Label: analysis.Symbol(axis.Name)}, []string{}
	for _, value := range axis.Values {
		out.Names = append(out.Names, analysis.Show(value))
		if exponent := int(math.Round(math.Log10(max(value.Number, 1e-300)))); math.Pow10(exponent) == value.Number {
			powers = append(powers, "10"+typography.Raise(exponent))
		}
	}
	if len(powers) == len(out.Names) {
		out.Names = powers
	}
	return out
}
