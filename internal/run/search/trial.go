package search

import (
	"cmp"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search/surrogate"
)

// Metric is the cost that is minimised, as a shifted geometric mean over instances.
type Metric interface {
	// Of is NaN for a run that does not report the cost.
	Of(*record.Record) float64
	Shift() float64
}

// Trial is a setting with its runs.
type Trial struct {
	Variant *plan.Variant
	// Records has the last run on each instance, or nil where there was none.
	Records []*record.Record
	// Spent sums the metric over all its runs, those that were cut short too.
	Spent float64

	point []float64
}

// Count returns how many of the trial's runs meet a condition.
func (t *Trial) Count(holds func(*record.Record) bool) (count int) {
	for _, r := range t.Records {
		if r != nil && holds(r) {
			count++
		}
	}
	return count
}

// Runs returns on how many instances the setting was run.
func (t *Trial) Runs() int { return t.Count(func(*record.Record) bool { return true }) }

// OutsideTheory reports whether a run broke a condition of the method's theorems.
func (t *Trial) OutsideTheory() bool {
	return t.Count(func(r *record.Record) bool { return len(r.OutsideTheory) > 0 }) > 0
}

// Capped reports whether a limit ended a run, so that its cost is a lower bound.
func Capped(r *record.Record) bool {
	return r.Status == conic.IterationLimit || r.Status == conic.TimeLimit
}

// spent is the log of what a run cost, however it ended.
func spent(metric Metric, r *record.Record) float64 {
	if cost := metric.Of(r); cost > 0 {
		return math.Log(cost + metric.Shift())
	}
	return math.Log(metric.Shift())
}

// Estimate is what a trial's runs say of its cost on all the instances.
type Estimate struct {
	*Trial
	// Log is the mean log of the shifted cost. For a trial that left a race early, it
	// allows for how hard its instances were.
	Log float64
	// Censored says that a run did not finish, so that Log is a lower bound.
	Censored bool
}

// Measured reports whether the setting solved every instance.
func (e Estimate) Measured() bool { return !e.Censored && e.Runs() == len(e.Records) }

// Estimates goes with the trials, of which each has a run and one has all. A capped
// run counts with what it had cost by then. One that gave up would never have
// finished, and counts with the highest cost on its instance.
func Estimates(trials []*Trial, metric Metric) []Estimate {
	instances := len(trials[0].Records)
	typical, highest := make([]float64, instances), slices.Repeat([]float64{math.Inf(-1)}, instances)
	complete, overall := 0.0, 0.0
	for _, t := range trials {
		whole := t.Runs() == instances
		if whole {
			complete++
		}
		for i, r := range t.Records {
			if r != nil {
				highest[i] = max(highest[i], spent(metric, r))
			}
			if whole {
				typical[i], overall = typical[i]+spent(metric, r), overall+spent(metric, r)/float64(instances)
			}
		}
	}
	estimates := make([]Estimate, len(trials))
	for j, t := range trials {
		e, runs := Estimate{Trial: t}, float64(t.Runs())
		for i, r := range t.Records {
			if r == nil {
				continue
			}
			cost := highest[i]
			if r.Answered() || Capped(r) {
				cost = spent(metric, r)
			}
			e.Log += (cost - (typical[i]-overall)/complete) / runs
			e.Censored = e.Censored || !r.Answered()
		}
		estimates[j] = e
	}
	return estimates
}

// Model fits the log cost over the space, to the trials that lie in it. It is nil if
// there are none.
func (s Space) Model(estimates []Estimate) *surrogate.Model {
	// A fit takes cubic time, so of many trials it keeps the first, which fill the
	// space, and the best.
	const first, most = 100, 300
	var data []surrogate.Observation
	for _, e := range estimates {
		if e.point != nil {
			data = append(data, surrogate.Observation{At: e.point, Value: e.Log, Weight: float64(e.Runs()), Censored: e.Censored})
		}
	}
	if len(data) == 0 {
		return nil
	}
	if len(data) > most {
		slices.SortStableFunc(data[first:], func(a, b surrogate.Observation) int { return cmp.Compare(a.Value, b.Value) })
		data = data[:most]
	}
	unordered := make([]bool, len(s.Dimensions))
	for i, d := range s.Dimensions {
		unordered[i] = d.Unordered()
	}
	return surrogate.Fit(data, unordered)
}
