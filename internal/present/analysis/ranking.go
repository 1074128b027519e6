package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ialbench/internal/run/plan"
)

// Ranking orders a study's variants by their scores.
type Ranking struct {
	// Scores are in the order of their ratios to Best, each on the instances that both
	// cover. Best has the least mean of those that cover the most.
	Scores []Score
	Best   Score
	// Uncovered are the variants that support no instance, and so have no score.
	Uncovered []*plan.Variant
	// References has, for each variant of a sweep, the score of the one that leaves
	// every swept parameter at its default, if the grid has it.
	References map[*plan.Variant]Score
	Warnings   []string

	floor float64
}

// Rank scores the variants over all cases, which should share their target.
func (s *Study) Rank() Ranking {
	ranking := Ranking{References: map[*plan.Variant]Score{}}
	if s.Metric.IsCost() {
		ranking.floor = Floor(!s.Metric.IsTime())
	}
	for _, score := range s.Scores(s.Cases) {
		if score.Runs == 0 {
			ranking.Uncovered = append(ranking.Uncovered, score.Variant)
		} else {
			ranking.Scores = append(ranking.Scores, score)
		}
	}
	ranking.order()
	bySweep := map[*Sweep][]Score{}
	for _, score := range ranking.Scores {
		bySweep[s.sweepOf[score.Variant]] = append(bySweep[s.sweepOf[score.Variant]], score)
	}
	for _, sweep := range s.Sweeps {
		scores := bySweep[sweep]
		if len(scores) < 2 {
			continue
		}
		reference := slices.IndexFunc(scores, func(score Score) bool { return IsDefault(score.Variant, sweep.Axes) })
		if reference >= 0 {
			for _, score := range scores {
				ranking.References[score.Variant] = scores[reference]
			}
		}
		for _, warning := range sweep.warnings(scores, reference) {
			ranking.Warnings = append(ranking.Warnings, sweep.Title+": "+warning)
		}
	}
	return ranking
}

// Over returns the ratio of two means on the instances that both cover, and the scores
// there. It is NaN unless both are positive.
func (r Ranking) Over(a, b Score) (ratio float64, ofA, ofB Score) {
	ofA, ofB = a.Beside(b), b.Beside(a)
	if max(min(ofA.Mean, ofB.Mean), r.floor) <= 0 {
		return math.NaN(), ofA, ofB
	}
	return max(ofA.Mean, r.floor) / max(ofB.Mean, r.floor), ofA, ofB
}

// order puts last a score that has no solved run, or no instance in common with the best.
// Its ratio would be that of a penalty, or none. Before that, one whose runs more often have no
// value ranks lower, since the worst value that they stand in for may be a good rival's.
func (r *Ranking) order() {
	if r.Scores == nil {
		return
	}
	widest := func(a, b Score) int {
		return cmp.Or(cmp.Compare(min(b.Answered, 1), min(a.Answered, 1)), cmp.Compare(b.Runs, a.Runs), cmp.Compare(a.lacking, b.lacking), cmp.Compare(a.loss, b.loss))
	}
	r.Best = slices.MinFunc(r.Scores, widest)
	ratios, lacking := map[*plan.Variant]float64{}, map[*plan.Variant]float64{}
	for _, score := range r.Scores {
		ratio, own, best := r.Over(score, r.Best)
		if !score.scale.IsCost() {
			ratio = own.loss - best.loss
		}
		if ratios[score.Variant], lacking[score.Variant] = ratio, own.lacking-best.lacking; own.Answered == 0 {
			ratios[score.Variant], lacking[score.Variant] = math.Inf(1), 1
		}
	}
	slices.SortStableFunc(r.Scores, func(a, b Score) int {
		return cmp.Or(cmp.Compare(lacking[a.Variant], lacking[b.Variant]), cmp.Compare(ratios[a.Variant], ratios[b.Variant]), widest(a, b))
	})
}

// IsDefault reports whether a variant has its default value on each of the axes.
func IsDefault(v *plan.Variant, axes []Axis) bool {
	for _, p := range v.Method.Params {
		if v.Params[p.Name] != p.Default && slices.ContainsFunc(axes, func(a Axis) bool { return a.Name == p.Name }) {
			return false
		}
	}
	return true
}

func (sweep *Sweep) warnings(scores []Score, reference int) (warnings []string) {
	best := scores[0]
	if best.Answered == 0 {
		return []string{"no run was solved, so the order means nothing."}
	}
	if reference < 0 {
		warnings = append(warnings, "the default setting is not in the grid, so there is no reference.")
	}
	for _, axis := range sweep.Axes {
		if value := best.Variant.Params[axis.Name]; axis.Numeric() && len(axis.Values) > 1 && (value == axis.Values[0] || value == axis.Values[len(axis.Values)-1]) {
			warnings = append(warnings, fmt.Sprintf("the best setting lies on the grid's edge, at %s = %s.", axis.Symbol(), axis.Show(value)))
		}
	}
	if len(best.bySeed) == 0 { // files have no seeds
		return warnings
	}
	if len(best.bySeed) == 1 {
		return append(warnings, "with one seed, the order cannot be told from noise.")
	}
	if withinNoise(best, scores[1]) {
		warnings = append(warnings, fmt.Sprintf("the best setting is within the noise of the seeds of the next, %s.", cmp.Or(Setting(scores[1].Variant.Params, sweep.Axes), sweep.Title)))
	}
	if reference > 1 && withinNoise(best, scores[reference]) {
		warnings = append(warnings, "the best setting is within the noise of the seeds of the reference.")
	}
	return warnings
}
