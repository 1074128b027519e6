package figures

import (
	"math"
	"slices"
	"sort"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/views"
)

// The variables of a trace. The residual is the larger of the two.
var (
	clocks = []string{"iterations", "cpu_seconds"}
	traced = []string{"primal_residual", "dual_residual", "residual", views.ObjectiveGap}
)

// convergence draws the median trace of each series, in a band.
func (s *sheet) convergence(f frame) chart.Panel {
	panel := chart.Panel{X: chart.Axis{Label: f.x.Title, Log: true}, Y: chart.Axis{Label: f.y.Title, Log: true}}
	if f.y.Name == "residual" {
		panel.Y.Label = "Larger residual"
	}
	for _, l := range s.lines(f.View, chart.Trail) {
		var trails [][]chart.Point
		lacks := map[string]int{}
		var reasons []string
		for _, r := range l.Runs {
			points, lack := trail(r, f.x, f.y.Name)
			if lack == "" {
				trails = append(trails, points)
				s.say("The run that supplies $f^*$ is measured against its own end, which favours it.",
					f.y.Name == views.ObjectiveGap && r.Optimum().Source == views.BestKnown)
				s.say("The trace of "+f.Study.SweepOf(r.Variant).Title+" is self-reported.", r.Record.ReportedTrace)
			} else if lacks[lack]++; lacks[lack] == 1 {
				reasons = append(reasons, lack)
			}
		}
		for _, reason := range reasons {
			s.leaveOutRuns(reason, lacks[reason], len(l.Runs), s.name(l))
		}
		if trails != nil {
			l.Points = s.medianTrail(trails)
			l.Points[len(l.Points)-1].Unsolved = l.Count((*views.Run).Solved) < len(l.Runs)
			panel.Series = append(panel.Series, l.Series)
		}
	}
	if tolerances := f.Values("epsilon"); f.y.Name != views.ObjectiveGap && len(tolerances) == 1 {
		panel.Rules = []chart.Rule{{Value: tolerances[0].Number, Label: symbol("ε")}}
	}
	return panel
}

// trail returns a run's trace at increasing positive x, or why it has none.
func trail(r *views.Run, x *views.Variable, y string) (points []chart.Point, lack string) {
	trace := r.Record.Trace
	switch {
	case len(trace.Iterations) == 0:
		return nil, "there is no trace"
	case x.Time && r.Record.Shared:
		return nil, views.SharedTimes
	case y == views.ObjectiveGap && trace.Objective == nil:
		return nil, "the gap needs a trace of the objective"
	case y == views.ObjectiveGap && r.Optimum().Source == views.NoOptimum:
		return nil, "no optimum is known for the gap"
	}
	for i, iterations := range trace.Iterations {
		at, value := float64(iterations), float64(trace.Primal[i])
		if x.Time {
			at = float64(trace.CPUSeconds[i])
		}
		switch y {
		case "dual_residual":
			value = float64(trace.Dual[i])
		case "residual":
			value = max(value, float64(trace.Dual[i]))
		case views.ObjectiveGap:
			value = r.Optimum().Gap(float64(trace.Objective[i]))
		}
		if !(at > 0) || math.IsNaN(value) || math.IsInf(value, 0) {
			continue
		}
		for len(points) > 0 && points[len(points)-1].X >= at { // a coarse clock gives several samples one time
			points = points[:len(points)-1]
		}
		points = append(points, chart.At(at, value))
	}
	if points == nil {
		return nil, "the trace has no " + map[bool]string{true: "times", false: "such values"}[x.Time]
	}
	return points, ""
}

// medianTrail runs from where all trails have begun to where more than half have ended. A run
// that has ended keeps its last value.
func (s *sheet) medianTrail(trails [][]chart.Point) (points []chart.Point) {
	const steps = 80
	if len(trails) == 1 {
		return trails[0]
	}
	start, ends := 0.0, make([]float64, len(trails))
	for i, t := range trails {
		start, ends[i] = max(start, t[0].X), t[len(t)-1].X
	}
	slices.Sort(ends)
	end := max(start, ends[len(ends)/2])
	for step := range steps + 1 {
		x, values := start*math.Pow(end/start, float64(step)/steps), make([]float64, len(trails))
		if step == steps {
			x = end
		} else if start == end {
			continue
		}
		for i, t := range trails {
			values[i] = valueAt(t, x)
		}
		spread := analysis.NewSample(values, nil).Describe(s.Statistic, s.Spread)
		points = append(points, chart.Point{X: x, Y: spread.Median, Low: spread.Low, High: spread.High})
	}
	return points
}

// valueAt follows the straight line between two samples on logarithmic axes.
func valueAt(trail []chart.Point, x float64) float64 {
	next := sort.Search(len(trail), func(i int) bool { return trail[i].X > x })
	a := trail[max(next, 1)-1]
	if next == 0 || next == len(trail) || a.Y <= 0 || trail[next].Y <= 0 {
		return a.Y
	}
	b := trail[next]
	return a.Y * math.Pow(b.Y/a.Y, math.Log(x/a.X)/math.Log(b.X/a.X))
}
