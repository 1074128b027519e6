package plan

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"math"
	"slices"

	"ialbench/internal/numeric/random"
)

// A sketch hashes vectors but for their last bits. Rounding each entry would not do, since
// one among millions always lies on an edge. So it rounds a few random sums of them all: a
// relative error of 10⁻¹⁵ everywhere crosses an edge once in some 10⁵ instances, and a
// change of 10⁻⁶ in one entry of a million still shows.
type sketch struct {
	// Hash takes what must agree exactly.
	hash.Hash
	sums    [4]float64
	weights random.Source
}

func newSketch() *sketch { return &sketch{Hash: sha256.New(), weights: random.New(3)} }

// add takes each entry by its own size if that is above the typical one, so that a large
// entry hides no other, and by the typical size below that, where cancellation leaves noise.
func (s *sketch) add(values []float64) {
	const floor = 1e-4
	fmt.Fprint(s, len(values), ";")
	typical := floor + typicalSize(values)
	s.weigh(math.Log(typical))
	share := 1 / math.Sqrt(float64(len(values)))
	for i, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			fmt.Fprint(s, i, v, ";")
			v = 0
		}
		s.weigh(float64(share * math.Asinh(v/typical)))
	}
}

func (s *sketch) weigh(v float64) {
	for k := range s.sums {
		s.sums[k] += float64(v * s.weights.Uniform(-1, 1))
	}
}

// typicalSize is the median magnitude of a sample of the finite values.
func typicalSize(values []float64) float64 {
	sizes := []float64{0}
	for i := 0; i < len(values); i += 1 + len(values)/200 {
		if size := math.Abs(values[i]); size <= math.MaxFloat64 {
			sizes = append(sizes, size)
		}
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

func (s *sketch) name() string {
	const steps = 1 << 30
	for _, sum := range s.sums {
		fmt.Fprint(s, int64(math.Round(sum*steps)), ";")
	}
	return fmt.Sprintf("%x", s.Sum(nil)[:12])
}
