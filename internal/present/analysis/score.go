package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// FailureCharge is the failure penalty: how many times the costliest run on an
// instance a failure counts for.
const FailureCharge = 10

// Score is a variant's cost over instances and seeds.
type Score struct {
	Variant *plan.Variant
	// Mean is the mean on the metric's [Scale], with the failure penalty, on the
	// instances that the variant covers: those on which it is not unsupported. Low and
	// High are the least and the greatest such mean of a single seed.
	Mean, Low, High float64
	// Runs counts those instances, out of Instances, and Answered the runs that were
	// not penalised.
	Answered, Runs, Instances int

	scale Scale
	loss  float64
	// lacking is the share of its runs that have no value of a metric that is no cost.
	lacking float64
	costs   []scoredCost // one for each instance
	bySeed  []float64    // mean losses
}

// A scoredCost is a run's loss.
type scoredCost struct {
	loss                     float64
	c                        *plan.Case
	seed                     uint64
	covered, solved, lacking bool
}

// Counts reports whether a count of zero in a record is a true one. That of another
// program, or of a user's method, means that it did not count.
func Counts(v *plan.Variant, r *record.Record) bool {
	return r.Program == "" && !v.Method.Own && r.Status != conic.Unsupported
}

// Omitted returns the variants that cannot be compared by a metric, each with the reason.
func (s *Study) Omitted(metric Metric) map[*plan.Variant]string {
	if s.omitted[metric] == nil {
		reasons := map[*plan.Variant]string{}
		for i, r := range s.Records {
			switch {
			case r == nil:
			case metric.IsTime() && r.Shared:
				reasons[s.Runs[i].Variant] = "its times are of runs that shared their products"
			case !metric.IsCost() || !r.Answered() || !math.IsNaN(metric.Of(r)):
			case !MayBeUncounted(string(metric)) || !Counts(s.Runs[i].Variant, r):
				reasons[s.Runs[i].Variant] = "it does not report this cost"
			}
		}
		s.omitted[metric] = reasons
	}
	return s.omitted[metric]
}

// comparable returns the variants that have runs on the cases, and are not omitted.
func (s *Study) comparable(cases []*plan.Case, metric Metric) []*plan.Variant {
	omitted := s.Omitted(metric)
	return slices.DeleteFunc(slices.Clone(s.Variants), func(v *plan.Variant) bool {
		return omitted[v] != "" || !slices.ContainsFunc(cases, func(c *plan.Case) bool { return len(s.Cell(c, v)) > 0 })
	})
}

// eachInstance visits the seeds of the cases on which all the variants are done, so
// that an unfinished or joined experiment compares like with like.
func (s *Study) eachInstance(cases []*plan.Case, variants []*plan.Variant, visit func(c *plan.Case, seed uint64, runs Cell)) {
	for _, c := range cases {
		for i, seed := range c.Seeds {
			runs := make(Cell, len(variants))
			for j, v := range variants {
				if cell := s.Cell(c, v); i < len(cell) {
					runs[j] = cell[i]
				}
			}
			if len(runs) > 0 && runs.Done() == len(runs) {
				visit(c, seed, runs)
			}
		}
	}
}

// Scores scores the variants that report the study's metric on the cases, in the
// plan's order. It is empty if no instance has all of them done.
func (s *Study) Scores(cases []*plan.Case) []Score {
	variants, scale := s.comparable(cases, s.Metric), s.Scale()
	scores := make([]Score, len(variants))
	s.eachInstance(cases, variants, func(c *plan.Case, seed uint64, runs Cell) {
		penalty := s.penalty(scale, runs)
		for j, r := range runs {
			value, solved, covered := s.Metric.Of(r), EndedWell(c, r), r.Status != conic.Unsupported
			loss := scale.Loss(orZero(value))
			lacking := !scale.IsCost() && (!(math.Abs(value) < math.Inf(1)) || r.Overspent())
			switch {
			case scale.IsCost() && !solved:
				loss = penalty
			case lacking: // a family that lacks the measure is not covered
				loss, solved, covered = penalty, false, covered && !(solved && math.IsNaN(value)) && !math.IsInf(penalty, -1)
			}
			scores[j].costs = append(scores[j].costs, scoredCost{loss, c, seed, covered, solved, lacking})
		}
	})
	if len(scores) == 0 || scores[0].costs == nil {
		return nil
	}
	for j := range scores {
		scores[j].Variant, scores[j].scale = variants[j], scale
		scores[j] = scores[j].Beside(scores[j])
	}
	return scores
}

// penalty is the loss of a run that has no cost of its own, or no value: several times the
// costliest on its instance, or as bad as the worst.
func (s *Study) penalty(scale Scale, runs Cell) float64 {
	costliest, worst := scale.Shift, math.Inf(-1)
	for _, r := range runs {
		if value := s.Metric.Of(r); math.Abs(value) < math.Inf(1) {
			costliest, worst = max(costliest, value), max(worst, scale.Loss(value))
		}
	}
	if scale.IsCost() {
		return scale.Loss(FailureCharge * costliest)
	}
	return worst
}

// Beside returns the score on the instances that another covers too.
func (score Score) Beside(other Score) Score {
	out := Score{Variant: score.Variant, Instances: len(score.costs), scale: score.scale, costs: score.costs}
	var all []float64
	var seeds BySeed
	for i, cost := range score.costs {
		if !cost.covered || !other.costs[i].covered {
			continue
		}
		if all = append(all, cost.loss); cost.solved {
			out.Answered++
		}
		if cost.lacking {
			out.lacking++
		}
		seeds.Add(cost.c, cost.seed, cost.loss)
	}
	for _, losses := range seeds.Samples() {
		out.bySeed = append(out.bySeed, stat.Mean(losses, nil))
	}
	out.Runs, out.loss = len(all), stat.Mean(all, nil)
	out.lacking /= float64(max(1, out.Runs))
	out.Mean = out.scale.Value(out.loss)
	out.Low, out.High = out.Mean, out.Mean
	if len(out.bySeed) > 1 {
		best, worst := out.scale.Value(slices.Min(out.bySeed)), out.scale.Value(slices.Max(out.bySeed))
		out.Low, out.High = min(best, worst), max(best, worst)
	}
	return out
}

// Floor is the least that a cost counts for in a ratio: 1 of a count, since a problem may
// be solved where it starts, and a microsecond of a time, since a clock may report zero.
func Floor(isCount bool) float64 {
	if isCount {
		return 1
	}
	return 1e-6
}

// margin is the half-width of the 95% confidence interval of an estimate.
func margin(standardError float64, degreesOfFreedom int) float64 {
	return standardError * distuv.StudentsT{Sigma: 1, Nu: float64(degreesOfFreedom)}.Quantile(0.975)
}

// MeanAndMargin returns the mean of at least two samples, and the half-width of its
// 95% confidence interval.
func MeanAndMargin(samples []float64) (mean, halfWidth float64) {
	mean, deviation := stat.MeanStdDev(samples, nil)
	return mean, margin(deviation/math.Sqrt(float64(len(samples))), len(samples)-1)
}

// withinNoise reports whether a paired t-test over the seeds fails to tell two
// scores apart at 95%.
func withinNoise(a, b Score) bool {
	if a, b = a.Beside(b), b.Beside(a); len(a.bySeed) < 2 {
		return true
	}
	differences := make([]float64, len(a.bySeed))
	for i := range differences {
		differences[i] = a.bySeed[i] - b.bySeed[i]
	}
	mean, halfWidth := MeanAndMargin(differences)
	return math.Abs(mean) <= halfWidth
}
