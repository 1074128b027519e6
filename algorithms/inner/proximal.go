package inner

import (
	"context"
	"errors"
	"math"

	"ialbench/internal/numeric/kernel"
)

// Algorithm3Proximal is [Subproblem.Algorithm3] with the other Step 3 that Tseng (2008)
// allows, xᵏ⁺¹ = prox_{P/L}(yᵏ − ∇φ(yᵏ)/L). The certificate and the bound on the
// iterations are the same. It is not what the paper prints.
func (s *Subproblem) Algorithm3Proximal(ctx context.Context, x []float64, eta float64, limit int) (Outcome, error) {
	return s.proximal(ctx, x, eta, limit, math.MaxInt, false)
}

// Restarted is [Subproblem.Algorithm3Proximal] for μ > 0, started again from its last
// point after every period iterations. A period of ⌈√(8L/μ)⌉ halves Ψ(x) − min Ψ. The
// certificate keeps the term (μ/2)‖x − center‖² exact, and is linear in the rest of φ.
func (s *Subproblem) Restarted(ctx context.Context, x []float64, period int, eta float64, limit int) (Outcome, error) {
	if s.mu == 0 || period < 1 {
		return Outcome{}, errors.New("inner: restarts need μ > 0 and a positive period")
	}
	return s.proximal(ctx, x, eta, limit, period, true)
}

// proximal keeps no images of xᵏ and zᵏ, since both are projected: it multiplies yᵏ.
func (s *Subproblem) proximal(ctx context.Context, x []float64, eta float64, limit, period int, curved bool) (Outcome, error) {
	if err := errors.Join(s.checkBounded(), s.checkSize(x)); err != nil {
		return Outcome{}, err
	}
	s.team, s.values = kernel.TeamOf(ctx), true
	L, stop, show := s.Smoothness(), newReferee(eta, limit), s.show(func(dst []float64) { copy(dst, x) })
	z, zNext, y := s.z[:s.n], s.lag[:s.n], kernel.Only(s.next)
	var model meanModel
	for i := 0; ; i++ {
		// Step 0.
		k := float64(i % period)
		if k == 0 {
			copy(z, x)
		}

		// Step 1: yᵏ = (k·xᵏ + 2zᵏ)/(k+2).
		kernel.Store(s.next[:s.n], kernel.Mix{A: k / (k + 2), X: x, B: 2 / (k + 2), Y: z})
		s.lift(s.next)
		phi, gradient := s.linearise(y)
		if curved {
			s.joinCurved(&model, k, phi, gradient, y)
		} else {
			s.join(&model, k, phi, gradient, y)
		}

		// Step 2: zᵏ⁺¹ = argmin ℓ(z; yᵏ) + L‖z − zᵏ‖²/(k+2).
		s.proxStep(zNext, kernel.Only(z), gradient, (k+2)/(2*L))
		z, zNext = zNext, z

		// Step 3: xᵏ⁺¹ = argmin ℓ(x; yᵏ) + (L/2)‖x − yᵏ‖².
		s.proxStep(x, y, gradient, 1/L)

		// Ψ(xᵏ⁺¹) lies between ℓ(xᵏ⁺¹; yᵏ) and that plus (L/2)‖xᵏ⁺¹ − yᵏ‖². It costs a
		// product, so it is computed only if those two disagree about the test.
		squared, rise := s.stepTo(x, y, gradient, 1/L)
		below := phi + rise
		psi := below + float64(L/2*squared)
		if target := model.v + model.minimum + eta; below <= target && target < psi {
			psi = s.psiAt(x)
		}
		if stop.closes(ctx, psi, model) {
			return stop.result()
		}
		show(stop.Iterations)
	}
}

// stepTo returns ‖x − y‖² and ⟨∇φ(y), x − y⟩ + P(x), for x = prox_{tP}(y − t∇φ(y)).
func (s *Subproblem) stepTo(x []float64, y, gradient kernel.Mix, t float64) (squared, rise float64) {
	if s.bounds != nil {
		return s.bounds.Step(y, -t, gradient)
	}
	kernel.Store(s.trial, kernel.Mix{A: 1, X: x, B: -1, Y: y.X})
	return kernel.Dot(s.trial, s.trial), kernel.Dot(s.trial, gradient.X) + s.problem.P.Value(x)
}

// joinCurved is join for the models ℓ(·; yᵏ) + (μ/2)‖· − yᵏ‖², which also lie below Ψ.
// Their mean is v + ⟨u, ·⟩ + (μ/2)‖· − center‖² + P.
func (s *Subproblem) joinCurved(model *meanModel, k, phi float64, gradient, y kernel.Mix) {
	if k == 0 {
		clear(s.u)
		model.v = 0
	}
	theta, offset := 2*(k+2)/((k+1)*(k+4)), s.trial
	kernel.Store(offset, kernel.Mix{A: 1, X: y.X, B: -1, Y: s.center})
	value := phi - float64(s.mu/2*kernel.Dot(offset, offset))
	slope := offset
	kernel.Store(slope, kernel.Mix{A: 1, X: gradient.X, B: -s.mu, Y: offset})
	kernel.Store(s.u, kernel.Mix{A: 1 - theta, X: s.u, B: theta, Y: slope})
	model.v += float64(theta * (value - kernel.Dot(slope, y.X) - model.v))

	least := s.trial
	s.proxStep(least, kernel.Only(s.center), kernel.Only(s.u), 1/s.mu)
	model.minimum = kernel.Dot(least, s.u) + s.problem.P.Value(least)
	kernel.AddScaled(least, -1, s.center)
	model.minimum += float64(s.mu / 2 * kernel.Dot(least, least))
}
