package search

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ialbench/internal/run/record"
)

// unsolved is the log cost of a run without an answer in a race. It is so high that
// solving more instances always comes before solving them sooner.
const unsolved = 1e6

var errUnreported = errors.New(`the method does not report this cost; tune it with metric = "cpu_seconds"`)

func (w *searcher) score(r *record.Record) float64 {
	if !r.Answered() {
		return unsolved
	}
	return spent(w.Metric, r)
}

func (w *searcher) mayWin(t *Trial) bool { return !w.InsideTheory || !t.OutsideTheory() }

// raceDefault runs the default on every instance, under the experiment's own limits.
func (w *searcher) raceDefault(ctx context.Context, t *Trial) (err error) {
	runs := make([]attempt, len(w.instances))
	for i, in := range w.instances {
		runs[i] = attempt{t, in, in.Target}
	}
	if t.Records, err = w.execute(ctx, runs); err != nil {
		return err
	}
	silent := t.Count(func(r *record.Record) bool { return r.Answered() && math.IsNaN(w.Metric.Of(r)) })
	if silent > 0 && silent == t.Count((*record.Record).Answered) {
		return errUnreported
	}
	if w.mayWin(t) {
		w.Winner = t
	}
	return nil
}

// A racer is a trial that is still in a race.
type racer struct {
	*Trial
	// behind sums its log costs so far, less the incumbent's.
	behind float64
	// ceiling is the cost at which its next run is given up.
	ceiling float64
}

// race takes a batch through the instances in a random order. A trial leaves once it
// is further behind the incumbent than the remaining instances are likely to make up,
// and each run is capped at the cost that would put it there.
func (w *searcher) race(ctx context.Context, batch []*Trial) error {
	// A trial that fills the space gets a looser first cap, for the model's sake.
	const exploringCap = 4
	racers, count := make([]*racer, len(batch)), float64(len(w.instances))
	for i, t := range batch {
		t.Records, racers[i] = make([]*record.Record, len(w.instances)), &racer{Trial: t}
	}
	slack := w.slack()
	for step, i := range w.shuffled() {
		// The spread of a random walk that is tied down just after the last instance.
		allowed := slack * math.Sqrt(float64(step+1)*(count-float64(step))/count)
		headroom, pace := allowed, float64(unsolved)
		if step == 0 && len(w.Trials) < w.explorations() {
			headroom = max(allowed, math.Log(exploringCap))
		}
		if w.Winner != nil {
			pace = w.score(w.Winner.Records[i])
		}
		for _, r := range racers {
			r.ceiling = math.Exp(pace+headroom-r.behind) - w.Metric.Shift()
		}
		if err := w.runCapped(ctx, racers, i); err != nil {
			return err
		}
		racers = slices.DeleteFunc(racers, func(r *racer) bool {
			r.behind += w.score(r.Records[i]) - pace
			return r.behind > allowed || !w.mayWin(r.Trial)
		})
	}
	lead := 0.0
	for _, r := range racers {
		if r.behind < lead || w.Winner == nil {
			w.Winner, lead = r.Trial, r.behind
		}
	}
	return nil
}

// slack is how far behind, in log cost, one instance may put a trial. It grows with
// how much the instances have disagreed on the trials so far.
func (w *searcher) slack() float64 {
	const least, most, deviations = 0.25, 1, 1.5
	if w.Winner == nil {
		return least
	}
	squares, freedom := 0.0, 0.0
	for _, t := range w.Trials {
		var ratios []float64
		for i, r := range t.Records {
			if best := w.Winner.Records[i]; t != w.Winner && r != nil && r.Answered() && best.Answered() {
				ratios = append(ratios, w.score(r)-w.score(best))
			}
		}
		if n := float64(len(ratios) - 1); n > 0 {
			squares, freedom = squares+float64(n*stat.Variance(ratios, nil)), freedom+n
		}
	}
	return min(max(deviations*math.Sqrt(squares/max(freedom, 1)), least), most)
}

func (w *searcher) shuffled() []int {
	order := make([]int, len(w.instances))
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
	in := w.instances[i]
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
			if Capped(records[j]) && runs[j].target != in.Target && w.Metric.Of(records[j]) < closeEnough*r.ceiling && room < mostRoom {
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
	target := w.instances[i].Target
	if w.Winner == nil || !w.Winner.Records[i].Answered() {
		return target
	}
	best := w.Winner.Records[i]
	if w.Timed {
		const shortest = 0.001
		// The wall clock also runs while a run waits for a core.
		limit := record.Round(max(cost*max(1, best.WallSeconds/max(best.CPUSeconds, shortest)), shortest), 3)
		if limit < longest && (target.TimeLimit == 0 || limit < target.TimeLimit) {
			target.TimeLimit = limit
		}
		return target
	}
	limit := math.Ceil(max(cost*(float64(best.Iterations)/w.Metric.Of(best)), 1))
	if best.Iterations > 0 && limit < longest && (target.MaxIterations == 0 || int(limit) < target.MaxIterations) {
		target.MaxIterations = int(limit)
	}
	return target
}
