package inner

import (
	"context"
	"fmt"
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// Algorithm3 replaces x ∈ dom P by a point with Ψ(x) − min Ψ ≤ η, in at most limit
// iterations (0 for no limit). It is the paper's optimal method for convex φ, after
// Tseng (2008), and needs a bounded dom P.
//
// The certificate is the least value of the weighted mean of the linear models
// ℓ(·; yⁱ). The weights i+2 add up to k(k+3)/2; the paper divides by k(k+2)/2,
// which gives no lower bound.
func (s *Subproblem) Algorithm3(ctx context.Context, x []float64, eta float64, limit int) (Outcome, error) {
	if diameter, _ := s.problem.P.Extent(); !(diameter < math.Inf(1)) {
		return Outcome{}, fmt.Errorf("%w: Algorithm 3 needs a bounded dom P", conic.ErrUnsupported)
	}
	s.team = kernel.TeamOf(ctx)
	L, stop := s.Smoothness(), newReferee(eta, limit)

	// Step 0. The mean of the models is v + ⟨u, ·⟩ + P.
	if err := s.start(x, true); err != nil {
		return Outcome{}, err
	}
	clear(s.u)
	v := 0.0
	for i := 0; ; i++ {
		k := float64(i)

		// Step 1: yᵏ = (k·xᵏ + 2zᵏ)/(k+2).
		y := s.between(k / (k + 2))
		phi, gradient := s.linearise(y)

		// The model at yᵏ joins the mean.
		theta := 2 * (k + 2) / ((k + 1) * (k + 4))
		dot, minimum := s.average(theta, gradient, y)
		v += float64(theta * (phi - dot - v))
		stop.LowerBound = v + minimum

		// Step 2: zᵏ⁺¹ = argmin ℓ(z; yᵏ) + L‖z − zᵏ‖²/(k+2).
		s.proxStep(s.next, kernel.Only(s.z), gradient, (k+2)/(2*L))

		// Step 3: xᵏ⁺¹ = (k·xᵏ + 2zᵏ⁺¹)/(k+2).
		s.advance(i, k/(k+2))

		psi := s.psi(s.x())
		gap := psi - stop.LowerBound
		floor := 2 * roundoff * (math.Abs(psi) + math.Abs(v) + math.Abs(minimum))
		// The gap can rise for a long time, so a pause counts only near the floor.
		patience := math.Inf(1)
		if gap < 1e4*floor {
			patience = float64(4096 + 3*stop.bestAt)
		}
		if stop.ends(ctx, gap, floor, patience) {
			break
		}
	}
	kernel.Store(x, s.x())
	s.problem.P.Prox(x, 0) // rounding may have left dom P
	return stop.result()
}
