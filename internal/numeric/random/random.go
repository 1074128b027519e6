// Package random draws numbers that are the same on every platform and in
// every release. It takes only raw bits from math/rand/v2's PCG, and avoids
// math.Log and fused multiply-adds, whose last bit depends on the platform.
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"ialbench/internal/numeric/portable"
)

// Source is a seeded stream of random numbers.
type Source struct{ pcg *rand.PCG }

// New returns the stream of a seed.
func New(seed uint64) Source {
	const stream = 0x9e3779b97f4a7c15
	return Source{rand.NewPCG(seed, stream)}
}

// Uniform draws from [low, high).
func (s Source) Uniform(low, high float64) float64 {
	unit := float64(float64(s.pcg.Uint64()>>11) / (1 << 53))
	return low + float64((high-low)*unit)
}

// Index draws from {0, …, n−1}, with a bias below n/2⁶⁴.
func (s Source) Index(n int) int {
	index, _ := bits.Mul64(s.pcg.Uint64(), uint64(n))
	return int(index)
}

// Normal draws from the standard normal law by Marsaglia's polar method.
func (s Source) Normal() float64 {
	for {
		u, v := s.Uniform(-1, 1), s.Uniform(-1, 1)
		if r := float64(u*u) + float64(v*v); r > 0 && r < 1 {
			return float64(u * math.Sqrt(-2*portable.Log(r)/r))
		}
	}
}

// Normals draws n standard normal numbers.
func (s Source) Normals(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = s.Normal()
	}
	return v
}

// Uniforms draws n numbers from [low, high).
func (s Source) Uniforms(n int, low, high float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = s.Uniform(low, high)
	}
	return v
}
