// Package plan expands an experiment into its runs.
package plan

import (
	"fmt"
	"maps"
	"math"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
)

// Plan is every case, by every seed, by every variant.
type Plan struct {
	Spec     *spec.Spec
	Cases    []*Case
	Variants []*Variant
	// Runs are in the order of the tables. Variants that differ only in their label
	// share an ID, and so a record.
	Runs []Run
}

// Case is a row of a table: a problem and a target, over all seeds.
type Case struct {
	*Problem
	record.Target
	Seeds []uint64
}

// Variant is a column of a table: a method with its parameters.
type Variant struct {
	Method catalog.Method
	Label  string
	Params param.Set
	Style  spec.Style
}

// Run is one method on one instance.
type Run struct {
	Case    *Case
	Variant *Variant
	Seed    uint64
	ID      string
}

// NewRun returns the run of a variant on a seed of a case.
func NewRun(c *Case, variant *Variant, seed uint64) Run {
	run := Run{Case: c, Variant: variant, Seed: seed}
	run.ID = run.Key().ID()
	return run
}

// Key returns what determines the run's result.
func (r Run) Key() record.Key {
	return record.Key{
		Instance: record.Instance{Family: r.Case.Family.Name, Params: r.Case.Family.Naming(r.Case.Params), Seed: r.Seed, Content: r.Case.Content},
		Method:   r.Variant.Method.Name, Params: r.Variant.Method.Naming(r.Variant.Params), Revision: r.Variant.Method.Revision, Target: r.Case.Target,
	}
}

// Cost is a rough guess of the run's seconds. It is the same on every machine, so
// that shards agree, and never affects a result.
func (r Run) Cost() float64 {
	const secondsPerEntry, fixedEntries = 0.5e-9, 500
	cost := r.Variant.Method.Effort * (r.Case.Size + fixedEntries) * secondsPerEntry * math.Sqrt(0.01/r.Case.Epsilon)
	if m, n := r.Case.Params["m"].Number, r.Case.Params["n"].Number; n > 0 {
		squareness := min(m/n, 1) // a nearly square A is badly conditioned
		cost *= 1 + float64(5*squareness*squareness*squareness)
	}
	if r.Case.TimeLimit > 0 {
		return min(cost, r.Case.TimeLimit)
	}
	return cost
}

// New expands an experiment. It reads problem files, but generates nothing.
func New(s *spec.Spec) (*Plan, error) {
	if err := checkCount(s, func(i int) int { return min(1, len(s.Instances[i].Files)) }); err != nil {
		return nil, err
	}
	problems, err := expandProblems(s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Origin, err)
	}
	p := &Plan{Spec: s, Variants: expandVariants(s)}
	seeds, targets := expandTargets(s)
	for _, problem := range problems {
		for _, target := range targets {
			c := &Case{problem, target, seeds}
			if problem.Path != "" {
				c.Seeds = []uint64{0}
			}
			p.add(c)
		}
	}
	return p, nil
}

func (p *Plan) add(c *Case) {
	p.Cases = append(p.Cases, c)
	for _, variant := range p.Variants {
		for _, seed := range c.Seeds {
			p.Runs = append(p.Runs, NewRun(c, variant, seed))
		}
	}
}

// checkCount refuses too large a grid before any of it is made. files gives the
// number of files in the i-th [[instances]].
func checkCount(s *spec.Spec, files func(i int) int) error {
	var instances, variants float64
	seeds := float64(max(1, len(s.Top["seeds"])))
	for i, entry := range s.Instances {
		if entry.Files == nil {
			instances += entry.Grid.Size() * seeds
		} else {
			instances += entry.Grid.Size() * float64(files(i))
		}
	}
	for _, entry := range s.Methods {
		variants += entry.Grid.Size()
	}
	if runs := instances * variants * s.Top.Size() / seeds; runs > spec.MaxRuns {
		return fmt.Errorf("%s: the grid has %.4g runs, above the limit of %d", s.Origin, runs, spec.MaxRuns)
	}
	return nil
}

// points returns every point of a grid; the last parameter varies fastest.
func points(params []param.Param, grid spec.Grid) []param.Set {
	sets := []param.Set{{}}
	for _, p := range params {
		var longer []param.Set
		for _, set := range sets {
			for i, value := range grid.Values(p) {
				if i > 0 {
					set = maps.Clone(set)
				}
				set[p.Name] = value
				longer = append(longer, set)
			}
		}
		sets = longer
	}
	return sets
}

func expandVariants(s *spec.Spec) (variants []*Variant) {
	seen := map[[3]string]bool{}
	for _, entry := range s.Methods {
		for _, params := range points(entry.Params, entry.Grid) {
			if name := [3]string{entry.Name, entry.Label, params.String()}; !seen[name] {
				seen[name], variants = true, append(variants, &Variant{entry.Method, entry.Label, params, entry.Style})
			}
		}
	}
	return variants
}

func expandTargets(s *spec.Spec) (seeds []uint64, targets []record.Target) {
	var others []param.Param
	for _, p := range param.Declared[spec.Run]() {
		if p.Name != "seeds" {
			others = append(others, p)
			continue
		}
		for _, seed := range s.Top.Values(p) {
			seeds = append(seeds, uint64(seed.Number))
		}
	}
	for _, set := range points(others, s.Top) {
		targets = append(targets, TargetOf(set))
	}
	return seeds, targets
}

// TargetOf returns the target that the keys of [spec.Run] state.
func TargetOf(set param.Set) record.Target {
	return record.Target{
		Epsilon: set["epsilon"].Number, Criterion: conic.Criterion(set["criterion"].Text),
		MaxIterations: int(set["max_iterations"].Number), TimeLimit: set["time_limit"].Number,
	}
}
