package analysis

import (
	"maps"
	"slices"

	"ialbench/internal/run/plan"
)

// BySeed sorts the values of runs into a sample for each seed. Its zero value is empty.
type BySeed struct {
	files  []float64
	seeded map[uint64][]float64
}

// Add takes the value of a run on a seed of a case.
func (b *BySeed) Add(c *plan.Case, seed uint64, value float64) {
	if c.Path != "" {
		b.files = append(b.files, value)
		return
	}
	if b.seeded == nil {
		b.seeded = map[uint64][]float64{}
	}
	b.seeded[seed] = append(b.seeded[seed], value)
}

// Samples returns them in the order of the seeds. A file has no seed, so it enters all alike.
// A seed with fewer instances than another has no sample, since its mean would be of other problems.
func (b *BySeed) Samples() (samples [][]float64) {
	most := 0
	for _, values := range b.seeded {
		most = max(most, len(values))
	}
	for _, seed := range slices.Sorted(maps.Keys(b.seeded)) {
		if len(b.seeded[seed]) == most {
			samples = append(samples, slices.Concat(b.seeded[seed], b.files))
		}
	}
	return samples
}
