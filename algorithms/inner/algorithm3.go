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
	if err := s.checkBounded(); err != nil {
		return Outcome{}, err
	}
	s.team = kernel.TeamOf(ctx)
	L, stop, show := s.Smoothness(), newReferee(eta, limit), s.show(s.storeX)

	// Step 0.
	if err := s.start(x, true); err != nil {
		return Outcome{}, err
	}
	var model meanModel
	for i := 0; ; i++ {
		k := float64(i)

		// Step 1: yᵏ = (k·xᵏ + 2zᵏ)/(k+2).
		y := s.between(k / (k + 2))
		phi, gradient := s.linearise(y)
		s.join(&model, k, phi, gradient, y)

		// Step 2: zᵏ⁺¹ = argmin ℓ(z; yᵏ) + L‖z − zᵏ‖²/(k+2).
		s.proxStep(s.next, kernel.Only(s.z), gradient, (k+2)/(2*L))

		// Step 3: xᵏ⁺¹ = (k·xᵏ + 2zᵏ⁺¹)/(k+2).
		s.advance(i, k/(k+2))

		if stop.closes(ctx, s.psi(s.x()), model) {
			break
		}
		show(stop.Iterations)
	}
	s.storeX(x)
	return stop.result()
}

func (s *Subproblem) checkBounded() error {
	if diameter, _ := s.problem.P.Extent(); !(diameter < math.Inf(1)) {
		return fmt.Errorf("%w: Algorithm 3 needs a bounded dom P", conic.ErrUnsupported)
	}
	return nil
}

// A meanModel is the weighted mean of the linear models, v + ⟨u, ·⟩ + P, whose least
// value is v + minimum. The subproblem holds u.
type meanModel struct{ v, minimum float64 }

// join adds the model at yᵏ to the mean, which starts anew at k = 0.
func (s *Subproblem) join(model *meanModel, k, phi float64, gradient, y kernel.Mix) {
	if k == 0 {
		clear(s.u)
		model.v = 0
	}
	theta := 2 * (k + 2) / ((k + 1) * (k + 4))
	dot, minimum := s.average(theta, gradient, y)
	model.v += float64(theta * (phi - dot - model.v))
	model.minimum = minimum
}

// closes is ends for the gap between a value of Ψ and the model's least.
func (r *referee) closes(ctx context.Context, psi float64, model meanModel) bool {
	r.LowerBound = model.v + model.minimum
	gap := psi - r.LowerBound
	floor := 2 * roundoff * (math.Abs(psi) + math.Abs(model.v) + math.Abs(model.minimum))
	// The gap can rise for a long time, so a pause counts only near the floor.
	patience := math.Inf(1)
	if gap < 1e4*floor {
		patience = float64(4096 + 3*r.bestAt)
	}
	return r.ends(ctx, gap, floor, patience)
}
