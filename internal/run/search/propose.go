package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"

	"ialbench/internal/run/search/surrogate"
)

// mostAttempts bounds the proposals for one place in a batch. They fail when the
// setting was tried before, or is outside the theorems.
const mostAttempts = 40

// propose returns up to count new settings that may win.
func (w *searcher) propose(ctx context.Context, count int) (batch []*Trial, err error) {
	if count == 0 {
		return nil, nil
	}
	next := w.filling
	if len(w.Trials) >= w.explorations() {
		next = w.guided()
	}
	for range mostAttempts {
		var fresh []*Trial
		for range count - len(batch) {
			if t := next(); t != nil && !w.seen[t.Variant.Params.String()] {
				w.seen[t.Variant.Params.String()], fresh = true, append(fresh, t)
			}
		}
		if fresh, err = w.admit(ctx, fresh); err != nil {
			return nil, err
		}
		batch = append(batch, fresh...)
	}
	return batch, nil
}

// admit drops the settings that are outside the theorems, if the space is held to
// them. A method states that before its first iteration.
func (w *searcher) admit(ctx context.Context, trials []*Trial) (admitted []*Trial, err error) {
	if !w.InsideTheory {
		return trials, nil
	}
	in, runs := w.instances[0], make([]attempt, len(trials))
	glance := in.Target
	glance.MaxIterations = 1
	for i, t := range trials {
		runs[i] = attempt{t, in, glance}
	}
	records, err := w.execute(ctx, runs)
	for i, r := range records {
		if len(r.OutsideTheory) > 0 {
			w.Refused = append(w.Refused, trials[i])
		} else {
			admitted = append(admitted, trials[i])
		}
	}
	return admitted, err
}

// filling returns the next setting of a Latin hypercube, and starts another when that is used up.
func (w *searcher) filling() *Trial {
	if len(w.design) == 0 {
		count := max(w.explorations(), w.Tune.Batch)
		w.design = make([][]float64, count)
		for range w.Dimensions {
			positions := make([]float64, count)
			sampleuv.LatinHypercube{Q: distuv.UnitUniform, Src: rand.NewPCG(uint64(w.random.Index(math.MaxInt32)), 0)}.Sample(positions)
			for i, position := range positions {
				w.design[i] = append(w.design[i], position)
			}
		}
	}
	point := w.design[0]
	w.design = w.design[1:]
	return w.trialAt(point)
}

// guided returns a source of settings. Each is the model's favourite in a pool of its
// own, so that those of a batch differ.
func (w *searcher) guided() func() *Trial {
	const elites, poolSize = 8, 48
	estimates := Estimates(w.Trials, w.Metric)
	model := w.Model(estimates)
	estimates = slices.DeleteFunc(estimates, func(e Estimate) bool { return e.point == nil || !w.mayWin(e.Trial) })
	if len(estimates) == 0 {
		return w.filling
	}
	for i, e := range estimates {
		estimates[i].Log = model.Mean(e.point)
	}
	slices.SortStableFunc(estimates, func(a, b Estimate) int { return cmp.Compare(a.Log, b.Log) })
	estimates = estimates[:min(elites, len(estimates))]
	return func() (favourite *Trial) {
		least := math.Inf(1)
		for range poolSize {
			t := w.trialAt(w.near(estimates[w.random.Index(len(estimates))].point))
			if w.seen[t.Variant.Params.String()] || w.InsideTheory && w.LooksOutside(t.point) {
				continue
			}
			if promise := w.optimism(model, t.point); promise < least {
				favourite, least = t, promise
			}
		}
		return favourite
	}
}

// optimism is a lower confidence bound on the log cost. It counts on the unknown less
// and less as the trials run out.
func (w *searcher) optimism(model *surrogate.Model, point []float64) float64 {
	const deviations = 2
	left := 1 - float64(len(w.Trials))/float64(w.Tune.Trials)
	return model.Mean(point) - float64(deviations*left*model.Deviation(point))
}

// near takes a random step from a point, of any length from short to across the cube.
func (w *searcher) near(centre []float64) []float64 {
	const shortest, longest = 0.02, 0.5
	length := math.Exp(w.random.Uniform(math.Log(shortest), math.Log(longest)))
	point := slices.Clone(centre)
	for i, d := range w.Dimensions {
		switch {
		case d.Unordered() && w.random.Uniform(0, 1) < 2*length:
			point[i] = w.random.Uniform(0, 1)
		case !d.Unordered():
			point[i] += float64(length * w.random.Normal())
		}
	}
	return point
}

// LooksOutside reports whether the nearest setting that was looked at was refused for
// being outside the theorems.
func (r *Result) LooksOutside(point []float64) bool {
	nearest := func(trials []*Trial) float64 {
		least := math.Inf(1)
		for _, t := range trials {
			if t.point != nil {
				least = min(least, floats.Distance(point, t.point, 2))
			}
		}
		return least
	}
	return nearest(r.Refused) < nearest(r.Trials)
}
