package fast

import (
	"context"
	"math"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// A faceDescent solves a [proximalStep] with a linear or quadratic f, an affine g and a
// box. It takes preconditioned conjugate gradient or quasi-Newton steps in the variables
// that are off their bounds, and projects them onto the box. A step takes one product
// with each of A, Aᵀ and Q, since g and ∇f are affine along it.
type faceDescent struct {
	*proximalStep
	face    kernel.Face
	q       *kernel.Matrix // nil for a linear f
	columns *kernel.CSR    // Aᵀ
	rows    []stiffness    // of the preconditioner
	memory  *secants       // nil for conjugate gradients

	p, ap, qp []float64 // the direction, A·p and Q·p
	// descent is ⟨e, e⟩ in the preconditioner's metric, over the variables that moved last.
	descent float64
	outside []int32 // the variables that a step takes out of the box
	touched int     // entries of A read by columns, and not yet counted as a product
}

// newFaceDescent returns nil for a subproblem of another kind, or if the options rule it out.
func newFaceDescent(s *proximalStep) *faceDescent {
	box, boxed := s.problem.P.(conic.Box)
	if o := s.options; !boxed || s.a == nil || o.Inner == "accelerated" || o.Step == "monotone" || o.Restart == "none" {
		return nil
	}
	d := &faceDescent{proximalStep: s}
	switch f := s.problem.F.(type) {
	case conic.Linear:
	case conic.Quadratic:
		d.q = (*kernel.Matrix)(f.Q)
	default:
		return nil
	}
	m, n := s.problem.G.Dims()
	d.face = kernel.Face{Lower: box.Lower, Upper: box.Upper, Inverse: make([]float64, n)}
	d.columns, d.rows = s.a.CSR().Transposed(), make([]stiffness, m)
	d.p, d.ap, d.qp = make([]float64, n), make([]float64, m), make([]float64, n)
	if s.options.Inner != "conjugate" {
		d.memory = newSecants(s.problem.K, n)
	}
	return d
}

// solve reports whether x has passed the inner test, or a limit has been reached. It
// gives up on rounding error, or after many times the steps that the subproblem's
// condition number calls for, and leaves the rest to the accelerated method.
func (d *faceDescent) solve(ctx context.Context) bool {
	const patience = 50
	d.evaluate(d.x) // afresh, since the steps only update g and ∇f
	d.penalise(d.x)
	budget := 100 + int(min(1e9, patience*math.Sqrt(d.sigma*d.precondition())))
	d.descent = math.Inf(1)
	d.memory.nextSubproblem()
	for k := range budget {
		d.differentiate(d.x)
		d.face.X = d.x.x
		sums := d.face.ProjectGradient(d.subgradient, d.x.gradient, 1/d.sigma, d.center)
		if _, cut := d.run.Exhausted(ctx); cut || k > 0 && math.Sqrt(sums.Squared) <= d.tolerance() {
			return true
		}
		if d.memory != nil && k > 0 {
			d.memory.learn(&d.face, d.trial, d.x, 1/d.sigma)
		}
		line := d.aim(sums)
		if !(line.slope < 0) {
			return false
		}
		d.run.Result.Iterations++
		alpha := d.search(line)
		const stallEvery = 16
		if (k+1)%stallEvery == 0 && alpha*kernel.Norm(d.p) <= 0x1p-52*kernel.Norm(d.x.x) {
			return false
		}
		d.advance(line, alpha)
	}
	return false
}

// aim sets the direction p, and multiplies it by A and Q. Variables leave their bounds
// only when they have more to gain than the free ones, since each change of the face
// spoils the conjugacy.
func (d *faceDescent) aim(sums kernel.GradientSums) line {
	release, descent := sums.Bound >= sums.Free, sums.Free
	if release {
		descent += sums.Bound
	}
	var l line
	var squared float64
	switch beta := (descent - sums.Cross) / d.descent; { // Polak and Ribière's
	case d.memory != nil:
		l.slope, squared = d.memory.direction(&d.face, d.p, d.subgradient, release)
		l.newton = l.slope < 0
	case beta > 0:
		const sufficient = 0.1
		if l.slope, squared = d.face.Direction(d.p, beta, d.subgradient, release); l.slope > -sufficient*descent {
			l.slope = 0
		}
	}
	if !(l.slope < 0) {
		l.slope, squared = d.face.Direction(d.p, 0, d.subgradient, release)
	}
	d.descent = descent

	d.product(counting.Constraint)
	d.meter.Charge(counting.Gradient) // Q·p gives ∇f along the line
	clear(d.ap)
	d.a.AddMul(d.team, d.ap, 1, d.p)
	l.curvature = squared / d.sigma
	if d.q != nil {
		clear(d.qp)
		d.q.AddMul(d.team, d.qp, 1, d.p)
		l.curvature += max(0, kernel.Dot(d.p, d.qp))
	}
	return l
}
