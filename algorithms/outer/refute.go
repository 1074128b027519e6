package outer

import (
	"iter"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/counting"
)

// RefuteWhenStuck makes [Run.Certify] share the run with [conic.Problem.Refute] while the
// primal residual stagnates. That proves far more linear constraints infeasible than the
// moves of λ do, and takes up to half of the iterations of a slow run on feasible ones.
func (r *Run) RefuteWhenStuck() { r.refuter = &refuter{least: math.Inf(1)} }

// A refuter is a search for a proof of infeasibility that takes turns with a method.
type refuter struct {
	// least is the primal residual when it last halved, after since iterations of the method.
	least float64
	since int
	// steps are the search's own, and paid the method's iterations that it has had its turn for.
	steps, paid int

	// resume runs the search up to its next step, and end drops it. Both are nil until it begins.
	resume func() (struct{}, bool)
	end    func()
	ray    []float64
	over   bool
}

// observe notes the primal residual after so many iterations of the run.
func (f *refuter) observe(primal float64, iterations int) {
	if f != nil && primal <= f.least/2 {
		f.least, f.since = primal, iterations-f.steps
	}
}

func (f *refuter) close() {
	if f != nil && f.end != nil {
		f.end()
	}
}

// refute gives the search a step for each iteration in which the method has been stuck.
func (r *Run) refute() (conic.Stop, bool) {
	const leastIterations, stagnation = 1000, 4
	f := r.refuter
	if f == nil || f.over || f.least <= r.Settings.Epsilon {
		return 0, false
	}
	own, stuckAt := r.Result.Iterations-f.steps, max(leastIterations, stagnation*f.since)
	if own < stuckAt {
		return 0, false
	}
	if f.resume == nil {
		problem, x := counting.Bare(r.Problem), slices.Clone(r.Result.X)
		f.resume, f.end = iter.Pull(func(yield func(struct{}) bool) {
			f.ray = problem.Refute(x, func() bool { return yield(struct{}{}) })
		})
	}
	for f.paid = max(f.paid, f.since); f.paid < own; f.paid++ {
		if _, more := f.resume(); !more {
			f.over, r.Result.Ray = true, f.ray
			return conic.StopInfeasible, f.ray != nil
		}
		if !r.searchStep() {
			break
		}
		f.steps++
	}
	return r.Exhausted(r.certifier.ctx)
}
