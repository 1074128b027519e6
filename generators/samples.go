package generators

import (
	"math"

	"ialbench/internal/numeric/random"
)

// holdOut splits the indices at random, and keeps their order. The test part has the given
// share of them, rounded, but leaves at least keep for training.
func holdOut(r random.Source, indices []int, share float64, keep int) (train, test []int) {
	wanted := min(int(math.Round(share*float64(len(indices)))), len(indices)-keep)
	for k, i := range indices {
		if r.Index(len(indices)-k) < wanted-len(test) {
			test = append(test, i)
		} else {
			train = append(train, i)
		}
	}
	return train, test
}

// upTo returns 0, 1, …, n−1.
func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// ofX is a measure that does not depend on the multiplier.
func ofX(name, title string, of func(x []float64) float64) Measure {
	return Measure{Name: name, Title: title, Of: func(x, _ []float64) float64 { return of(x) }}
}

func sum(v []float64) float64 {
	total := 0.0
	for _, entry := range v {
		total += entry
	}
	return total
}
