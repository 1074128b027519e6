package fast

import (
	"context"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/scaling"
	"ialbench/internal/slacks"
)

// The cones are centred after so many iterations, and again whenever that count has grown
// by a factor. Convergence needs this to end, which it does at the last count.
const firstCentring, centringGrowth, lastCentring = 50, 1.5, 1_000_000

// A frame is the coordinates that the method works in: those of the run's problem
// without its slacks, rescaled.
type frame struct {
	run     *outer.Run
	meter   counting.Meter
	reduced slacks.Reduced
	scaled  scaling.Rescaled

	x, lambda []float64 // a pair of the reduced problem
	centreAt  int       // a count of iterations; zero for never
}

func newFrame(ctx context.Context, run *outer.Run, options Method) *frame {
	p, meter := counting.Open(run.Problem)
	f := &frame{run: run, meter: meter, reduced: slacks.Keep(p)}
	if options.Slacks != "keep" {
		f.reduced = slacks.Substitute(p)
	}
	if f.scaled = scaling.Unchanged(f.reduced.Problem); options.Scaling != "none" {
		f.scaled = scaling.Rescale(ctx, f.reduced.Problem)
	}
	if options.Centring != "none" && f.scaled.CanCentre() {
		f.centreAt = firstCentring
	}
	f.x, f.lambda = f.reduced.Enter(run.Result.X, run.Result.Lambda)
	f.charge(f.reduced.Sweeps + f.scaled.Sweeps)
	return f
}

func (f *frame) charge(passes int) {
	f.run.Products += 2 * passes
	f.meter.ChargePasses(passes)
}

// product counts an evaluation of g.
func (f *frame) product() {
	f.run.Products++
	f.meter.Charge(counting.Constraint)
}

func (f *frame) problem() *conic.Problem { return f.scaled.Problem }

// enter returns a pair of the run's problem in the frame's coordinates.
func (f *frame) enter(x, lambda []float64) (innerX, innerLambda []float64) {
	return f.scaled.Enter(f.reduced.Enter(x, lambda))
}

// answer makes a pair in the frame's coordinates the run's answer.
func (f *frame) answer(x, lambda []float64) {
	f.scaled.Leave(f.x, f.lambda, x, lambda)
	if f.reduced.Leave(f.run.Result.X, f.run.Result.Lambda, f.x, f.lambda) {
		f.product()
	}
}

// centre centres the cones at the run's answer if that is due, and reports whether it did. The
// factor keeps ω as near to balance as it was, on the move from (x, λ) to that answer.
func (f *frame) centre(ctx context.Context, x, lambda []float64) (factor float64, moved bool) {
	if f.centreAt == 0 || f.run.Result.Iterations < f.centreAt {
		return 1, false
	}
	if f.centreAt = int(centringGrowth * float64(f.run.Result.Iterations)); f.centreAt > lastCentring {
		f.centreAt = 0
	}
	balance := func() float64 {
		fromX, fromLambda := f.enter(x, lambda)
		toX, toLambda := f.scaled.Enter(f.x, f.lambda)
		return kernel.Distance(toLambda, fromLambda) / kernel.Distance(toX, fromX)
	}
	before := balance()
	f.product()
	if f.scaled, moved = f.scaled.Centre(ctx, f.x, f.lambda); !moved {
		return 1, false
	}
	f.charge(f.scaled.Sweeps)
	if factor = balance() / before; factor > 1e-12 && factor < 1e12 {
		return factor, true
	}
	return 1, true
}
