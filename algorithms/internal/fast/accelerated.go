package fast

import (
	"context"
	"errors"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// The estimate of the smoothness falls a little at each step, and rises when a step
// turns out too long.
const smoothnessDecay, smoothnessRise = 0.95, 2

// accelerated solves any [proximalStep], by accelerated proximal gradient steps with
// backtracking. The term ‖x − center‖²/(2σ) goes into the prox.
type accelerated struct {
	*proximalStep
	// extrapolates is whether f and g are known to be defined outside dom P.
	extrapolates bool
	// L is the current estimate of the smoothness of S, over ρ.
	L           float64
	previous, y *evaluation
}

func newAccelerated(s *proximalStep) *accelerated {
	a := &accelerated{proximalStep: s, L: 1, previous: s.newEvaluation(), y: s.newEvaluation()}
	switch s.problem.F.(type) {
	case conic.Linear, conic.Quadratic, conic.Logistic:
		a.extrapolates = s.a != nil
	}
	return a
}

// solve moves x until it passes the inner test, stalls, or a limit is reached.
func (s *accelerated) solve(ctx context.Context) (stalled bool, err error) {
	for streak := 0.0; ; streak++ {
		s.extrapolate(streak / (streak + 3))
		stride, err := s.descend(ctx)
		if err != nil {
			return false, err
		}
		if s.options.Restart != "none" && dotOfDifferences(s.y.x, s.trial.x, s.trial.x, s.x.x) > 0 {
			streak = -1 // the step goes against the gradient mapping
		}
		s.previous, s.x, s.trial = s.x, s.trial, s.previous
		s.run.Result.Iterations++

		// The gradient mapping costs nothing, and says when the true test may pass.
		L := s.L * s.rho
		tolerance := s.tolerance()
		_, cut := s.run.Exhausted(ctx)
		const stallEvery = 16
		stalled = s.run.Result.Iterations%stallEvery == 0 && kernel.Indistinguishable(s.x.x, s.y.x) && kernel.Indistinguishable(s.x.x, s.previous.x)
		if !cut && !stalled && L*stride > tolerance {
			continue
		}
		if s.error(L) <= tolerance || cut {
			return false, nil
		}
		if stalled {
			s.run.Stall()
			clear(s.subgradient) // it is rounding error, which σ would magnify
			return true, nil
		}
	}
}

// extrapolate evaluates everything at y = x + momentum·(x − previous).
func (s *accelerated) extrapolate(momentum float64) {
	kernel.Store(s.y.x, kernel.Mix{A: 1 + momentum, X: s.x.x, B: -momentum, Y: s.previous.x})
	if s.extrapolates {
		kernel.Store(s.y.g, kernel.Mix{A: 1 + momentum, X: s.x.g, B: -momentum, Y: s.previous.g})
		s.meter.Charge(counting.Gradient)
		s.problem.F.Gradient(s.y.cost, s.y.x)
	} else {
		s.prox(s.y.x, 0)
		s.evaluate(s.y)
	}
	s.penalise(s.y)
	s.differentiate(s.y)
}

// descend sets trial to a proximal gradient step from y, short enough for the
// curvature along it, and returns its length.
func (s *accelerated) descend(ctx context.Context) (float64, error) {
	if s.options.Step != "monotone" {
		s.L = max(s.L*smoothnessDecay, 1e-100)
	}
	for {
		L, mu := float64(s.L*s.rho), 1/s.sigma
		kernel.Store(s.trial.x, kernel.Mix{A: L / (L + mu), X: s.y.x, B: mu / (L + mu), Y: s.center})
		kernel.AddScaled(s.trial.x, -1/(L+mu), s.y.gradient)
		s.prox(s.trial.x, 1/(L+mu))
		s.evaluate(s.trial)
		s.penalise(s.trial)

		stride := kernel.Distance(s.trial.x, s.y.x)
		if s.curvature() <= L*stride*stride || ctx.Err() != nil || stride == 0 {
			return stride, nil
		}
		if s.L *= smoothnessRise; !(s.L < 1e200) {
			return 0, errors.New("backtracking found no step; a gradient may be wrong or not finite")
		}
	}
}

// curvature returns ⟨∇S(trial) − ∇S(y), trial − y⟩, without a product if g is affine.
func (s *accelerated) curvature() float64 {
	if s.a == nil {
		s.differentiate(s.trial)
		return dotOfDifferences(s.trial.gradient, s.y.gradient, s.trial.x, s.y.x)
	}
	return dotOfDifferences(s.trial.cost, s.y.cost, s.trial.x, s.y.x) + dotOfDifferences(s.trial.w, s.y.w, s.trial.g, s.y.g)
}

func dotOfDifferences(a, b, c, d []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += float64((a[i] - b[i]) * (c[i] - d[i]))
	}
	return sum
}

// error finds the subgradient e that the last step gives at x, and returns ‖e‖.
func (s *accelerated) error(L float64) float64 {
	s.differentiate(s.x)
	for j := range s.subgradient {
		s.subgradient[j] = s.x.gradient[j] - s.y.gradient[j] + float64(L*(s.y.x[j]-s.x.x[j]))
	}
	return kernel.Norm(s.subgradient)
}
