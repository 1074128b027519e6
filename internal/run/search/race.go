package search

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ialbench/internal/measure"
	"ialbench/internal/run/record"
)

func (w *searcher) mayWin(t *Trial) bool { return !w.InsideTheory || !t.OutsideTheory() }

// raceDefault runs the default on every instance, under the experiment's own limits.
func (w *searcher) raceDefault(ctx context.Context, t *Trial) (err error) {
	runs := make([]attempt, len(w.Instances))
	for i, in := range w.Instances {
		runs[i] = attempt{t, in, in.Target}
	}
	if t.Records, err = w.execute(ctx, runs); err != nil {
		return err
	}
	silent := t.Count(func(r *record.Record) bool { return w.Metric.Counts(r) && math.IsNaN(w.Metric.Of(r)) })
	if silent > 0 && silent == t.Count(w.Metric.Counts) {
		return fmt.Errorf(`the method does not report %s on these instances; tune it with another metric, such as "cpu_seconds"`, w.Metric.Name)
	}
	w.keepCovered(t)
	if w.mayWin(t) {
		w.Winner = t
	}
	return nil
}

// keepCovered drops the instances that the default does not cover, unless none would be left.
// Every trial would fail on them, and so none would have a mean.
func (w *searcher) keepCovered(first *Trial) {
	if first.Count(w.Metric.Covers) == 0 {
		return
	}
	for i, r := range slices.Backward(first.Records) {
		if !w.Metric.Covers(r) {
			w.Instances, first.Records = slices.Delete(w.Instances, i, i+1), slices.Delete(first.Records, i, i+1)
		}
	}
}

// A lag is how far a trial is behind the incumbent. Having a result on more instances always
// comes before having better ones.
type lag struct {
	failures int
	score    float64
}

func (a lag) exceeds(b lag) bool {
	return a.failures > b.failures || a.failures == b.failures && a.score > b.score
}

// plus adds a run, or with a sign of −1 takes one away. A nil run is a failure.
func (a lag) plus(sign int, r *record.Record, metric Metric) lag {
	if r == nil || !metric.Scored(r) {
		return lag{a.failures + sign, a.score}
	}
	return lag{a.failures, a.score + float64(float64(sign)*metric.score(r))}
}

// A racer is a trial that is still in a race.
type racer struct {
	*Trial
	behind lag
	// ceiling is the cost at which its next run is given up.
	ceiling float64
}

// race takes a batch through the instances in a random order. A trial leaves once it
// is further behind the incumbent than the remaining instances are likely to make up,
// and each run is capped at the cost that would put it there.
func (w *searcher) race(ctx context.Context, batch []*Trial) error {
	racers, count := make([]*racer, len(batch)), float64(len(w.Instances))
	for i, t := range batch {
		t.Records, racers[i] = make([]*record.Record, len(w.Instances)), &racer{Trial: t}
	}
	slack := w.slack()
	for step, i := range w.shuffled() {
		// The spread of a random walk that is tied down just after the last instance.
		allowed := slack * math.Sqrt(float64(step+1)*(count-float64(step))/count)
		var pace *record.Record
		if w.Winner != nil {
			pace = w.Winner.Records[i]
		}
		for _, r := range racers {
			r.behind, r.ceiling = r.behind.plus(-1, pace, w.Metric), math.Inf(1)
			if r.behind.failures == 0 {
				r.ceiling = w.Metric.Value(w.headroom(r.Trial, step, allowed) - r.behind.score)
			}
		}
		if err := w.runCapped(ctx, racers, i); err != nil {
			return err
		}
		racers = slices.DeleteFunc(racers, func(r *racer) bool {
			r.behind = r.behind.plus(1, r.Records[i], w.Metric)
			return r.behind.exceeds(lag{score: allowed}) || !w.mayWin(r.Trial)
		})
	}
	var lead lag
	for _, r := range racers {
		if lead.exceeds(r.behind) || w.Winner == nil {
			w.Winner, lead = r.Trial, r.behind
		}
	}
	return nil
}

