package plan

import (
	"fmt"
	"slices"

	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
)

// A row is a case with the variants that run on it, each under its own limits.
type row struct {
	*Case
	targets map[*Variant]record.Target
	owner   *spec.Spec // the last experiment to join it
}

type rowKey struct {
	problem *Problem
	task    record.Target
}

// join runs the variants on the cases. Every method of a row runs on all of its seeds.
func (b *builder) join(s *spec.Spec, cases []Case, variants []*Variant) {
	for _, c := range cases {
		r := b.rowFor(s, c, variants)
		if r.owner = s; !slices.Equal(r.Seeds, c.Seeds) {
			r.Seeds = union(r.Seeds, c.Seeds)
		}
		for _, variant := range variants {
			r.targets[variant] = c.Target
		}
	}
}

// rowFor returns the row of a case. Methods that come from another experiment stand in
// the same row even if their limits differ, and a note says so.
func (b *builder) rowFor(s *spec.Spec, c Case, variants []*Variant) *row {
	key := rowKey{c.Problem, c.Task()}
	for _, exact := range []bool{true, false} {
		for _, r := range b.rows[key] {
			conflicts := slices.ContainsFunc(variants, func(v *Variant) bool {
				target, has := r.targets[v]
				return has && target != c.Target
			})
			switch {
			case conflicts:
			case r.Target == c.Target:
				return r
			case !exact && r.owner != s:
				note := fmt.Sprintf("The limits differ: %s for the methods of %s, and %s for those before them.", limits(c.Target), s.Name, limits(r.Target))
				if !slices.Contains(b.Spec.Notes, note) {
					b.Spec.Notes = append(b.Spec.Notes, note)
				}
				return r
			}
		}
	}
	r := &row{Case: &c, targets: map[*Variant]record.Target{}}
	b.rows[key], b.order = append(b.rows[key], r), append(b.order, r)
	return r
}

func limits(t record.Target) string {
	switch {
	case t.MaxIterations > 0 && t.TimeLimit > 0:
		return fmt.Sprintf("%d iterations and %g s", t.MaxIterations, t.TimeLimit)
	case t.MaxIterations > 0:
		return fmt.Sprintf("%d iterations", t.MaxIterations)
	case t.TimeLimit > 0:
		return fmt.Sprintf("%g s", t.TimeLimit)
	}
	return "none"
}

func union(first, second []uint64) []uint64 {
	all, seen := slices.Clone(first), map[uint64]bool{}
	for _, seed := range first {
		seen[seed] = true
	}
	for _, seed := range second {
		if !seen[seed] {
			all = append(all, seed)
		}
	}
	return all
}

// finish lists the runs, row by row.
func (b *builder) finish() error {
	count := 0
	for _, r := range b.order {
		count += len(r.targets) * len(r.Seeds)
	}
	if err := checkRuns(b.Spec, float64(count)); err != nil {
		return err
	}
	for _, r := range b.order {
		if err := b.identify(r.Problem, r.Seeds); err != nil {
			return fmt.Errorf("%s: %w", b.Spec.Origin, err)
		}
		b.Cases = append(b.Cases, r.Case)
		for _, variant := range b.Variants {
			target, runs := r.targets[variant]
			for i := 0; runs && i < len(r.Seeds); i++ {
				run := Run{Case: r.Case, Variant: variant, Seed: r.Seeds[i], Target: target}
				run.ID = run.Key().ID()
				b.Runs = append(b.Runs, run)
			}
		}
	}
	return nil
}
