package baselines

import (
	"context"
	"math"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/portable"
)

// IAL2 is I-AL₂, Lan and Monteiro's method on f + (γ/2)‖x − x⁰‖², γ = ε/(2D_X), with
//
//	ρ(t) = 4t/(ε√(log T)) + (L_f + γ)/‖A‖²,
//	T = √(t·D_X)‖A‖/ε + √(D_X L_f/ε) + √(D_X‖A‖/ε) + 4,
//
// and Algorithm 4 inside. It covers Ax = b over a bounded set. The constants are
// a reconstruction. Inner, RestartConstant, Carry and Stop are guesses at what Lu and Zhou
// ran; docs/reproduction.md has the evidence.
type IAL2 struct {
	T0        float64 `param:"t0" default:"1" range:"(0,inf)" doc:"first guess t₀ of the multiplier's size"`
	Diameter  string  `param:"diameter" choices:"euclidean,width" doc:"D_X; width divides it by √n, which voids the guarantee"`
	InnerTest string  `param:"inner_test" choices:"gap,decrease" doc:"a certified gap, or the uncertified (L/2)‖x̃ − x‖² ≤ η"`
	inner.Options
	Inner           string  `param:"inner" choices:"algorithm4,restarted" doc:"restarted is Algorithm 3 with the proximal step, started again periodically"`
	RestartConstant float64 `param:"restart_constant" default:"8" range:"(0,inf)" doc:"c in the period ⌈√(cL/γ)⌉ of those restarts"`
	Carry           string  `param:"carry" choices:"nothing,pair" doc:"whether an attempt starts from the last one's (x, λ) when the guess doubles"`
	Stop            string  `param:"stop" choices:"postprocessing,kkt" doc:"kkt also stops at the first outer iterate that passes test (5)"`
}

// Solve implements [conic.Method].
func (m IAL2) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	return solveEqualities(ctx, p, s, m.Options, m.iterate)
}

func (m IAL2) iterate(ctx context.Context, run *outer.Lagrangian, norm float64) (conic.Stop, error) {
	epsilon, Lf, D, test := run.Settings.Epsilon, run.Problem.F.Smoothness(), run.Diameter, inner.Gap
	run.Require(m.Diameter != "width", "D_X is not the diameter")
	run.Require(m.InnerTest != "decrease", "the inner test is not certified")
	run.Require(m.Inner != "restarted" || m.RestartConstant > 4, "the restarts are too frequent to be proved to contract")
	if m.Diameter == "width" {
		D /= math.Sqrt(float64(len(run.Result.X)))
	}
	if m.InnerTest == "decrease" {
		test = inner.Decrease
	}
	if D == 0 {
		D = 1 // X is a point, and any bound on its diameter serves
	}
	gamma := epsilon / (2 * D)
	return staticLagrangian{
		run: run, stop: m.Stop, carry: m.Carry, gamma: gamma,
		share: 32, // the perturbation takes half of ε
		penalty: func(t float64) float64 {
			T := math.Sqrt(t*D)*norm/epsilon + math.Sqrt(D*Lf/epsilon) + math.Sqrt(D*norm/epsilon) + 4
			return 4*t/(epsilon*math.Sqrt(portable.Log(T))) + (Lf+gamma)/(norm*norm)
		},
		minimise: func(x []float64, eta float64) error {
			if m.Inner == "restarted" {
				period := int(min(math.Ceil(math.Sqrt(m.RestartConstant*run.Subproblem.Smoothness()/gamma)), math.MaxInt32))
				return run.Charge(run.Subproblem.Restarted(ctx, x, period, eta, run.Limit()))
			}
			return run.Charge(run.Subproblem.Algorithm4(ctx, x, test, eta, run.Limit()))
		},
	}.guessAndCheck(ctx, m.T0)
}
