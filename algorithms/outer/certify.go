package outer

import (
	"context"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// A certifier is what the search for certificates keeps between calls.
type certifier struct {
	// ctx is the run's, with its time limit.
	ctx context.Context
	// resumeAt is the count of iterations before which a search that failed is not repeated.
	resumeAt int
}

// Certify tests whether the move from (x, λ) to the answer so far is a ray that shows
// the problem to be infeasible or unbounded, and reports whether the run is over.
//
// A move that comes close starts a search for an exact ray and, for unboundedness, a
// feasible point. Its steps count as iterations, and a limit may end the run in them.
func (r *Run) Certify(x, lambda []float64) (conic.Stop, bool) {
	if _, affine := counting.Bare(r.Problem).G.(conic.Affine); !affine {
		return 0, false
	}
	if stop, over := r.prove(conic.StopInfeasible, difference(r.Result.Lambda, lambda)); over {
		return stop, true
	}
	if stop, over := r.refute(); over {
		return stop, true
	}
	if diameter, _ := r.Problem.P.Extent(); diameter < math.Inf(1) {
		return 0, false
	}
	return r.prove(conic.StopUnbounded, difference(r.Result.X, x))
}

func (r *Run) prove(claim conic.Stop, ray []float64) (conic.Stop, bool) {
	// Beyond the first search, those that fail take at most half of the run.
	const leastPatience = 4000
	before, patience := r.Result.Iterations, 0
	if before >= r.certifier.resumeAt {
		patience = max(leastPatience, before)
	}
	r.Products++
	proof, proved := r.Problem.Prove(claim, ray, patience, r.searchStep)
	if proved {
		r.Result.Ray = proof.Ray
		copy(r.Result.X, proof.X)
		return proof.Stop, true
	}
	if spent := r.Result.Iterations - before; spent > 0 {
		r.certifier.resumeAt = r.Result.Iterations + spent
		return r.Exhausted(r.certifier.ctx)
	}
	return 0, false
}

// searchStep counts a step of a search, unless a limit has been reached.
func (r *Run) searchStep() bool {
	if _, cut := r.Exhausted(r.certifier.ctx); cut {
		return false
	}
	r.Result.Iterations++
	r.Products += 2
	_, meter := counting.Open(r.Problem)
	meter.ChargePasses(1)
	return true
}

func difference(a, b []float64) []float64 {
	d := slices.Clone(a)
	kernel.AddScaled(d, -1, b)
	return d
}
