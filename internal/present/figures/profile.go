package figures

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/views"
)

// The y of a profile.
const (
	shareSolved  = "share"  // within a factor of the best: Dolan and Moré's performance profile
	numberSolved = "solved" // within a cost
)

// profile draws each series on the instances that all of them can be compared on.
func (s *sheet) profile(f frame) chart.Panel {
	resolution := analysis.Floor(f.x.Whole)
	cost := quantity{Variable: f.x}
	var lines []line
	for _, l := range s.lines(f.View, chart.Trail) {
		solved := l.Count((*views.Run).Answered)
		if usable := s.usable(l.View, cost, s.name(l)); len(usable.Runs) > 0 && (solved == 0 || usable.Count((*views.Run).Answered) > 0) {
			l.View = usable
			lines = append(lines, l)
		}
	}
	compared := s.comparedInstances(lines)
	best := map[views.Task]float64{}
	for _, l := range lines {
		for _, r := range l.Runs {
			if least, seen := best[r.Task()]; r.Answered() && (!seen || cost.of(r) < least) {
				best[r.Task()] = max(cost.of(r), resolution)
			}
		}
	}
	relative := f.y.Name == shareSolved
	if relative && len(lines) == 1 {
		s.leaveOut("there is no other series to compare with", s.name(lines[0]))
		return chart.Panel{}
	}
	costs, totals := make([][]float64, len(lines)), make([]int, len(lines))
	start, end := math.Inf(1), 0.0
	for i, l := range lines {
		for _, r := range l.Runs {
			if !compared(r) {
				continue
			}
			if totals[i]++; !r.Answered() {
				continue
			}
			s.say("A count of 0 is taken as 1.", f.x.Whole && cost.of(r) == 0)
			value := max(cost.of(r), resolution)
			if relative {
				value /= best[r.Task()]
			}
			costs[i], start, end = append(costs[i], value), min(start, value/1.3), max(end, 1.3*value)
		}
	}
	if end == 0 {
		for _, l := range lines {
			s.leaveOut("no instance that can be compared is solved", s.name(l))
		}
		return chart.Panel{}
	}
	total := slices.Max(totals)
	panel := chart.Panel{X: chart.Axis{Label: f.x.Title, Log: true}, Y: chart.Axis{Label: "Instances solved", Include: []float64{0, float64(total)}, Whole: true}}
	if relative {
		start, end = 1, max(end, 2)
		panel.X.Label, panel.Y = f.x.Title+" over the best", chart.Axis{Label: "Share of instances", Include: []float64{0, 1}}
	} else if limits := f.Values("time_limit"); f.x.Time && len(limits) == 1 && limits[0].Number > 0 {
		end = max(end/1.3, limits[0].Number)
	}
	s.say(fmt.Sprintf("A run that is not solved, or not supported, stays among the %s and never counts as solved.", counted(total, "instance")), true)
	for i, l := range lines {
		unit := 1.0
		if relative {
			unit = float64(totals[i])
		}
		l.Points = staircase(costs[i], start, end, unit)
		panel.Series = append(panel.Series, l.Series)
	}
	return panel
}

// comparedInstances returns a test for the runs on instances that all methods have, and
// names the others. Series that differ in their instances keep theirs.
func (s *sheet) comparedInstances(lines []line) func(*views.Run) bool {
	methods, runs := map[string]bool{}, map[views.Task]int{}
	for _, l := range lines {
		methods[views.Label(slices.DeleteFunc(slices.Clone(l.Keys), func(k views.Key) bool { return !s.ofMethod(k.Name) }))] = true
		for _, r := range l.Runs {
			runs[r.Task()]++
		}
	}
	incomplete := 0
	for _, count := range runs {
		if count < len(methods) {
			incomplete++
		}
	}
	s.leaveOutCount("not every series has a run with a value on them", incomplete, "instance")
	return func(r *views.Run) bool { return runs[r.Task()] >= len(methods) }
}

// staircase rises by one unit at each cost.
func staircase(costs []float64, start, end, unit float64) []chart.Point {
	slices.Sort(costs)
	points := []chart.Point{chart.At(start, 0)}
	for k, cost := range costs {
		if last := len(points) - 1; cost == points[last].X {
			points[last] = chart.At(cost, float64(k+1)/unit)
		} else {
			points = append(points, chart.At(cost, float64(k)/unit), chart.At(cost, float64(k+1)/unit))
		}
	}
	return append(points, chart.At(end, float64(len(costs))/unit))
}
