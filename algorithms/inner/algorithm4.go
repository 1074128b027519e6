package inner

import (
	"context"
	"errors"
	"fmt"
	"math"

	"ialbench/internal/numeric/kernel"
)

// Test is a stopping test for Algorithm 4. x̃ is prox_{P/L}(x − ∇φ(x)/L).
type Test int

const (
	// Subgradient stops on 2L‖x̃ − x‖ ≤ η, which certifies dist(0, ∂Ψ(x̃)) ≤ η. It
	// is the paper's test, and the point returned is x̃.
	Subgradient Test = iota
	// Gap stops when the strong-convexity lower model at x certifies
	// Ψ(x) − min Ψ ≤ η. The point returned is x.
	Gap
	// Decrease stops on (L/2)‖x̃ − x‖² ≤ η, which Ψ(x) − min Ψ ≤ η implies. It does
	// not certify that gap. The point returned is x.
	Decrease
)

// Algorithm4 replaces x ∈ dom P by a point that passes the test at η, in at most
// limit iterations (0 for no limit). It is the paper's optimal method for strongly
// convex φ, after Nesterov (2013), and needs μ > 0. Step 0 counts as an iteration.
func (s *Subproblem) Algorithm4(ctx context.Context, x []float64, test Test, eta float64, limit int) (Outcome, error) {
	if s.mu == 0 {
		return Outcome{}, errors.New("inner: Algorithm 4 needs μ > 0")
	}
	if test < Subgradient || test > Decrease {
		return Outcome{}, fmt.Errorf("inner: unknown test %d", test)
	}
	s.team = kernel.TeamOf(ctx)
	L, stop := s.Smoothness(), newReferee(eta, limit)
	alpha := math.Sqrt(s.mu / L)
	patience := 100 / alpha // in that many iterations the error falls by e⁵⁰
	finish := s.storeX
	if test == Subgradient {
		finish = func(x []float64) { s.proxStep(x, s.x(), s.gradientAt(s.x()), 1/L) }
	}
	show := s.show(finish)

	// Step 0: x⁰ = z⁰ = prox_{P/L}(x⁻¹ − ∇φ(x⁻¹)/L).
	if err := s.ProxGradientStep(x); err != nil {
		return Outcome{}, err
	}
	if err := s.start(x, false); err != nil {
		return Outcome{}, err
	}
	resolution := 0.0 // the shortest step that x can show
	for k := 0; ; k++ {
		if k%refreshEvery == 0 {
			resolution = roundoff * kernel.Norm(s.z[:s.n])
		}
		if measure, floor := s.measure(test, L, resolution); stop.ends(ctx, measure, floor, patience) {
			break
		}
		show(stop.Iterations)

		// Step 1: yᵏ = (xᵏ + αzᵏ)/(1+α).
		y := s.between(1 / (1 + alpha))

		// Step 2: zᵏ⁺¹ = argmin ℓ(z; yᵏ) + (αL/2)‖z − αyᵏ − (1−α)zᵏ‖².
		s.proxStep(s.next, s.between(alpha/(1+alpha)), s.gradientAt(y), 1/(alpha*L))

		// Step 3: xᵏ⁺¹ = (1−α)xᵏ + αzᵏ⁺¹.
		s.advance(k, 1-alpha)
	}
	finish(x)
	return stop.result()
}

// measure returns the test's value at xᵏ, and the value that rounding alone gives.
func (s *Subproblem) measure(test Test, L, resolution float64) (measure, floor float64) {
	if test == Gap {
		squared, change := s.probe(s.x(), 1/s.mu)
		return -change - float64(s.mu/2*squared), L * resolution * resolution
	}
	squared, _ := s.probe(s.x(), 1/L)
	if test == Decrease {
		return L / 2 * squared, L / 2 * resolution * resolution
	}
	return 2 * L * math.Sqrt(squared), 2 * L * resolution
}
