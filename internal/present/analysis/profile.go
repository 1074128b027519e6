package analysis

import (
	"math"
	"slices"

	"ialbench/internal/run/plan"
)

// Profile is a variant's Dolan–Moré performance profile.
type Profile struct {
	Variant *plan.Variant
	// Ratios has, in increasing order, its cost over the best on each instance that it
	// answered. The failures make up the rest of Instances.
	Ratios    []float64
	Instances int
}

// Profiles is [Study.ProfilesOn] all cases.
func (s *Study) Profiles(metric Metric) []Profile { return s.ProfilesOn(s.Cases, metric) }

// ProfilesOn returns the profiles, on some cases, of the variants that report a metric.
func (s *Study) ProfilesOn(cases []*plan.Case, metric Metric) []Profile {
	variants := s.comparable(cases, metric)
	profiles := make([]Profile, len(variants))
	resolution := 1.0 // a run may take no iteration, and a clock may report zero
	if metric == CPUSeconds {
		resolution = 1e-6
	}
	s.eachInstance(cases, variants, func(c *plan.Case, _ uint64, runs Cell) {
		best := math.Inf(1)
		for _, r := range runs {
			if Solved(c, r) {
				best = min(best, max(orZero(metric.Of(r)), resolution))
			}
		}
		for j, r := range runs {
			profiles[j].Instances++
			if Solved(c, r) {
				profiles[j].Ratios = append(profiles[j].Ratios, max(orZero(metric.Of(r)), resolution)/best)
			}
		}
	})
	for j := range profiles {
		profiles[j].Variant = variants[j]
		slices.Sort(profiles[j].Ratios)
	}
	return profiles
}
