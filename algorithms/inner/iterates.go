package inner

import (
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// iterates holds the sequences xᵏ and zᵏ of Algorithms 3 and 4.
//
// A point is stored with its images, those functions of it that are affine:
//
//	[ x | ∇φ(x), if affine | λ + ρg(x), if affine | f(x), if linear ]
//
// Images follow the same combinations as the points, so only zᵏ⁺¹ is ever
// multiplied by A.
//
// xᵏ is stored as xᵏ − zᵏ. Stored outright, it would stop moving once a step fell
// below its last bit, thousands of bits short of an active bound.
type iterates struct {
	z, next, lag []float64 // zᵏ, zᵏ⁺¹ and xᵏ − zᵏ
	// penaltyAt and valueAt are the offsets of the last two images.
	penaltyAt, valueAt int
	// values is whether the method asks for values of φ as well as gradients.
	values bool
}

// refreshEvery is how often the images of xᵏ are recomputed, against drift.
const refreshEvery = 1024

func (s *Subproblem) allocate() {
	s.penaltyAt = s.n
	if s.affineGradient {
		s.penaltyAt += s.n
	}
	s.valueAt = s.penaltyAt
	if s.a != nil {
		s.valueAt += s.m
	}
	size := s.valueAt + 1
	s.z, s.next, s.lag = make([]float64, size), make([]float64, size), make([]float64, size)
}

// start sets x⁰ = z⁰ = x.
func (s *Subproblem) start(x []float64, values bool) error {
	if err := s.checkSize(x); err != nil {
		return err
	}
	s.values = values
	copy(s.z, x)
	s.lift(s.z)
	clear(s.lag)
	return nil
}

// between returns θxᵏ + (1−θ)zᵏ.
func (it *iterates) between(theta float64) kernel.Mix {
	return kernel.Mix{A: 1, X: it.z, B: theta, Y: it.lag}
}

// x returns xᵏ.
func (it *iterates) x() kernel.Mix { return it.between(1) }

// advance takes next as zᵏ⁺¹ and sets xᵏ⁺¹ = θxᵏ + (1−θ)zᵏ⁺¹.
func (s *Subproblem) advance(k int, theta float64) {
	s.lift(s.next)
	lag := s.lag
	if s.affineGradient && !s.values {
		lag = lag[:s.penaltyAt]
	}
	kernel.Trail(lag, theta, s.z, s.next)
	s.z, s.next = s.next, s.z

	if (k+1)%refreshEvery == 0 {
		kernel.Store(s.next[:s.n], s.x())
		s.lift(s.next)
		kernel.Store(s.lag[s.n:], kernel.Mix{A: 1, X: s.next[s.n:], B: -1, Y: s.z[s.n:]})
	}
}

// lift computes the images of a point from its first n entries.
func (s *Subproblem) lift(point []float64) {
	x, penalty := point[:s.n], point[s.penaltyAt:s.valueAt]
	if s.values && s.linear != nil {
		point[s.valueAt] = s.cost(x)
	}
	switch {
	case s.affineGradient:
		gradient := point[s.n:s.penaltyAt]
		s.costGradient(gradient, x)
		copy(penalty, s.shift)
		s.a.AddBoth(s.team, penalty, s.rho, x, gradient)
		s.products += 2
		s.meter.ChargePasses(1)
		if !s.values { // else the projection is charged where the value is loaded
			s.meter.Charge(counting.Projection)
		}
	case s.a != nil:
		s.penalise(penalty, x)
	}
}
