package views

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// noise is the share by which a run's slowest timing exceeds its fastest.
func noise(r *record.Record) float64 {
	times := r.Times(measure.CPUSeconds)
	return onlyIf(len(times) > 1 && times[0] > 0, record.Round(times[len(times)-1]/times[0]-1, 3))
}

// Noise returns the factors by which a further timing might make a statistic of the runs
// smaller and larger. They are 1 for a variable that is no time.
//
// A run's range is that of its n timings, widened each way by 2^(1/2n) for what so few may
// have missed. Fresh runs of one experiment differ by a factor of up to two, and that is the
// lead which a single timing needs.
func (v View) Noise(x *Variable) (down, up float64) {
	count := 0.0
	for _, r := range v.Runs {
		if !x.Time || r.Record == nil || !(r.Record.Of(x.Measure) > 0) {
			continue
		}
		times, middle := r.Record.Times(x.Measure), r.Record.Of(x.Measure)
		margin := math.Ln2 / float64(2*len(times))
		down += math.Log(times[0]/middle) - margin
		up += math.Log(times[len(times)-1]/middle) + margin
		count++
	}
	return math.Exp(down / max(1, count)), math.Exp(up / max(1, count))
}

// Leads reports whether these runs, whose figure is better than the rival's by some factor, are
// so beyond noise. That of a time is in its timings. A measure of quality must pass a paired
// t-test over the instances, if there are several.
func (v View) Leads(rival View, x *Variable, factor float64) bool {
	if x.Cost {
		_, up := v.Noise(x)
		down, _ := rival.Noise(x)
		return !x.Time || factor*down > up
	}
	scale := analysis.Scale{Definition: measure.Definition{Higher: x.Higher}, Shift: analysis.Metric(x.Measure).Shift()}
	ours, theirs := v.losses(x, scale), rival.losses(x, scale)
	var gains []float64
	for instance, loss := range ours {
		if other, has := theirs[instance]; has {
			gains = append(gains, other-loss)
		}
	}
	slices.Sort(gains) // so that their sum does not depend on the map's order
	if len(gains) < 2 {
		return len(gains) == 0 || gains[0] > 0
	}
	mean, margin := analysis.MeanAndMargin(gains)
	return mean > margin
}

// losses returns the mean loss on each instance, of the runs that kept to their budget.
func (v View) losses(x *Variable, scale analysis.Scale) map[plan.Instance]float64 {
	means, counts := map[plan.Instance]float64{}, map[plan.Instance]float64{}
	for _, r := range v.Runs {
		if value := x.Number(r); !math.IsNaN(value) && !r.Overspent() {
			counts[r.Instance()]++
			means[r.Instance()] += (scale.Loss(value) - means[r.Instance()]) / counts[r.Instance()]
		}
	}
	return means
}

// timingStatement says how often the runs were timed, and how much their timings differ.
func (v View) timingStatement() string {
	repeated := v.Filter(func(r *Run) bool { return r.Record != nil && !math.IsNaN(noise(r.Record)) })
	if len(repeated.Runs) == 0 {
		return "Each time rests on a single timing."
	}
	var noises, counts []float64
	for _, r := range repeated.Runs {
		noises, counts = append(noises, noise(r.Record)), append(counts, float64(len(r.Record.Timings)))
	}
	slices.Sort(noises)
	count := fmt.Sprint(slices.Min(counts))
	if most := slices.Max(counts); most > slices.Min(counts) {
		count += fmt.Sprint(" to ", most)
	}
	statement := fmt.Sprintf("A run's time is the median of %s timings, whose slowest exceeds the fastest by typically %.0f%% and at most %.0f%%",
		count, 100*noises[len(noises)/2], 100*noises[len(noises)-1])
	if once := v.Count(func(r *Run) bool { return r.EndedWell() && len(r.Record.Timings) < 2 }); once > 0 {
		statement += fmt.Sprintf("; %d solved runs were timed once", once)
	}
	return statement + "."
}
