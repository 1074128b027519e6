// Package verify makes runs again, and compares them with their records.
package verify

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"ialbench/internal/measure"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/runner"
	"ialbench/internal/run/store"
)

// Outcome is what became of a run.
type Outcome int

// The outcomes.
const (
	// LeftOut is of a run that the time did not reach.
	LeftOut Outcome = iota
	Agrees
	Differs
	Incomparable
)

// A Finding says how a run differs, or why it cannot be compared.
type Finding struct {
	Run plan.Run
	Outcome
	Detail string

	stored *record.Record
}

// Check holds the records of some runs, of which none is made yet.
type Check struct {
	Findings []*Finding
	// Chosen are the runs to make.
	Chosen []plan.Run

	mu     sync.Mutex
	wanted map[string]*Finding
}

// New reads the records, and chooses the runs that can be compared. If seconds is positive
// they are a sample, whose records took that long in all.
func New(runs []plan.Run, records *store.Store, seconds float64) (*Check, error) {
	c := &Check{wanted: map[string]*Finding{}}
	var eligible []*Finding
	for _, run := range runs {
		stored, err := records.Find(run)
		f := &Finding{Run: run, stored: stored}
		if c.Findings = append(c.Findings, f); errors.Is(err, store.ErrDamaged) {
			f.Outcome, f.Detail = Differs, err.Error()
		} else if err != nil {
			return nil, err
		} else if f.Detail = obstacle(run, stored); f.Detail != "" {
			f.Outcome = Incomparable
		} else {
			eligible = append(eligible, f)
		}
	}
	if seconds > 0 {
		eligible = sample(eligible, seconds)
	}
	for _, f := range eligible {
		c.Chosen, c.wanted[f.Run.ID] = append(c.Chosen, f.Run), f
	}
	return c, nil
}

// sample takes a run of each method in turn, in the order of their names, which is as good as
// random. It passes over runs that would take most of the time until no short one is left.
func sample(all []*Finding, seconds float64) (chosen []*Finding) {
	turn, turns := map[*Finding]int{}, map[string]int{}
	all = slices.SortedFunc(slices.Values(all), func(a, b *Finding) int { return strings.Compare(a.Run.ID, b.Run.ID) })
	for _, f := range all {
		turn[f] = turns[f.Run.Variant.Method.Name]
		turns[f.Run.Variant.Method.Name]++
	}
	slices.SortStableFunc(all, func(a, b *Finding) int { return turn[a] - turn[b] })
	left, taken := seconds, map[*Finding]bool{}
	for _, longest := range []float64{seconds / 10, seconds} {
		for _, f := range all {
			if cost := f.stored.Of(measure.WallSeconds) + f.stored.Of(measure.SetupSeconds); !taken[f] && cost <= min(longest, left) {
				chosen, taken[f], left = append(chosen, f), true, left-cost
			}
		}
	}
	return chosen
}

// Run makes the chosen runs in a folder of its own, and stops after limit if that is positive.
func (c *Check) Run(ctx context.Context, jobs int, limit time.Duration, watcher runner.Watcher) error {
	dir, err := os.MkdirTemp("", "ialbench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	limited, scratch := ctx, store.Open(filepath.Join(dir, "results", "verify", "records"))
	if err := scratch.Prepare(); err != nil {
		return err
	}
	if limit > 0 {
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	err = runner.New(scratch).Run(limited, c.Chosen, jobs, comparer{c, watcher, limited})
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.wanted = nil; ctx.Err() == nil && limited.Err() != nil { // a run that ends later is left out
		return nil
	}
	return err
}

type comparer struct {
	check *Check
	runner.Watcher
	ctx context.Context
}

func (c comparer) Finished(run plan.Run, made *record.Record) {
	c.Watcher.Finished(run, made)
	c.check.mu.Lock()
	defer c.check.mu.Unlock()
	if f := c.check.wanted[run.ID]; f != nil {
		f.Outcome, f.Detail = compare(c.ctx, run, f.stored, made)
	}
}

// Count returns how many runs had an outcome.
func (c *Check) Count(outcome Outcome) (count int) {
	for _, f := range c.Findings {
		if f.Outcome == outcome {
			count++
		}
	}
	return count
}
