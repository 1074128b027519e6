// Package search looks for a method's best setting. Batches of settings race against
// the best so far, the incumbent, under caps that end hopeless runs early. The first
// fill the space, and a model of the results proposes the rest. That model only steers:
// what is shown of a space comes from the runs of its [Map].
//
// Every decision follows from the search's seed and from the records of the runs that
// it asked for. So it does not depend on how many run at a time, and a search resumes
// by starting again and finding its records.
package search

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
)

// Search is what the searches of an experiment's methods share.
type Search struct {
	Tune   spec.Tune
	Cases  []*plan.Case
	Metric Metric
	// Execute returns a record for each of the runs, which are all different.
	Execute func(context.Context, []plan.Run) ([]*record.Record, error)
	// Observe, unless nil, is called after each batch.
	Observe func(*Result)
}

// Result is the search of one space.
type Result struct {
	Space
	// Instances are those that the default covers, and go with the records of each trial.
	Instances []Instance
	// Trials are in the order in which they were tried, from the default on.
	Trials []*Trial
	// Winner is the incumbent. It is nil until a setting that may win has had its runs.
	Winner *Trial
	// Refused are the settings that a run of one iteration showed to be outside the
	// theorems. They are no trials.
	Refused []*Trial
	// Runs counts all that the search asked for. Cost sums their metric if that is a cost, and else counts them too.
	Runs int
	Cost float64
	// Map is nil if it is not wanted, or if the winner lacks a result on some instance.
	Map *Map
}

// Instance is a seed of a case.
type Instance struct {
	*plan.Case
	Seed uint64
}

type searcher struct {
	Search
	Result
	random random.Source
	// design has the points that are left to fill the space with.
	design [][]float64
	// seen has the settings that were proposed, and outside the verdicts of admit.
	seen, outside map[string]bool
}

// Run searches a space, and then maps it. The default is the first of its trials.
func (s Search) Run(ctx context.Context, space Space) (*Result, error) {
	w := &searcher{Search: s, Result: Result{Space: space}, random: random.New(uint64(s.Tune.Seed)), seen: map[string]bool{}, outside: map[string]bool{}}
	for _, c := range s.Cases {
		for _, seed := range c.Seeds {
			w.Instances = append(w.Instances, Instance{c, seed})
		}
	}
	w.seen[space.Default.Params.String()] = true
	batch := []*Trial{{Variant: space.Default, point: space.Point(space.Default.Params)}}
	if err := w.raceDefault(ctx, batch[0]); err != nil {
		return nil, err
	}
	for len(batch) > 0 {
		if w.Trials = append(w.Trials, batch...); w.isBroken() {
			break
		}
		if s.Observe != nil {
			s.Observe(&w.Result)
		}
		var err error
		if batch, err = w.propose(ctx, min(s.Tune.Batch, s.Tune.Trials-len(w.Trials))); err == nil {
			err = w.race(ctx, batch)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := w.explainNoWinner(); err != nil {
		return &w.Result, err
	}
	return &w.Result, w.measureMap(ctx)
}

// isBroken reports whether every run of the default and of a whole batch has ended in an
// error, so that more trials would only repeat it.
func (w *searcher) isBroken() bool {
	worked := func(r *record.Record) bool { return r.Status != conic.Failed && r.Status != conic.Unsupported }
	return len(w.Trials) > w.Tune.Batch && !slices.ContainsFunc(w.Trials, func(t *Trial) bool { return t.Count(worked) > 0 })
}

// explorations is how many trials fill the space before the model takes over.
func (w *searcher) explorations() int {
	const perDimension = 10
	return min(w.Tune.Trials/4, perDimension*len(w.Dimensions))
}

func (w *searcher) explainNoWinner() error {
	if w.Winner != nil && w.Winner.Count(w.Metric.Scored) > 0 {
		return nil
	}
	r := w.Trials[0].Records[0]
	if w.Winner == nil && len(r.OutsideTheory) > 0 {
		return fmt.Errorf("no setting that was tried meets the conditions of the theorems; for the default, %s", strings.Join(r.OutsideTheory, ", "))
	}
	return fmt.Errorf("no setting that was tried solved an instance; the default's first run ended as %s", strings.TrimSuffix(string(r.Status)+": "+r.Reason, ": "))
}

// An attempt is a trial's run on an instance, under a target of its own.
type attempt struct {
	trial *Trial
	Instance
	target record.Target
}

// execute makes the attempts side by side, and accounts for them.
func (w *searcher) execute(ctx context.Context, attempts []attempt) ([]*record.Record, error) {
	if err := ctx.Err(); err != nil || len(attempts) == 0 {
		return nil, err
	}
	runs := make([]plan.Run, len(attempts))
	for i, a := range attempts {
		c := *a.Case
		c.Target = a.target
		runs[i] = plan.NewRun(&c, a.trial.Variant, a.Seed)
	}
	records, err := w.Execute(ctx, runs)
	for i, r := range records {
		w.Runs++
		w.Cost += w.Metric.price(r)
		attempts[i].trial.Spent += w.Metric.price(r)
	}
	return records, err
}
