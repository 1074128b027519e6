package baselines

import (
	"context"
	"math"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// IAL1 is I-AL₁, Lan and Monteiro's method with a fixed penalty
//
//	ρ(t) = 4 t^(3/4) ε^(1/4) / (‖A‖^(1/4) ε) + L_f/‖A‖²
//
// for a guess t of D_Λ, and Algorithm 3 inside. It covers Ax = b over a bounded
// set. The constants are a reconstruction.
type IAL1 struct {
	T0 float64 `param:"t0" default:"1" range:"(0,inf)" doc:"first guess t₀ of the multiplier's size"`
	inner.Options
	InnerStep string `param:"inner_step" choices:"averaged,proximal" doc:"Step 3 of Algorithm 3; proximal departs from the paper"`
	Stop      string `param:"stop" choices:"postprocessing,kkt" doc:"kkt also stops at the first outer iterate that passes test (5)"`
}

// Solve implements [conic.Method].
func (m IAL1) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	return solveEqualities(ctx, p, s, m.Options, func(ctx context.Context, run *outer.Lagrangian, norm float64) (conic.Stop, error) {
		algorithm3 := run.Subproblem.Algorithm3
		if m.InnerStep == "proximal" {
			algorithm3 = run.Subproblem.Algorithm3Proximal
		}
		return staticLagrangian{
			run: run, stop: m.Stop, share: 8,
			penalty: func(t float64) float64 {
				return 4*math.Sqrt(math.Sqrt(t*t*t*s.Epsilon/norm))/s.Epsilon + p.F.Smoothness()/(norm*norm)
			},
			minimise: func(x []float64, eta float64) error {
				return run.Charge(algorithm3(ctx, x, eta, run.Limit()))
			},
		}.guessAndCheck(ctx, m.T0)
	})
}
