// Package analysis turns an experiment's records into the statistics that its tables
// and figures show. It solves nothing.
package analysis

import (
	"context"
	"errors"
	"math"

	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/store"
)

// Study is a plan with the records that exist of it.
type Study struct {
	*plan.Plan
	Names
	// Metric is the cost that the experiment ranks by.
	Metric Metric
	// Records go with Plan.Runs; nil for a run that has none.
	Records []*record.Record

	cells   map[cellKey]Cell
	omitted map[Metric]map[*plan.Variant]string // as far as they are known
}

type cellKey struct {
	c *plan.Case
	v *plan.Variant
}

// Load reads a plan's records. A damaged one counts as missing, and one of an earlier
// revision of its method stands in for one that is missing.
func Load(ctx context.Context, p *plan.Plan, records *store.Store) (*Study, error) {
	loaded := make([]*record.Record, len(p.Runs))
	for i, run := range p.Runs {
		var err error
		if loaded[i], err = records.Shown(run); err != nil && !errors.Is(err, store.ErrDamaged) {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if loaded[i] != nil {
			key := run.Key() // its maps are equal, and mostly shared with other runs
			loaded[i].Key.Instance, loaded[i].Key.Params = key.Instance, key.Params
		}
	}
	return New(p, loaded), nil
}

// New pairs a plan with a record, or nil, for each of its runs.
func New(p *plan.Plan, records []*record.Record) *Study { return newNamed(p, records, NewNames(p)) }

func newNamed(p *plan.Plan, records []*record.Record, names Names) *Study {
	s := &Study{
		Plan: p, Names: names, Metric: Metric(p.Spec.Report.Metric), Records: records,
		cells: map[cellKey]Cell{}, omitted: map[Metric]map[*plan.Variant]string{},
	}
	for i, run := range p.Runs {
		key := cellKey{run.Case, run.Variant}
		s.cells[key] = records[i-len(s.cells[key]) : i+1]
	}
	return s
}

// Only returns the study of some variants on some cases, which keep their names.
func (s *Study) Only(cases []*plan.Case, variants []*plan.Variant) *Study {
	keptCases, keptVariants := map[*plan.Case]bool{}, map[*plan.Variant]bool{}
	for _, c := range cases {
		keptCases[c] = true
	}
	for _, v := range variants {
		keptVariants[v] = true
	}
	part, records := &plan.Plan{Spec: s.Spec, Cases: cases, Variants: variants}, []*record.Record(nil)
	for i, run := range s.Runs {
		if keptCases[run.Case] && keptVariants[run.Variant] {
			part.Runs, records = append(part.Runs, run), append(records, s.Records[i])
		}
	}
	return newNamed(part, records, s.Names)
}

// ByTarget splits the cases by ε and the criterion, which are never pooled.
func (s *Study) ByTarget() (parts [][]*plan.Case) {
	position := map[record.Target]int{}
	for _, c := range s.Cases {
		target := record.Target{Epsilon: c.Epsilon, Criterion: c.Criterion}
		if position[target] == 0 {
			parts = append(parts, nil)
			position[target] = len(parts)
		}
		parts[position[target]-1] = append(parts[position[target]-1], c)
	}
	return parts
}

// Cell returns the records of a variant on a case. It is empty if the plan has no such runs.
func (s *Study) Cell(c *plan.Case, v *plan.Variant) Cell { return s.cells[cellKey{c, v}] }

// Count returns how many of the study's records meet a condition.
func (s *Study) Count(holds func(*record.Record) bool) int { return Cell(s.Records).Count(holds) }

// Done returns how many runs have a record.
func (s *Study) Done() int { return Cell(s.Records).Done() }

// CountMetric is the count that tables show beside the CPU time.
func (s *Study) CountMetric() Metric {
	if s.Metric == CPUSeconds {
		return MatrixPasses
	}
	return s.Metric
}

// Metric is a measure of a run's cost.
type Metric string

// The metrics.
const (
	Iterations   Metric = "iterations"
	MatrixPasses Metric = "matrix_passes"
	CPUSeconds   Metric = "cpu_seconds"
)

// Title names the metric in a heading.
func (m Metric) Title() string {
	return map[Metric]string{Iterations: "Iterations", MatrixPasses: "Matrix passes", CPUSeconds: "CPU seconds"}[m]
}

// Of returns a run's cost; NaN if the run is missing or did not report it, or for a
// time if the run shared its products.
func (m Metric) Of(r *record.Record) float64 {
	if r == nil {
		return math.NaN()
	}
	count := r.Iterations
	switch m {
	case CPUSeconds:
		if r.Shared {
			return math.NaN()
		}
		return r.CPUSeconds
	case MatrixPasses:
		count = r.MatrixPasses
	case Iterations:
	}
	if count == 0 {
		return math.NaN()
	}
	return float64(count)
}

// Shift is added to costs before a geometric mean, so that trivial runs do not rule it.
func (m Metric) Shift() float64 {
	if m == CPUSeconds {
		return 0.001
	}
	return 10
}

// Cell has a record, or nil, for each seed of a case.
type Cell []*record.Record

// Count returns how many of the records meet a condition.
func (c Cell) Count(holds func(*record.Record) bool) (count int) {
	for _, r := range c {
		if r != nil && holds(r) {
			count++
		}
	}
	return count
}

// Done returns how many seeds have a record.
func (c Cell) Done() int { return c.Count(func(*record.Record) bool { return true }) }

// Answered reports whether there are seeds, and every one is done and answered.
func (c Cell) Answered() bool { return len(c) > 0 && c.Count((*record.Record).Answered) == len(c) }
