package inner

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// Backtracking takes proximal gradient steps on φ + P, where
//
//	φ(x) = f(x) + ‖Π_{K*}(λ + ρg(x))‖²/(2ρ),
//
// and needs no Lipschitz constant. A step from y is x⁺ = prox_{P/L}(y − ∇φ(y)/L), with
// L doubled until φ(x⁺) ≤ φ(y) + ⟨∇φ(y), x⁺ − y⟩ + (L/2)‖x⁺ − y‖². L starts at 1.
//
// It holds the current x, and is not safe for concurrent use.
type Backtracking struct {
	problem *conic.Problem
	affine  bool
	lambda  []float64
	rho, l  float64
	// largest is the largest |f| so far, which sizes the rounding error of its values.
	largest  float64
	products *int

	x, previous, y, trial evaluated
	w                     []float64 // Π_{K*}(λ + ρg) at the point last given to phi
	paired                bool      // w is that of x
	gradient, other, step []float64
}

// An evaluated point carries f and g, which do not change with λ and ρ.
type evaluated struct {
	x, g []float64
	f    float64
}

const (
	// relaxation lowers L before each accelerated step, so that it follows the local curvature.
	relaxation = 0.95
	// leastL keeps the steps finite where φ is linear.
	leastL = 1e-6
)

var errNoStep = errors.New("no step lowers the augmented Lagrangian; f or g may not be finite, or a gradient may be wrong")

// NewBacktracking starts at x ∈ dom P of a valid problem, with λ = 0 and ρ = 1. It adds
// each evaluation of g and of ∇g·λ to products.
func NewBacktracking(p *conic.Problem, x []float64, products *int) *Backtracking {
	m, n := p.G.Dims()
	_, radius := p.P.Extent()
	b := &Backtracking{
		problem: p, affine: p.G.Constants(radius).Smoothness == 0, rho: 1, l: 1, products: products,
		lambda: make([]float64, m), w: make([]float64, m),
		gradient: make([]float64, n), other: make([]float64, n), step: make([]float64, n),
	}
	for _, point := range []*evaluated{&b.x, &b.previous, &b.y, &b.trial} {
		point.x, point.g = make([]float64, n), make([]float64, m)
	}
	copy(b.x.x, x)
	b.evaluate(&b.x)
	return b
}

// Set chooses φ, and copies λ. A nil λ stands for zero.
func (b *Backtracking) Set(lambda []float64, rho float64) {
	clear(b.lambda[copy(b.lambda, lambda):])
	b.rho, b.paired = rho, false
}

// Pair returns x and Π_{K*}(λ + ρg(x)), which are good until the next call of any method.
func (b *Backtracking) Pair() (x, lambda []float64) {
	if !b.paired {
		b.phi(&b.x)
	}
	return b.x.x, b.w
}

// Relax multiplies L by a factor below 1, so that the next step tries to be longer.
func (b *Backtracking) Relax(factor float64) { b.l = max(leastL, factor*b.l) }

// Step takes one step from x.
func (b *Backtracking) Step() error { return b.stepFrom(&b.x) }

// Accelerate takes the steps of FISTA, at most limit of them (0 for no limit), until one
// has L‖x⁺ − y‖ ≤ η. The momentum starts anew whenever ⟨x⁺ − y, x⁺ − x⟩ < 0.
func (b *Backtracking) Accelerate(ctx context.Context, eta float64, limit int) (Outcome, error) {
	stop, from := newReferee(eta, limit), &b.x
	for t := 1.0; ; {
		b.Relax(relaxation)
		if err := b.stepFrom(from); err != nil {
			return stop.Outcome, err
		}
		if stop.ends(ctx, b.l*kernel.Norm(b.step), b.l*roundoff*kernel.Norm(b.x.x), math.Inf(1)) {
			return stop.result()
		}
		floats.SubTo(b.other, b.x.x, b.previous.x)
		next := (1 + math.Sqrt(1+float64(4*t*t))) / 2
		switch {
		case t == 1:
			from, t = &b.x, next
		case kernel.Dot(b.step, b.other) >= 0 && b.extrapolate((t-1)/next):
			from, t = &b.y, next
		default:
			from, t = &b.x, 1
		}
	}
}

// extrapolate sets y = x + θ(x − previous), and reports whether f and g are finite there.
// They need not be, since y may leave dom P.
func (b *Backtracking) extrapolate(theta float64) bool {
	kernel.Store(b.y.x, kernel.Mix{A: 1 + theta, X: b.x.x, B: -theta, Y: b.previous.x})
	if b.affine {
		kernel.Store(b.y.g, kernel.Mix{A: 1 + theta, X: b.x.g, B: -theta, Y: b.previous.g})
		b.y.f = b.problem.F.Value(b.y.x)
	} else {
		b.evaluate(&b.y)
	}
	return math.Abs(b.y.f)+kernel.Norm(b.y.g) < math.Inf(1)
}

// stepFrom moves x to x⁺, and leaves x⁺ − y in step.
func (b *Backtracking) stepFrom(y *evaluated) error {
	b.paired = false
	value := b.phi(y)
	b.differentiate(b.gradient, y)
	b.largest = max(b.largest, math.Abs(y.f))
	noise := float64(64 * roundoff * (b.largest + math.Abs(value)))
	for ; b.l < math.Inf(1); b.l *= 2 {
		kernel.Store(b.trial.x, kernel.Mix{A: 1, X: y.x, B: -1 / b.l, Y: b.gradient})
		b.problem.P.Prox(b.trial.x, 1/b.l)
		b.evaluate(&b.trial)
		floats.SubTo(b.step, b.trial.x, y.x)
		allowed := float64(b.l / 2 * kernel.Dot(b.step, b.step))
		excess := b.phi(&b.trial) - value - kernel.Dot(b.gradient, b.step) - allowed
		if excess <= -noise || excess <= noise && b.curvature() <= 2*allowed {
			b.previous, b.x, b.trial, b.paired = b.x, b.trial, b.previous, true
			return nil
		}
	}
	return errNoStep
}

// curvature returns ⟨∇φ(x⁺) − ∇φ(y), x⁺ − y⟩, which decides where rounding error hides
// the change in φ.
func (b *Backtracking) curvature() float64 {
	b.differentiate(b.other, &b.trial)
	floats.Sub(b.other, b.gradient)
	return kernel.Dot(b.other, b.step)
}

func (b *Backtracking) evaluate(at *evaluated) {
	at.f = b.problem.F.Value(at.x)
	b.problem.G.Value(at.g, at.x)
	*b.products++
}

// phi returns φ at a point, and sets w.
func (b *Backtracking) phi(at *evaluated) float64 {
	kernel.Store(b.w, kernel.Mix{A: 1, X: b.lambda, B: b.rho, Y: at.g})
	b.problem.K.ProjectDual(b.w)
	return at.f + kernel.Dot(b.w, b.w)/(2*b.rho)
}

// differentiate sets dst = ∇φ at the point last given to phi.
func (b *Backtracking) differentiate(dst []float64, at *evaluated) {
	b.problem.F.Gradient(dst, at.x)
	b.problem.G.AddGradient(dst, at.x, b.w)
	*b.products++
}
