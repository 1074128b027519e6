package inner

import (
	"context"
	"errors"
	"math"
)

// End says why an inner method stopped.
type End int

// The ways for an inner method to end.
const (
	running     End = iota
	Passed          // the stopping test passed
	Capped          // the limit on iterations was reached
	Stalled         // rounding error keeps the test from passing
	Interrupted     // the context ended
)

// Outcome describes the solve of one subproblem.
type Outcome struct {
	End        End
	Iterations int
	// Measure is the last value of what the stopping test compares with η.
	Measure float64
	// LowerBound is Algorithm 3's last bound on min Ψ.
	LowerBound float64
}

// Options are the settings that the methods built on this package share.
type Options struct {
	MaxInner int     `param:"max_inner" range:"[0,inf)" doc:"cap on the iterations of one subproblem; 0 for none"`
	Radius   float64 `param:"radius" range:"[0,inf)" doc:"replaces infinite bounds on x by ±radius; 0 leaves them"`
}

// roundoff is the spacing of float64 numbers near 1.
const roundoff = 0x1p-52

var errNotFinite = errors.New("the iterates are no longer finite; a Lipschitz constant may be too small")

// A referee decides when an inner method stops.
type referee struct {
	eta    float64
	limit  int
	best   float64
	bestAt int
	Outcome
}

func newReferee(eta float64, limit int) referee {
	return referee{eta: eta, limit: limit, best: math.Inf(1)}
}

// ends counts an iteration and reports whether it is the last. A measure under
// floor is rounding error, and one that sets no new low within patience
// iterations never will.
func (r *referee) ends(ctx context.Context, measure, floor, patience float64) bool {
	r.Iterations++
	r.Measure = measure
	if measure < r.best {
		r.best, r.bestAt = measure, r.Iterations
	}
	switch {
	case measure <= r.eta && floor <= r.eta:
		r.End = Passed
	case measure <= floor || !(measure < math.Inf(1)) || float64(r.Iterations-r.bestAt) > patience:
		r.End = Stalled
	case r.Iterations == r.limit:
		r.End = Capped
	case ctx.Err() != nil:
		r.End = Interrupted
	}
	return r.End != running
}

func (r *referee) result() (Outcome, error) {
	if !(math.Abs(r.Measure) < math.Inf(1)) {
		return r.Outcome, errNotFinite
	}
	return r.Outcome, nil
}
