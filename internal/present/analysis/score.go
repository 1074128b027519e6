package analysis

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"ialbench/internal/run/plan"
)

// FailureCharge is how many times the dearest run on an instance a failure costs.
const FailureCharge = 10

// Score is a variant's cost over instances and seeds.
type Score struct {
	Variant *plan.Variant
	// Mean is the shifted geometric mean of the costs, with failures charged. Low and
	// High are the least and the greatest such mean of a single seed.
	Mean, Low, High float64
	// Answered counts the runs that were not charged, out of Runs.
	Answered, Runs int
	// OutsideTheory is whether any run broke a condition of its method's theorems.
	OutsideTheory bool

	bySeed []float64 // mean logs of shifted costs
}

// reporters returns the variants for which the metric means something: those that
// reported it in every answered run.
func (s *Study) reporters(metric Metric) (variants []*plan.Variant) {
	silent := map[*plan.Variant]bool{}
	for i, r := range s.Records {
		if r != nil && r.Answered() && math.IsNaN(metric.Of(r)) {
			silent[s.Runs[i].Variant] = true
		}
	}
	for _, v := range s.Variants {
		if !silent[v] {
			variants = append(variants, v)
		}
	}
	return variants
}

// eachInstance visits the seeds of the cases on which all the variants are done, so
// that an unfinished experiment compares like with like.
func (s *Study) eachInstance(cases []*plan.Case, variants []*plan.Variant, visit func(seed uint64, runs Cell)) {
	for _, c := range cases {
		for i, seed := range c.Seeds {
			runs := make(Cell, len(variants))
			for j, v := range variants {
				runs[j] = s.Cell(c, v)[i]
			}
			if runs.Done() == len(runs) {
				visit(seed, runs)
			}
		}
	}
}

// Scores scores the variants that report the study's metric on the cases, in the
// plan's order. It is empty if no instance has all of them done.
func (s *Study) Scores(cases []*plan.Case) []Score {
	variants, shift := s.ranked(), s.Metric.Shift()
	scores := make([]Score, len(variants))
	sums, counts := map[uint64][]float64{}, map[uint64]float64{}
	s.eachInstance(cases, variants, func(seed uint64, runs Cell) {
		dearest := shift
		for _, r := range runs {
			dearest = max(dearest, orZero(s.Metric.Of(r)))
		}
		if sums[seed] == nil {
			sums[seed] = make([]float64, len(variants))
		}
		counts[seed]++
		for j, r := range runs {
			cost := FailureCharge * dearest
			if r.Answered() {
				cost = s.Metric.Of(r)
				scores[j].Answered++
			}
			scores[j].Runs++
			scores[j].OutsideTheory = scores[j].OutsideTheory || len(r.OutsideTheory) > 0
			sums[seed][j] += math.Log(cost + shift)
		}
	})
	if len(sums) == 0 {
		return nil
	}
	seeds := slices.Sorted(maps.Keys(sums))
	for j := range scores {
		score, total := &scores[j], 0.0
		for _, seed := range seeds {
			score.bySeed, total = append(score.bySeed, sums[seed][j]/counts[seed]), total+sums[seed][j]
		}
		score.Variant, score.Mean = variants[j], math.Exp(total/float64(score.Runs))-shift
		score.Low, score.High = math.Exp(slices.Min(score.bySeed))-shift, math.Exp(slices.Max(score.bySeed))-shift
	}
	return scores
}

func (s *Study) ranked() []*plan.Variant {
	if s.reporting == nil {
		s.reporting = s.reporters(s.Metric)
	}
	return s.reporting
}

// margin is the half-width of the 95% confidence interval of an estimate.
func margin(standardError float64, degreesOfFreedom int) float64 {
	return standardError * distuv.StudentsT{Sigma: 1, Nu: float64(degreesOfFreedom)}.Quantile(0.975)
}

// meanAndMargin needs at least two samples.
func meanAndMargin(samples []float64) (mean, halfWidth float64) {
	mean, deviation := stat.MeanStdDev(samples, nil)
	return mean, margin(deviation/math.Sqrt(float64(len(samples))), len(samples)-1)
}

// withinNoise reports whether a paired t-test over the seeds fails to tell two
// scores apart at 95%.
func withinNoise(a, b Score) bool {
	differences := make([]float64, len(a.bySeed))
	for i := range differences {
		differences[i] = a.bySeed[i] - b.bySeed[i]
	}
	mean, halfWidth := meanAndMargin(differences)
	return math.Abs(mean) <= halfWidth
}

// Profile is a variant's Dolan–Moré performance profile.
type Profile struct {
	Variant *plan.Variant
	// Ratios has, in increasing order, its cost over the best on each instance that it
	// answered. The failures make up the rest of Instances.
	Ratios    []float64
	Instances int
}

// Profiles returns the profiles of the variants that report a metric.
func (s *Study) Profiles(metric Metric) []Profile {
	variants := s.reporters(metric)
	profiles := make([]Profile, len(variants))
	s.eachInstance(s.Cases, variants, func(_ uint64, runs Cell) {
		const resolution = 1e-6 // a clock may report zero
		best := math.Inf(1)
		for _, r := range runs {
			if r.Answered() {
				best = min(best, max(metric.Of(r), resolution))
			}
		}
		for j, r := range runs {
			profiles[j].Instances++
			if r.Answered() {
				profiles[j].Ratios = append(profiles[j].Ratios, max(metric.Of(r), resolution)/best)
			}
		}
	})
	for j := range profiles {
		profiles[j].Variant = variants[j]
		slices.Sort(profiles[j].Ratios)
	}
	return profiles
}

// MeanAndMargin returns the mean of at least two samples, and the half-width of its
// 95% confidence interval.
func MeanAndMargin(samples []float64) (mean, halfWidth float64) { return meanAndMargin(samples) }
