package fast

import (
	"context"
	"math"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/projector"
)

// relativeError is the share of the move that the inner test allows σ‖e‖ to be. Convergence
// needs it below 1.
const relativeError = 0.3

// A proximalStep is the subproblem of [Method], on the rescaled problem:
// minimise S(x, λ; ρ) + P(x) + ‖x − center‖²/(2σ), where S is the smooth part of the
// augmented Lagrangian.
type proximalStep struct {
	run     *outer.Run
	problem *conic.Problem // its calls are charged to meter by hand
	meter   counting.Meter
	cone    *projector.Projector
	options Method
	team    *kernel.Team
	a       *kernel.Matrix // nil unless g is affine
	b       []float64

	center, lambda  []float64
	rho, sigma, eta float64

	x, trial    *evaluation
	subgradient []float64 // e, of the subproblem at x
}

// An evaluation is a point and what is known there.
type evaluation struct {
	x, cost, gradient []float64 // x, ∇f(x) and ∇S(x)
	g, w              []float64 // g(x) and Π_{K*}(λ + ρg(x))
}

func newProximalStep(ctx context.Context, run *outer.Run, f *frame, options Method) *proximalStep {
	p := f.problem()
	x, lambda := f.enter(run.Result.X, run.Result.Lambda)
	s := &proximalStep{
		run: run, problem: p, meter: f.meter, cone: projector.New(p.K), options: options, team: kernel.TeamOf(ctx),
		center: x, lambda: lambda, subgradient: make([]float64, len(x)),
	}
	if g, affine := p.G.(conic.Affine); affine {
		s.a, s.b = (*kernel.Matrix)(g.A), g.B
	}
	s.x, s.trial = s.newEvaluation(), s.newEvaluation()
	copy(s.x.x, x)
	s.evaluate(s.x)
	return s
}

func (s *proximalStep) newEvaluation() *evaluation {
	m, n := s.problem.G.Dims()
	return &evaluation{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, m), make([]float64, m)}
}

// firstWeight guesses ω, the ratio of the distances that λ and x have to go, by ‖∇f‖/‖g‖.
// It takes them nearest to the origin, since g may vanish at a good start.
func (s *proximalStep) firstWeight() float64 {
	clear(s.trial.x)
	s.prox(s.trial.x, 0)
	s.evaluate(s.trial)
	if cost, constraint := kernel.Norm(s.trial.cost), kernel.Norm(s.trial.g); min(cost, constraint) > 1e-10 {
		return cost / constraint
	}
	return 1
}

// product counts an evaluation of g or of ∇g·λ.
func (s *proximalStep) product(oracle counting.Oracle) {
	s.run.Products++
	s.meter.Charge(oracle)
}

func (s *proximalStep) prox(v []float64, t float64) {
	s.meter.Charge(counting.Prox)
	s.problem.P.Prox(v, t)
}

// evaluate finds g and ∇f.
func (s *proximalStep) evaluate(e *evaluation) {
	s.product(counting.Constraint)
	s.meter.Charge(counting.Gradient)
	s.problem.F.Gradient(e.cost, e.x)
	if s.a == nil {
		s.problem.G.Value(e.g, e.x)
		return
	}
	kernel.Store(e.g, kernel.Only(s.b).Scaled(-1))
	s.a.AddMul(s.team, e.g, 1, e.x)
}

// penalise finds w, given g.
func (s *proximalStep) penalise(e *evaluation) {
	kernel.Store(e.w, kernel.Mix{A: 1, X: s.lambda, B: s.rho, Y: e.g})
	s.meter.Charge(counting.Projection)
	s.cone.ProjectDual(e.w)
}

// differentiate finds ∇S, given w and ∇f.
func (s *proximalStep) differentiate(e *evaluation) {
	s.product(counting.Jacobian)
	copy(e.gradient, e.cost)
	if s.a == nil {
		s.problem.G.AddGradient(e.gradient, e.x, e.w)
		return
	}
	s.a.AddMulTrans(s.team, e.gradient, e.w)
}

// moves returns how far x and w are from the centre and λ.
func (s *proximalStep) moves() (primal, dual float64) {
	return math.Sqrt(kernel.SquaredDistance(s.x.x, s.center)), math.Sqrt(kernel.SquaredDistance(s.x.w, s.lambda))
}

// tolerance returns the largest ‖e‖ that the inner test accepts at x.
func (s *proximalStep) tolerance() float64 {
	if s.options.InnerTest == "absolute" {
		return s.eta
	}
	primal, dual := s.moves()
	return relativeError * math.Sqrt((primal*primal/s.sigma+dual*dual/s.rho)/s.sigma)
}
