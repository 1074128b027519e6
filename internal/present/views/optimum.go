package views

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// Source says where an optimum comes from. The more trusted ones are greater.
type Source int

// The sources.
const (
	NoOptimum Source = iota
	BestKnown
	Planted
	Given
)

func (s Source) String() string {
	return [...]string{"", "the best known, that of the solved run with the smallest residuals (which has no gap itself)", "the planted optimum", "the given optimum"}[s]
}

// Optimum is the f* of an instance.
type Optimum struct {
	Value  float64
	Source Source

	from     *record.Record // for BestKnown
	residual float64
}

// Optimum returns the f* of the run's instance.
func (r *Run) Optimum() Optimum { return *r.optimum }

// Gap returns |f − f*| / (1 + |f*|), or NaN without an optimum.
func (o Optimum) Gap(f float64) float64 {
	return onlyIf(o.Source != NoOptimum, math.Abs(f-o.Value)/(1+math.Abs(o.Value)))
}

// objectiveGap is absent for the run that supplies f*, since its zero measures nothing.
func objectiveGap(r *Run) (param.Value, bool) {
	if r.Record == nil || r.optimum.from == r.Record {
		return param.Value{}, false
	}
	return present(r.optimum.Gap(objective(r.Record)))
}

// findOptima takes for the best known the most accurate objective rather than the
// lowest, which would reward a point for being infeasible.
func findOptima(runs []*Run) {
	type instance struct {
		problem *plan.Problem
		seed    uint64
	}
	optima := map[instance]*Optimum{}
	for _, r := range runs {
		key := instance{r.Case.Problem, r.Seed}
		if optima[key] == nil {
			optima[key] = &Optimum{}
		}
		r.optimum = optima[key]
		offered := r.offeredOptimum()
		if offered.Source > r.optimum.Source || offered.Source == r.optimum.Source && offered.residual < r.optimum.residual {
			*r.optimum = offered
		}
	}
}

func (r *Run) offeredOptimum() Optimum {
	switch known, rec := r.Case.Known, r.Record; {
	case known != nil && !math.IsNaN(known.Objective):
		return Optimum{Value: known.Objective, Source: Given}
	case rec != nil && rec.PlantedObjective != nil:
		return Optimum{Value: float64(*rec.PlantedObjective), Source: Planted}
	case r.Solved() && rec.Status == conic.Solved && !math.IsNaN(float64(rec.Objective)):
		return Optimum{float64(rec.Objective), BestKnown, rec, float64(max(rec.PrimalResidual, rec.DualResidual))}
	}
	return Optimum{}
}

// GapStatement defines the objective gap and says which optima it is taken to.
func (v View) GapStatement() string {
	var sources []string
	for _, source := range []Source{Given, Planted, BestKnown} {
		if slices.ContainsFunc(v.Runs, func(r *Run) bool { return r.optimum.Source == source }) {
			sources = append(sources, source.String())
		}
	}
	if sources == nil {
		return "There is no objective gap, since no optimum is known."
	}
	return `The objective gap is $|f-f^*|/(1+|f^*|)$, where $f^*$ is ` + List(sources, "or else") + "."
}
