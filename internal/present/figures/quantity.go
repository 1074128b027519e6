package figures

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"

	"ialbench/conic"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/views"
)

// A quantity is a variable, or its ratio to the same of each run's baseline.
type quantity struct {
	*views.Variable
	baselines views.Baselines
}

// of returns a run's value, or NaN. That of an unsolved run is what it spent, never a penalty.
func (m quantity) of(r *views.Run) float64 {
	if m.baselines == nil {
		return m.Number(r)
	}
	return m.baselines.Ratio(m.Variable).Number(r)
}

// lack says why a run has no part in a statistic, if it has none. An unsolved run without
// a cost has a part: it ranks above all others.
func (m quantity) lack(r *views.Run) string {
	switch {
	case m.Time && r.Record.Shared:
		return views.SharedTimes
	case !m.Cost && r.Record.Overspent():
		return "the budget was overspent"
	case math.IsNaN(m.Number(r)) && (r.EndedWell() || !m.Cost):
		return "there is no value of " + inSentence(m.Variable)
	case m.baselines == nil:
		return ""
	}
	return m.baselines.Lack(m.Variable, r)
}

// bounds reports whether a run was cut short, so that what it spent bounds its cost from below.
func (m quantity) bounds(r *views.Run) bool {
	return (r.Record.Status == conic.IterationLimit || r.Record.Status == conic.TimeLimit) && m.of(r) > 0
}

// usable returns the runs that have a part in the measure, and names the others.
func (s *sheet) usable(v views.View, m quantity, name string) views.View {
	lacks := map[string]int{}
	kept := v.Filter(func(r *views.Run) bool {
		lacks[m.lack(r)]++
		return m.lack(r) == ""
	})
	s.leaveOutRunsBy(lacks, len(v.Runs), name)
	return kept
}

// whyUnsolved is the reason for leaving out runs of which none is solved.
func whyUnsolved(v views.View) string {
	var statuses []string
	for _, status := range v.Values("status") {
		statuses = append(statuses, strings.ReplaceAll(status.Text, "_", " "))
	}
	if v.Count((*views.Run).Contradicts) > 0 {
		return "no run is solved in agreement with the given answer"
	}
	return "no run is solved (" + views.List(statuses, "or") + ")"
}

// summarize returns the figure's statistic of the usable runs, as the Y of a point. If not
// all are solved, the point is hollow where its value is measured or a true lower bound,
// and otherwise has no value.
func (s *sheet) summarize(v views.View, m quantity) chart.Point {
	var exact, bounds []float64
	cutShort := true
	for _, r := range v.Runs {
		if m.Cost && !r.EndedWell() {
			bounds, cutShort = append(bounds, m.of(r)), cutShort && m.bounds(r)
		} else {
			exact = append(exact, m.of(r))
		}
	}
	sample := analysis.NewSample(exact, bounds)
	spread, quartiles := sample.Describe(s.Statistic, s.Spread), sample.Between(0.25, 0.75)
	if s.Statistic == "geomean" {
		spread = geometricMean(v, m, s.Spread)
		spread.MedianIsBound = bounds != nil
		s.say("Where a value is negative there is no geometric mean, and nothing is drawn.", bounds == nil && math.IsNaN(spread.Median))
	}
	point := chart.Point{Y: spread.Median, Low: spread.Low, High: spread.High, Quartiles: [2]float64{quartiles.Low, quartiles.High}}
	point.Unsolved = v.Count((*views.Run).EndedWell) < len(v.Runs)
	if spread.MedianIsBound && (!cutShort || exact == nil && s.Kind != "scatter") {
		point.Y = math.NaN()
	}
	if s.Spread == "none" || math.IsNaN(point.Y) || math.IsNaN(point.Low) {
		point.Low, point.High = point.Y, point.Y
	}
	if bounds != nil && s.Kind != "heatmap" {
		s.say("A hollow mark includes unsolved runs at what they had spent, so its true cost may be higher.", !math.IsNaN(point.Y))
		s.say("A cross above the frame stands for unsolved runs, which give no value.", math.IsNaN(point.Y))
	}
	return point
}

// geometricMean has in Median the shifted mean of all runs, and around it quantiles of the
// means of single seeds.
func geometricMean(v views.View, m quantity, between string) analysis.Spread {
	shift := 0.0
	if m.Cost && m.baselines == nil {
		shift = m.Shift()
	}
	mean := func(values []float64) float64 { return stat.GeometricMean(values, nil) - shift }
	var all, means []float64
	var seeds analysis.BySeed
	for _, r := range v.Runs {
		value := m.of(r) + shift
		all = append(all, value)
		seeds.Add(r.Case, r.Seed, value)
	}
	for _, values := range seeds.Samples() {
		means = append(means, mean(values))
	}
	spread := analysis.NewSample(means, nil).Describe("median", between)
	if spread.Median = mean(all); len(means) < 2 {
		spread.Low, spread.High = spread.Median, spread.Median
	}
	return spread
}
