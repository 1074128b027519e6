package fast

import (
	"math"

	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// A line is the subproblem's objective along x + αp.
type line struct {
	slope     float64 // at α = 0
	curvature float64 // of all but the penalty; it is constant
	newton    bool    // whether p has the length of a quasi-Newton step
}

// search returns an α at which the slope has nearly vanished, and leaves g and w there in
// trial. It takes no product. The first guess of a conjugate gradient step is exact for
// linear constraints, unless one of them turns active or inactive on the way.
func (d *faceDescent) search(l line) float64 {
	const mostTries = 12
	alpha, flat := 1.0, 0.9 // the share of the slope that may be left
	if !l.newton {
		alpha, flat = -l.slope/(l.curvature+float64(d.rho*kernel.SquaredNormWhere(d.ap, d.x.w))), 0.05
	}
	type probe struct{ alpha, slope float64 }
	low, high := probe{0, l.slope}, probe{math.Inf(1), math.Inf(1)}
	for try := 1; ; try++ {
		kernel.Store(d.trial.g, kernel.Mix{A: 1, X: d.x.g, B: alpha, Y: d.ap})
		d.penalise(d.trial)
		here := probe{alpha, l.slope + float64(alpha*l.curvature) + kernel.DotDifference(d.ap, d.trial.w, d.x.w)}
		if !(math.Abs(here.slope) > -flat*l.slope) || try == mostTries {
			return alpha
		}
		// The secant through the nearest probe on the same side finds the root if no kink lies between.
		near := low
		if here.slope < 0 {
			low = here
		} else {
			near, high = high, here
		}
		alpha -= here.slope / max((here.slope-near.slope)/(here.alpha-near.alpha), l.curvature)
		switch {
		case low.alpha < alpha && alpha < high.alpha:
		case high.alpha == math.Inf(1):
			alpha = 2 * low.alpha
		case here == low:
			alpha = (low.alpha + high.alpha) / 2
		default:
			alpha = low.alpha + (high.alpha-low.alpha)*low.slope/(low.slope-high.slope)
		}
	}
}

// advance moves x to the projection of x + αp onto the box, given the step that search
// found. It halves α until that gains as much as stopping at the first bound would.
// The old x is left in trial.
func (d *faceDescent) advance(l line, best float64) {
	const past = 1 + 1e-9 // so that rounding does not stop a variable short of its bound
	for alpha := best; ; {
		first := d.project(alpha)
		if len(d.outside) == 0 && alpha == best {
			break
		}
		d.penalise(d.trial)
		if !(alpha > past*first) || d.change() <= l.slope*first*(1-first/(2*best)) {
			break
		}
		alpha = max(alpha/2, past*first)
		kernel.Store(d.trial.g, kernel.Mix{A: 1, X: d.x.g, B: alpha, Y: d.ap})
	}
	d.x, d.trial = d.trial, d.x
}

// project sets trial to the projection of x + αp, given g at x + αp, and returns the step
// at which the first bound is met. The columns of the clipped variables correct g and ∇f.
func (d *faceDescent) project(alpha float64) (first float64) {
	t := d.trial
	kernel.Store(t.cost, kernel.Mix{A: 1, X: d.x.cost, B: alpha, Y: d.qp})
	d.meter.Charge(counting.Prox)
	d.outside = d.face.Step(t.x, alpha, d.p, d.outside[:0])
	first = math.Inf(1)
	for _, j := range d.outside {
		bound := kernel.Clip(t.x[j], d.face.Lower[j], d.face.Upper[j])
		first = min(first, (bound-d.x.x[j])/d.p[j])
		d.touched += addRow(t.g, bound-t.x[j], d.columns, j)
		if d.q != nil {
			addRow(t.cost, bound-t.x[j], d.q.CSR(), j)
		}
		t.x[j] = bound
	}
	if entries := len(d.columns.Value); d.touched > entries {
		d.touched -= entries
		d.product(counting.Constraint)
	}
	return first
}

// addRow adds t times a row of a to dst, and returns its number of entries.
func addRow(dst []float64, t float64, a *kernel.CSR, row int32) int {
	columns, values := a.Row(int(row))
	for k, j := range columns {
		dst[j] += float64(t * values[k])
	}
	return len(columns)
}

// change returns the objective at trial less that at x, by the trapezoidal rule. Near a
// solution, a difference of the values themselves would be rounding error.
func (d *faceDescent) change() float64 {
	x, t := d.x, d.trial
	smooth := kernel.DotDifference(x.cost, t.x, x.x) + kernel.DotDifference(t.cost, t.x, x.x) +
		kernel.DotDifference(x.w, t.g, x.g) + kernel.DotDifference(t.w, t.g, x.g)
	return (smooth + (kernel.SquaredDistance(t.x, d.center)-kernel.SquaredDistance(x.x, d.center))/d.sigma) / 2
}
