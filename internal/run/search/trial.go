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

// Trial is a setting with its runs.
type Trial struct {
	Variant *plan.Variant
	// Records has the last run on each instance, or nil where there was none.
	Records []*record.Record
	// Spent is its part of the search's cost, with the runs that were cut short.
	Spent float64

	point []float64
	// handicap is how far its basin lies behind the best, which its first run's cap allows for.
	handicap float64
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

// MeanOn returns the mean score of the trial's runs on some instances. Unless it is exact, it
// is a lower bound that counts capped runs with their cost so far, or else NaN.
func (t *Trial) MeanOn(instances []int, metric Metric) (score float64, exact bool) {
	exact = true
	for _, i := range instances {
		r := t.Records[i]
		if r == nil || !metric.Scored(r) && !metric.Bounded(r) {
			return math.NaN(), false
		}
		score, exact = score+metric.score(r), exact && metric.Scored(r)
	}
	return score / float64(len(instances)), exact
}

// Mean is MeanOn all the instances.
func (t *Trial) Mean(metric Metric) (score float64, exact bool) {
	all := make([]int, len(t.Records))
	for i := range all {
		all[i] = i
	}
	return t.MeanOn(all, metric)
}

// Estimate is what a trial's runs say of its cost on all the instances.
type Estimate struct {
	*Trial
	// Score is the mean of its runs' scores. For a trial that left a race early, it
	// allows for how hard its instances were.
	Score float64
	// Censored says that a run did not finish, so that Score is a lower bound.
	Censored bool
}

// Measured reports whether the setting has a result on every instance.
func (e Estimate) Measured() bool { return !e.Censored && e.Runs() == len(e.Records) }

// Estimates goes with the trials, of which each has a run and one has all. A capped
// run counts with what it had cost by then. One that gave up would never have
// finished, and counts with the worst score on its instance.
func Estimates(trials []*Trial, metric Metric) []Estimate {
	instances := len(trials[0].Records)
	typical, highest := make([]float64, instances), slices.Repeat([]float64{math.Inf(-1)}, instances)
	for _, t := range trials {
		for i, r := range t.Records {
			if r != nil && (metric.IsCost() || metric.Scored(r)) {
				highest[i] = max(highest[i], metric.score(r))
			}
		}
	}
	counted := func(r *record.Record, i int) float64 {
		if metric.Scored(r) || metric.Bounded(r) || math.IsInf(highest[i], -1) {
			return metric.score(r)
		}
		return highest[i]
	}
	complete, overall := 0.0, 0.0
	for _, t := range trials {
		if t.Runs() < instances {
			continue
		}
		complete++
		for i, r := range t.Records {
			typical[i], overall = typical[i]+counted(r, i), overall+counted(r, i)/float64(instances)
		}
	}
	estimates := make([]Estimate, len(trials))
	for j, t := range trials {
		e, runs := Estimate{Trial: t}, float64(t.Runs())
		for i, r := range t.Records {
			if r == nil {
				continue
			}
			e.Score += (counted(r, i) - (typical[i]-overall)/complete) / runs
			e.Censored = e.Censored || !metric.Scored(r)
		}
		if e.Measured() {
			e.Score, _ = t.Mean(metric) // the same but for rounding, which would break ties
		}
		estimates[j] = e
	}
	return estimates
}

// model fits the trials that lie in the space, and is nil if there are none. It sees the logarithms
// of their ranks, since beside the scores of bad settings those of the good ones all look alike.
func (s Space) model(estimates []Estimate) *surrogate.Model {
	// A fit takes cubic time, so of many trials it keeps the first, which fill the
	// space, and the best.
	const first, most = 100, 300
	byValue := func(a, b surrogate.Observation) int { return cmp.Compare(a.Value, b.Value) }
	var data []surrogate.Observation
	for _, e := range estimates {
		if e.point != nil {
			data = append(data, surrogate.Observation{At: e.point, Value: e.Score, Weight: float64(e.Runs()), Censored: e.Censored})
		}
	}
	if len(data) == 0 {
		return nil
	}
	ranked := slices.SortedFunc(slices.Values(data), byValue)
	for i, o := range data {
		rank, _ := slices.BinarySearchFunc(ranked, o, byValue)
		data[i].Value = math.Log(float64(rank + len(estimates)/10 + 1))
	}
	if len(data) > most {
		slices.SortStableFunc(data[first:], byValue)
		data = data[:most]
	}
	unordered := make([]bool, len(s.Dimensions))
	for i, d := range s.Dimensions {
		unordered[i] = d.Unordered()
	}
	return surrogate.Fit(data, unordered)
}
