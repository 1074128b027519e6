package figures

import (
	"fmt"
	"slices"

	"ialbench/internal/present/chart"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// convergence draws both residuals against iterations and against time, on the first
// seed of one row.
func (d drawer) convergence() []chart.Figure {
	c := d.Cases[min(d.Spec.Figures.Instance, len(d.Cases))-1]
	variants := slices.DeleteFunc(slices.Clone(d.Variants), func(v *plan.Variant) bool {
		r := d.Cell(c, v)[0]
		return r == nil || len(r.Trace.Iterations) == 0
	})
	if len(variants) == 0 {
		return nil
	}
	caption := fmt.Sprintf("Residuals after outer iterations, on %s, first seed. One that is exactly zero is not drawn.", d.CaseName(c))
	if count := len(variants); count > mostSeries {
		const shown = 5
		for i := range shown {
			variants[i] = variants[i*(count-1)/(shown-1)]
		}
		variants, caption = variants[:shown], caption+fmt.Sprintf(" %d of the %d settings are shown.", shown, count)
	}
	figure := chart.Figure{Name: "convergence", Caption: caption, Columns: 2, Wide: true}
	for _, residual := range []string{"Feasibility", "Stationarity"} {
		for _, clock := range []string{"Iterations", "CPU seconds"} {
			var xs []float64
			series := d.seriesFor(variants, chart.Trail, func(_ int, v *plan.Variant) []chart.Point {
				points := trail(d.Cell(c, v)[0], residual == "Feasibility", clock == "Iterations")
				for _, point := range points {
					if point.X > 0 {
						xs = append(xs, point.X)
					}
				}
				return points
			})
			if xs != nil {
				target := []chart.Point{chart.At(slices.Min(xs), c.Epsilon), chart.At(slices.Max(xs), c.Epsilon)}
				series = append(series, chart.Series{Label: "ε", Style: chart.GuideStyle(0), Kind: chart.Guide, Points: target})
			}
			figure.Panels = append(figure.Panels, chart.Panel{X: chart.Axis{Label: clock, Log: true}, Y: chart.Axis{Label: residual, Log: true}, Series: series})
		}
	}
	return []chart.Figure{figure}
}

func trail(r *record.Record, primal, byIterations bool) []chart.Point {
	residuals, points := r.Trace.Dual, make([]chart.Point, len(r.Trace.Iterations))
	if primal {
		residuals = r.Trace.Primal
	}
	for i, iterations := range r.Trace.Iterations {
		if points[i] = chart.At(float64(r.Trace.CPUSeconds[i]), float64(residuals[i])); byIterations {
			points[i].X = float64(iterations)
		}
	}
	points[len(points)-1].Unsolved = !r.Answered()
	return points
}
