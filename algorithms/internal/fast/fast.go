// Package fast is alg2-fast, a practical variant of Algorithm 2 that factorises nothing.
package fast

import (
	"context"
	"math"
	"slices"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// Method has the fields of algorithms.Algorithm2Fast, which describes them and the method.
type Method struct {
	Scaling, Step, Restart, InnerTest, Weight, Growth, Inner, Preconditioner, Slacks, Centring string
}

// Solve implements [conic.Method].
func (a Method) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	return outer.Do(ctx, p, s, func(ctx context.Context, run *outer.Run) (conic.Stop, error) {
		run.RefuteWhenStuck()
		residuals, err := run.Measure(run.Result.X, run.Result.Lambda)
		if err != nil {
			return 0, err
		}
		if residuals.Within(s.Epsilon) {
			run.Observe(0, 0, residuals)
			return conic.StopConverged, nil
		}
		best := &incumbent{slices.Clone(run.Result.X), slices.Clone(run.Result.Lambda), residuals.Max()}
		stop, err := a.iterate(ctx, run, best)
		if err != nil || stop != conic.StopConverged && stop != conic.StopInfeasible && stop != conic.StopUnbounded {
			run.Result.X, run.Result.Lambda = best.x, best.lambda
		}
		return stop, err
	})
}

// An incumbent is the pair with the least residual so far.
type incumbent struct {
	x, lambda []float64
	residual  float64
}

func (b *incumbent) offer(x, lambda []float64, residual float64) {
	if residual < b.residual || math.IsNaN(b.residual) {
		copy(b.x, x)
		copy(b.lambda, lambda)
		b.residual = residual
	}
}

func (a Method) iterate(ctx context.Context, run *outer.Run, best *incumbent) (conic.Stop, error) {
	f := newFrame(ctx, run, a)
	s := newProximalStep(ctx, run, f, a)
	onFaces, general := newFaceDescent(s), newAccelerated(s)
	pace := newPace(a, s.firstWeight())
	answer := &run.Result
	xk, lambdak := slices.Clone(answer.X), slices.Clone(answer.Lambda)
	for k := 0; ; k++ {
		copy(xk, answer.X)
		copy(lambdak, answer.Lambda)
		s.rho, s.sigma = pace.t*pace.omega, pace.t/pace.omega
		if a.InnerTest == "absolute" {
			s.eta = 0.1 * math.Pow(0.8, float64(k))
		}
		before, stalled := answer.Iterations, false
		if onFaces == nil || !onFaces.solve(ctx) {
			var err error
			if stalled, err = general.solve(ctx); err != nil {
				return 0, err
			}
		}
		share := float64(answer.Iterations-before) / float64(answer.Iterations)

		f.answer(s.x.x, s.x.w)
		residuals, err := run.Accept(answer.X, answer.Lambda, s.rho, s.eta)
		if err != nil || residuals.Within(run.Settings.Epsilon) {
			return conic.StopConverged, err
		}
		best.offer(answer.X, answer.Lambda, residuals.Max())
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		primal, dual := s.moves()
		pace.lengthen(primal, dual, share-1/float64(k+1), stalled)
		imbalance := dual / (primal * pace.omega)
		if stalled { // the moves are rounding error, which grows with ω in λ and with 1/ω in x
			imbalance = residuals.Primal / residuals.Dual
		}
		pace.reweigh(imbalance, residuals.Max())
		if factor, moved := f.centre(ctx, xk, lambdak); moved {
			pace.omega *= factor
			s = newProximalStep(ctx, run, f, a)
			onFaces, general = newFaceDescent(s), newAccelerated(s)
			continue
		}
		copy(s.lambda, s.x.w)
		copy(s.center, s.x.x)
		if a.InnerTest != "absolute" { // which does not keep σe small
			kernel.AddScaled(s.center, -s.sigma, s.subgradient)
		}
	}
}
