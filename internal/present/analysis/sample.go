package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Sample is a cost over runs. A run without an answer ranks above all that have one,
// so that a quick failure cannot lower a quantile.
type Sample struct {
	// Values are in increasing order. The first Exact are measured, and the others
	// are lower bounds.
	Values []float64
	Exact  int

	mean, deviation float64
}

// NewSample orders measured values and lower bounds, which may be NaN if unknown.
// It is empty if nothing at all is known.
func NewSample(exact, bounds []float64) Sample {
	values := slices.Concat(exact, bounds)
	for i := len(exact); i < len(values); i++ {
		values[i] = orZero(values[i])
	}
	mean, deviation := stat.MeanStdDev(values, nil) // before any bound is raised to its rank
	slices.Sort(values[:len(exact)])
	slices.Sort(values[len(exact):])
	for i := 1; i < len(values); i++ {
		values[i] = max(values[i], values[i-1])
	}
	if len(values) == 0 || len(exact) == 0 && values[len(values)-1] == 0 {
		return Sample{}
	}
	return Sample{values, len(exact), mean, deviation}
}

// Quantile interpolates linearly between the values, and says whether a lower bound
// entered. It is NaN for an empty sample.
func (s Sample) Quantile(p float64) (value float64, isBound bool) {
	if len(s.Values) == 0 {
		return math.NaN(), false
	}
	at := p * float64(len(s.Values)-1)
	below, above := int(at), int(math.Ceil(at))
	if value = s.Values[below]; value != s.Values[above] {
		share := at - float64(below)
		value = float64((1-share)*value) + float64(share*s.Values[above])
	}
	return value, above >= s.Exact
}

// Spread is a cost over seeds.
type Spread struct {
	Median, Low, High float64
	// MedianIsBound, LowIsBound and HighIsBound say that a run without an answer
	// stands there, so the true value is larger.
	MedianIsBound, LowIsBound, HighIsBound bool
}

// Spread returns the median, the least and the greatest.
func (s Sample) Spread() Spread { return s.Between(0, 1) }

// Between returns the median and two quantiles around it.
func (s Sample) Between(low, high float64) (spread Spread) {
	spread.Median, spread.MedianIsBound = s.Quantile(0.5)
	spread.Low, spread.LowIsBound = s.Quantile(low)
	spread.High, spread.HighIsBound = s.Quantile(high)
	return spread
}

// Deviation is the sample standard deviation, with n − 1. It is NaN of one value, and
// if any is only a lower bound.
func (s Sample) Deviation() float64 {
	if len(s.Values) < 2 || s.Exact < len(s.Values) {
		return math.NaN()
	}
	return s.deviation
}

// Describe returns the statistic "mean", or else the median, as the Median of the spread
// "range", "quartiles", "sd" or "none". A mean that holds a lower bound is one too.
func (s Sample) Describe(statistic, spread string) Spread {
	d := s.Spread()
	if spread == "quartiles" {
		d = s.Between(0.25, 0.75)
	}
	if statistic == "mean" && len(s.Values) > 0 {
		d.Median, d.MedianIsBound = s.mean, s.Exact < len(s.Values)
	}
	if reach := orZero(s.Deviation()); spread == "sd" {
		d.Low, d.High = d.Median-reach, d.Median+reach
	} else if spread == "none" {
		d.Low, d.High = d.Median, d.Median
	}
	return d
}

// Spread summarises the cost of an answer over the seeds that are done, so a spent budget is a
// lower bound. Its fields are NaN if no run reported the metric.
func (c Cell) Spread(metric Metric) Spread {
	var answered, others []float64
	for _, r := range c {
		switch cost := metric.Of(r); {
		case r == nil, metric.IsTime() && r.Shared:
		case !r.Answered():
			others = append(others, cost)
		case !math.IsNaN(cost):
			answered = append(answered, cost)
		}
	}
	return NewSample(answered, others).Spread()
}

func orZero(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return v
}
