package runner

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/system/shield"
)

// observable returns the parts of the problem whose calls can be counted in a run.
//
// A counting part hides the type of the part beneath. Built-in methods look through it, but a
// user's may assert that type and then work on its data, which no counter sees. Such a method
// must get the part itself. Its source names most such types, and a few iterations with and
// without counters find those behind an interface or a library.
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
		parts = findObservable(unasserted(run.Variant.Method, j.model.Problem), func(parts counting.Parts) glimpse { return glance(ctx, run.Variant, j, parts) })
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

// unasserted returns the parts whose types the method's source does not assert.
func unasserted(method catalog.Method, p *conic.Problem) (parts counting.Parts) {
	for part, t := range map[counting.Parts]reflect.Type{
		counting.F: reflect.TypeOf(p.F), counting.G: reflect.TypeOf(p.G), counting.P: reflect.TypeOf(p.P), counting.K: reflect.TypeOf(p.K),
	} {
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		}
		if name, _, _ := strings.Cut(t.Name(), "["); !slices.Contains(method.Asserted, name) && (part != counting.K || !method.Splits) {
			parts |= part
		}
	}
	return parts
}

func findObservable(candidates counting.Parts, glance func(counting.Parts) glimpse) (parts counting.Parts) {
	bare := glance(0)
	if bare.timedOut { // so nothing can be compared
		return 0
	}
	if glance(candidates).equals(bare) {
		return candidates
	}
	same := bare.equals
	if !glance(0).equals(bare) { // the method draws from a source of its own
		same = func(g glimpse) bool { return g.err == bare.err }
	}
	for _, part := range []counting.Parts{counting.F, counting.G, counting.P, counting.K} {
		if candidates&part != 0 && same(glance(parts|part)) {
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
	enough := false
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.Observer = func(p conic.Progress) { // a method may count only its outer iterations
		if enough = p.Outer >= iterations; enough {
			stop()
		}
	}
	meter := counting.New(parts, conic.Budget{}, nil)
	err := shield.Call(func() error {
		method, err := newMethod(variant)
		if err == nil {
			g.Result, err = method.Solve(ctx, meter.Wrap(j.model.Problem), s)
		}
		return err
	})
	g.err, g.timedOut = fmt.Sprint(err), !enough && (g.Stop == conic.StopTimeLimit || ctx.Err() != nil)
	return g
}
