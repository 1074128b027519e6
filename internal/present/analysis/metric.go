package analysis

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
)

// Metric is a measure that runs are ranked by.
type Metric string

// The metrics of the paper's table.
const (
	Iterations   Metric = measure.Iterations
	MatrixPasses Metric = measure.MatrixPasses
	CPUSeconds   Metric = measure.CPUSeconds
)

func (m Metric) definition() measure.Definition {
	d, _ := measure.Define(string(m))
	return d
}

// Title names a metric of the harness in a heading. [Scale] has that of a family's.
func (m Metric) Title() string { return m.definition().Title }

// IsCost reports whether the metric is one of work or time, which a limit can cap.
func (m Metric) IsCost() bool { return m.definition().IsCost() }

// IsTime reports whether the metric varies from one timing to the next.
func (m Metric) IsTime() bool { return m.definition().Kind == measure.Time }

// Of returns a run's value; NaN if the run is missing or did not report it, or for a
// time if the run shared its products. The objective gap needs a record of a [Study].
func (m Metric) Of(r *record.Record) float64 {
	if r == nil || r.Shared && m.IsTime() {
		return math.NaN()
	}
	if value := r.Of(string(m)); value != 0 || !MayBeUncounted(string(m)) {
		return value
	}
	return math.NaN()
}

// MayBeUncounted reports whether a count is the method's to make, so that its zero may mean
// that none was made. See [Counts].
func MayBeUncounted(name string) bool {
	return slices.Contains([]string{measure.Iterations, measure.OuterIterations, measure.MatrixPasses, measure.CappedSubproblems, measure.StalledSubproblems}, name)
}

// Shift is added to values before a geometric mean, so that trivial runs do not rule it.
// It is zero for a metric whose mean is arithmetic.
func (m Metric) Shift() float64 {
	return map[measure.Kind]float64{measure.Time: 0.001, measure.Work: 10, measure.Error: 1e-16}[m.definition().Kind]
}

// Scale is how a metric is averaged: as losses, of which less is better.
type Scale struct {
	measure.Definition
	// Shift is that of a geometric mean, and zero for an arithmetic one.
	Shift float64
}

// Loss returns the loss of a value.
func (s Scale) Loss(value float64) float64 {
	switch {
	case s.Shift > 0:
		return math.Log1p(value / s.Shift) // a form in which a cost of zero stays zero
	case s.Higher:
		return -value
	}
	return value
}

// Value undoes [Scale.Loss].
func (s Scale) Value(loss float64) float64 {
	if s.Shift > 0 {
		return s.Shift * math.Expm1(loss)
	}
	return s.Loss(loss)
}

// Scale returns that of the study's metric.
func (s *Study) Scale() Scale { return Scale{s.Definition(string(s.Metric)), s.Metric.Shift()} }

// Definition returns that of a measure, which may be a family's or a method's own.
func (s *Study) Definition(name string) measure.Definition {
	if i := slices.IndexFunc(s.Own, func(d measure.Definition) bool { return d.Name == name }); i >= 0 {
		return s.Own[i]
	}
	return Metric(name).definition()
}

// ownMeasures returns those that the families declare, then those that the methods note, and
// then any that are expected but in no record.
func ownMeasures(records []*record.Record, expected []measure.Definition) (own []measure.Definition) {
	seen, noted := map[string]bool{}, map[string]bool{}
	add := func(definitions ...measure.Definition) {
		for _, d := range definitions {
			if d.Title = cmp.Or(d.Title, d.Name); !seen[d.Name] {
				seen[d.Name], own = true, append(own, d)
			}
		}
	}
	for _, d := range measure.Standard {
		seen[d.Name] = true
	}
	for _, r := range records {
		if r == nil {
			continue
		}
		add(r.Declared...)
		for name := range r.Measures {
			if !seen[name] {
				noted[name] = true
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(noted)) {
		add(measure.Definition{Name: name})
	}
	add(expected...)
	return own
}

// HasBudget reports whether some runs end at a budget, so that their costs rank nothing.
func (s *Study) HasBudget() bool {
	for _, c := range s.Cases {
		if c.Budget != (conic.Budget{}) {
			return true
		}
	}
	return false
}