// headroom is how far behind a run may put its trial before it is capped. A first run gets
// more than the race allows if the model needs its cost: while the space is being filled, and
// in a basin that is behind.
func (w *searcher) headroom(t *Trial, step int, allowed float64) float64 {
	const loosest = 4 // times the incumbent's cost
	switch {
	case step > 0:
		return allowed
	case len(w.Trials) < w.explorations():
		return max(allowed, math.Log(loosest))
	}
	return max(allowed, min(allowed+t.handicap, math.Log(loosest)))
}

// slack is how far behind, in score, one instance may put a trial. It grows with
// how much the instances have disagreed on the trials so far.
func (w *searcher) slack() float64 {
	const least, most, deviations = 0.1, 1, 1.5
	squares, freedom := 0.0, 0.0
	for _, t := range w.Trials {
		var ratios []float64
		for i, r := range t.Records {
			if w.Winner != nil && t != w.Winner && r != nil && w.Metric.Scored(r) && w.Metric.Scored(w.Winner.Records[i]) {
				ratios = append(ratios, w.Metric.score(r)-w.Metric.score(w.Winner.Records[i]))
			}
		}
		if n := float64(len(ratios) - 1); n > 0 {
			squares, freedom = squares+float64(n*stat.Variance(ratios, nil)), freedom+n
		}
	}
	spread := deviations * math.Sqrt(squares/max(freedom, 1))
	switch {
	case w.Metric.IsCost():
		return min(max(spread, least), most)
	case freedom == 0: // nothing is known yet of this measure's scale
		return math.Inf(1)
	}
	return spread
}

func (w *searcher) shuffled() []int {
	order := make([]int, len(w.Instances))
	for i := range order {
		j := w.random.Index(i + 1)
		order[i], order[j] = order[j], i
	}
	return order
}

// runCapped runs the racers on an instance until each has finished or reached its
// ceiling. Limits are on iterations or on the wall clock, which only approximate
// passes and CPU time, so a run that was cut too soon is made again with more room.
func (w *searcher) runCapped(ctx context.Context, racers []*racer, i int) error {
	const closeEnough = 0.9
	in := w.Instances[i]
	for room := 1.0; len(racers) > 0; room *= 2 {
		runs := make([]attempt, len(racers))
		for j, r := range racers {
			runs[j] = attempt{r.Trial, in, w.capped(i, room*r.ceiling)}
		}
		records, err := w.execute(ctx, runs)
		if err != nil {
			return err
		}
		var again []*racer
		for j, r := range racers {
			r.Records[i] = records[j]
			if w.Metric.Bounded(records[j]) && runs[j].target != in.Target && w.Metric.Of(records[j]) < closeEnough*r.ceiling && room < mostRoom {
				again = append(again, r)
			}
		}
		racers = again
	}
	return nil
}

// mostRoom bounds the repeats of a run that its experiment's other limit keeps ending.
const mostRoom = 8

// capped returns an instance's target with the limit at which a run has about the
// given cost, if that comes before the experiment's own.
func (w *searcher) capped(i int, cost float64) record.Target {
	const longest = 1e9 // in seconds or iterations, as good as no limit
	target := w.Instances[i].Target
	if !w.Metric.IsCost() || w.Winner == nil || !w.Metric.Scored(w.Winner.Records[i]) {
		return target
	}
	best := w.Winner.Records[i]
	if w.Metric.Kind == measure.Time {
		const shortest = 0.001
		// The wall clock also runs while a run waits for a core.
		limit := record.Round(max(cost*max(1, best.Of(measure.WallSeconds)/max(best.Of(measure.CPUSeconds), shortest)), shortest), 3)
		if limit < longest && (target.TimeLimit == 0 || limit < target.TimeLimit) {
			target.TimeLimit = limit
		}
		return target
	}
	limit := math.Ceil(max(cost*(best.Of(measure.Iterations)/w.Metric.Of(best)), 1))
	if best.Of(measure.Iterations) > 0 && limit < longest && (target.MaxIterations == 0 || int(limit) < target.MaxIterations) {
		target.MaxIterations = int(limit)
	}
	return target
}
