package search

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
)

// Metric is what a search optimises, as a mean over instances. Only a cost can be capped.
type Metric struct {
	measure.Definition
	// Of is NaN for a run that does not report the measure.
	Of func(*record.Record) float64
	// Counts reports whether a run ended so that its value is a result.
	Counts func(*record.Record) bool
	// Shift is added to values before a geometric mean. Zero asks for an arithmetic mean.
	Shift float64
}

// Score returns a value on the scale that means are taken on, where less is better.
func (m Metric) Score(value float64) float64 {
	if m.Shift > 0 {
		value = math.Log(max(value, 0) + m.Shift)
	}
	if m.Higher {
		return -value
	}
	return value
}

// Value is the inverse of Score.
func (m Metric) Value(score float64) float64 {
	if m.Higher {
		score = -score
	}
	if m.Shift > 0 {
		return max(math.Exp(score)-m.Shift, 0)
	}
	return score + 0 // not −0
}

// Scored reports whether a run has a result. A cost that it does not report counts as none spent.
func (m Metric) Scored(r *record.Record) bool {
	v := m.Of(r)
	return m.Counts(r) && (m.IsCost() || !math.IsNaN(v) && !math.IsInf(v, 0))
}

// Covers reports whether a run's instance has a part in a mean: its method supports it, and its family has the measure.
func (m Metric) Covers(r *record.Record) bool {
	return r.Status != conic.Unsupported && (m.IsCost() || !m.Counts(r) || !math.IsNaN(m.Of(r)))
}

// Bounded reports whether a limit ended a run, so that its cost is a lower bound.
func (m Metric) Bounded(r *record.Record) bool { return m.IsCost() && !m.Counts(r) && Capped(r) }

// score is that of a run's value, however the run ended.
func (m Metric) score(r *record.Record) float64 {
	if v := m.Of(r); !math.IsNaN(v) && !math.IsInf(v, 0) {
		return m.Score(v)
	}
	return m.Score(0)
}

// price is what a run adds to the cost of a search: its metric if that is a cost, or else one.
func (m Metric) price(r *record.Record) float64 {
	if !m.IsCost() {
		return 1
	}
	if cost := m.Of(r); cost > 0 {
		return cost
	}
	return 0
}
