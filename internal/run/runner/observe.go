package runner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/run/plan"
	"ialbench/internal/system/shield"
)

// observable returns the parts of the problem whose calls can be counted in a run.
//
// A counting part hides the type of the part beneath. Built-in methods look through it, but a
// user's may assert that type and then work on its data, which no counter sees. Such a method
// must get the part itself. A few iterations with and without counters tell which it needs.
func (w *work) observable(ctx context.Context, run plan.Run, j job) counting.Parts {
	switch j.method.(type) {
	case baselines.External, baselines.HiGHS:
		return 0
	}
	if !run.Variant.Method.Own {
		return counting.All
	}
	key := pairing{run.Variant, run.Case.Problem}
	w.mu.Lock()
	parts, known := w.observed[key]
	w.mu.Unlock()
	if !known {
		parts = findObservable(func(parts counting.Parts) glimpse { return glance(ctx, run.Variant, j, parts) })
		w.mu.Lock()
		w.observed[key] = parts
		w.mu.Unlock()
	}
	return parts
}

type pairing struct {
	variant *plan.Variant
	problem *plan.Problem
}

func findObservable(glance func(counting.Parts) glimpse) (parts counting.Parts) {
	bare := glance(0)
	if bare.timedOut { // so nothing can be compared
		return 0
	}
	if glance(counting.All).equals(bare) {
		return counting.All
	}
	same := bare.equals
	if !glance(0).equals(bare) { // the method draws from a source of its own
		same = func(g glimpse) bool { return g.err == bare.err }
	}
	for _, part := range []counting.Parts{counting.F, counting.G, counting.P, counting.K} {
		if same(glance(parts | part)) {
			parts |= part
		}
	}
	return parts
}

// A glimpse is the outcome of a method's first iterations.
type glimpse struct {
	conic.Result
	err      string
	timedOut bool
}

func (g glimpse) equals(other glimpse) bool {
	same := func(a, b float64) bool { return cmp.Compare(a, b) == 0 }
	return g.err == other.err && g.Stop == other.Stop && g.Iterations == other.Iterations && g.MatrixPasses == other.MatrixPasses &&
		slices.EqualFunc(g.X, other.X, same) && slices.EqualFunc(g.Lambda, other.Lambda, same)
}

func glance(ctx context.Context, variant *plan.Variant, j job, parts counting.Parts) (g glimpse) {
	const iterations, patience = 10, 10 * time.Second
	s := j.settings
	s.MaxIterations = min(iterations, cmp.Or(s.MaxIterations, iterations))
	if s.Budget != (conic.Budget{}) { // the method may have no other end
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}
	meter := counting.New(parts, conic.Budget{}, nil)
	err := shield.Call(func() error {
		method, err := newMethod(variant)
		if err == nil {
			g.Result, err = method.Solve(ctx, meter.Wrap(j.model.Problem), s)
		}
		return err
	})
	g.err, g.timedOut = fmt.Sprint(err), g.Stop == conic.StopTimeLimit || ctx.Err() != nil
	return g
}
