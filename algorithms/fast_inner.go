package algorithms

import (
	"context"
	"errors"
	"math"
	"slices"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/scaling"
)

// The estimate of the smoothness falls a little at each step, and rises when a step
// turns out too long.
const smoothnessDecay, smoothnessRise = 0.95, 2

// A proximalStep solves the subproblems of [Algorithm2Fast] by accelerated proximal
// gradient steps with backtracking. The smooth part is S(x, λ; ρR²); the term
// ‖x − center‖²/(2σC²) goes into the prox.
type proximalStep struct {
	*outer.Run
	scaling.Scaling
	options Algorithm2Fast
	team    *kernel.Team
	a       *kernel.Matrix // nil unless g is affine
	b       []float64
	// extrapolates is whether f and g are known to be defined outside dom P.
	extrapolates bool

	center, lambda  []float64
	rho, sigma, eta float64
	// L is the current estimate of the smoothness of S, over ρ.
	L float64

	x, previous, y, trial *evaluation
	subgradient           []float64 // of the subproblem, at x
}

// An evaluation is a point and what is known there.
type evaluation struct {
	x, cost, gradient []float64 // x, ∇f(x) and ∇S(x)
	g, w              []float64 // g(x) and Π_{K*}(λ + ρR²g(x))
}

func newProximalStep(ctx context.Context, run *outer.Run, metric scaling.Scaling, options Algorithm2Fast) *proximalStep {
	m, n := run.Problem.G.Dims()
	s := &proximalStep{
		Run: run, Scaling: metric, options: options, team: kernel.TeamOf(ctx), L: 1,
		center: slices.Clone(run.Result.X), lambda: make([]float64, m), subgradient: make([]float64, n),
	}
	for _, e := range []**evaluation{&s.x, &s.previous, &s.y, &s.trial} {
		*e = &evaluation{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, m), make([]float64, m)}
	}
	if g, affine := run.Problem.G.(conic.Affine); affine {
		s.a, s.b = (*kernel.Matrix)(g.A), g.B
		switch run.Problem.F.(type) {
		case conic.Linear, conic.Quadratic, conic.Logistic:
			s.extrapolates = true
		}
	}
	copy(s.x.x, s.center)
	s.constrain(s.x)
	run.Problem.F.Gradient(s.x.cost, s.x.x)
	return s
}

// constrain evaluates g.
func (s *proximalStep) constrain(e *evaluation) {
	s.Products++
	if s.a == nil {
		s.Problem.G.Value(e.g, e.x)
		return
	}
	kernel.Store(e.g, kernel.Only(s.b).Scaled(-1))
	s.a.AddMul(s.team, e.g, 1, e.x)
}

// penalise evaluates w and ∇f, given g.
func (s *proximalStep) penalise(e *evaluation) {
	kernel.ScaledStep(e.w, s.lambda, s.rho, s.Row, e.g)
	s.Problem.K.ProjectDual(e.w)
	s.Problem.F.Gradient(e.cost, e.x)
}

// differentiate evaluates ∇S, given w and ∇f.
func (s *proximalStep) differentiate(e *evaluation) {
	s.Products++
	copy(e.gradient, e.cost)
	if s.a == nil {
		s.Problem.G.AddGradient(e.gradient, e.x, e.w)
		return
	}
	s.a.AddMulTrans(s.team, e.gradient, e.w)
}

// solve moves x until it passes the inner test, stalls, or a limit is reached.
func (s *proximalStep) solve(ctx context.Context) (stalled bool, err error) {
	for streak := 0.0; ; streak++ {
		s.extrapolate(streak / (streak + 3))
		stride, err := s.descend(ctx)
		if err != nil {
			return false, err
		}
		if s.options.Restart != "none" && s.uphill() {
			streak = -1
		}
		s.previous, s.x, s.trial = s.x, s.trial, s.previous
		s.Result.Iterations++

		// The gradient mapping costs nothing, and says when the true test may pass.
		L := s.L * s.rho
		tolerance := s.tolerance()
		_, cut := s.Exhausted(ctx)
		const stallEvery = 16
		stalled = s.Result.Iterations%stallEvery == 0 && outer.Indistinguishable(s.x.x, s.y.x) && outer.Indistinguishable(s.x.x, s.previous.x)
		if !cut && !stalled && L*stride > tolerance {
			continue
		}
		if s.error(L) <= tolerance || cut {
			return false, nil
		}
		if stalled {
			s.Stall()
			clear(s.subgradient) // it is rounding error, which σ would magnify
			return true, nil
		}
	}
}

// extrapolate evaluates everything at y = x + momentum·(x − previous).
func (s *proximalStep) extrapolate(momentum float64) {
	kernel.Store(s.y.x, kernel.Mix{A: 1 + momentum, X: s.x.x, B: -momentum, Y: s.previous.x})
	if s.extrapolates {
		kernel.Store(s.y.g, kernel.Mix{A: 1 + momentum, X: s.x.g, B: -momentum, Y: s.previous.g})
	} else {
		s.Problem.P.Prox(s.y.x, 0)
		s.constrain(s.y)
	}
	s.penalise(s.y)
	s.differentiate(s.y)
}

// descend sets trial to a proximal gradient step from y, short enough for the
// curvature along it, and returns its length.
func (s *proximalStep) descend(ctx context.Context) (float64, error) {
	if s.options.Step != "monotone" {
		s.L = max(s.L*smoothnessDecay, 1e-100)
	}
	for {
		L, mu := float64(s.L*s.rho), 1/s.sigma
		kernel.Store(s.trial.x, kernel.Mix{A: L / (L + mu), X: s.y.x, B: mu / (L + mu), Y: s.center})
		kernel.ScaledStep(s.trial.x, s.trial.x, -1/(L+mu), s.Column, s.y.gradient)
		s.Problem.P.Prox(s.trial.x, s.Column[0]/(L+mu))
		s.constrain(s.trial)
		s.penalise(s.trial)

		stride, _ := s.Distances(s.trial.x, s.y.x, s.lambda, s.lambda)
		curvature := s.curvature()
		if curvature <= L*stride*stride || ctx.Err() != nil || stride == 0 {
			return stride, nil
		}
		if s.L *= smoothnessRise; !(s.L < 1e200) {
			return 0, errors.New("backtracking found no step; a gradient may be wrong or not finite")
		}
	}
}

// curvature returns ⟨∇S(trial) − ∇S(y), trial − y⟩, without a product if g is affine.
func (s *proximalStep) curvature() float64 {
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

// uphill reports whether the step from x to trial goes against the gradient mapping.
func (s *proximalStep) uphill() bool {
	sum := 0.0
	for j, v := range s.trial.x {
		sum += (s.y.x[j] - v) * (v - s.x.x[j]) / s.Column[j]
	}
	return sum > 0
}

// tolerance returns the largest ‖C·e‖ that the inner test accepts at x.
func (s *proximalStep) tolerance() float64 {
	if s.options.InnerTest == "absolute" {
		return s.eta
	}
	primal, dual := s.Distances(s.x.x, s.center, s.x.w, s.lambda)
	return relativeError * math.Sqrt((primal*primal/s.sigma+dual*dual/s.rho)/s.sigma)
}

// error finds the subgradient e that the last step gives at x, and returns ‖C·e‖.
func (s *proximalStep) error(L float64) float64 {
	s.differentiate(s.x)
	sum := 0.0
	for j, scale := range s.Column {
		e := s.x.gradient[j] - s.y.gradient[j] + L*(s.y.x[j]-s.x.x[j])/scale
		s.subgradient[j] = e
		sum += float64(scale * e * e)
	}
	return math.Sqrt(sum)
}
