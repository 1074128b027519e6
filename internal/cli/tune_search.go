package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/sweep"
	"ialbench/internal/present/typography"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/progress"
	"ialbench/internal/run/record"
	"ialbench/internal/run/runner"
	"ialbench/internal/run/search"
)

// errNoRecord ends a search that may only follow its records.
var errNoRecord = errors.New("a run has no record")

func (c *tuneCommand) newSearch(execute func(context.Context, []plan.Run) ([]*record.Record, error)) search.Search {
	s := c.defaults.Spec
	return search.Search{Tune: s.Tune, Cases: c.defaults.Cases, Metric: c.metric(), Execute: execute}
}

// survey first removes the records that must not stand: all of them under --fresh, and
// for a search by time those whose runs shared their products.
func (c *tuneCommand) survey(ctx context.Context, work *runner.Runner, runs []plan.Run) (runner.Survey, error) {
	if c.replayed != nil {
		return runner.Survey{}, c.replayed.follow(runs, c.defaults)
	}
	runs, _, err := work.SetAsidePinned(runs)
	if err != nil {
		return runner.Survey{}, err
	}
	var stale, others []plan.Run
	for _, run := range runs {
		if c.fresh && !c.renewed[run.ID] || c.isTimed() && c.isShared(run) {
			c.renewed[run.ID], stale = true, append(stale, run)
		} else {
			others = append(others, run)
		}
	}
	survey, err := work.Survey(ctx, others)
	for _, run := range stale {
		survey.Missing, err = append(survey.Missing, run), errors.Join(err, c.defaults.store.Discard(run))
	}
	return survey, err
}

func (c *tuneCommand) metric() search.Metric {
	return sweep.MetricOf(c.scale)
}

func (c *tuneCommand) isTimed() bool { return c.metric().Kind == measure.Time }

func (c *tuneCommand) isShared(run plan.Run) bool {
	r, _ := c.defaults.store.Shown(run) // Survey reports a fault
	return r != nil && r.Shared
}

// records returns those of runs that are done.
func (c *tuneCommand) records(runs []plan.Run) ([]*record.Record, error) {
	records := make([]*record.Record, len(runs))
	for i, run := range runs {
		r, err := c.defaults.store.Shown(run)
		if r == nil || err != nil {
			return nil, errors.Join(errNoRecord, err)
		}
		records[i] = sweep.Checked(run.Case, r)
	}
	if c.scale.Name != measure.ObjectiveGap {
		return records, nil
	}
	part := *c.defaults.Plan // a gap is in no record, but follows from the instance's optimum
	part.Runs = runs
	study, err := analysis.Join(&part, records, c.defaults.store)
	if err != nil {
		return nil, err
	}
	return study.Records, nil
}

// newSearchRunner makes records that have what an experiment shows. A search times each run once.
func newSearchRunner(e experiment) *runner.Runner {
	work := runner.New(e.store)
	work.Wants = e.Spec.Wants()
	work.Wants.Repeats, work.Wants.KeepSolutions = 0, false
	return work
}

// unwatched is for the search's runs, which are too many and too short for a line each.
type unwatched struct{}

func (unwatched) Started(plan.Run)                  {}
func (unwatched) Finished(plan.Run, *record.Record) {}

func (c *tuneCommand) searchAll(ctx context.Context) error {
	work := newSearchRunner(c.defaults)
	var asked []plan.Run
	total := runner.Survey{Reused: map[record.Build]int{}}
	s := c.newSearch(func(ctx context.Context, runs []plan.Run) ([]*record.Record, error) {
		survey, err := c.survey(ctx, work, runs)
		if err == nil {
			err = work.Run(ctx, survey.Missing, c.workers(), unwatched{})
		}
		if err == nil && c.replayed == nil {
			_, err = c.makeReferences(ctx, c.defaults, work, runs)
		}
		if err != nil {
			return nil, err
		}
		asked, total.Missing, total.Damaged = append(asked, runs...), append(total.Missing, survey.Missing...), append(total.Damaged, survey.Damaged...)
		for build, count := range survey.Reused {
			total.Reused[build] += count
		}
		return c.records(runs)
	})
	for i, space := range c.spaces {
		if space.Dimensions == nil {
			continue
		}
		title := typography.OneLine(space.Default.Label)
		fmt.Fprintln(c.log, c.describe(space))
		s.Observe = c.narrator(c.words(space), s.Tune.Trials)
		var err error
		if c.found[i], err = s.Run(ctx, space); err != nil {
			return fmt.Errorf("%s: %w", title, err)
		}
		c.warnOfFailures(title, c.found[i])
	}
	fmt.Fprintf(c.log, "The search asked for %d runs, of which %d were reused.\n", len(asked), len(asked)-len(total.Missing))
	c.explainReuse(c.defaults, total)
	return nil
}

// words are those of the report.
func (c *tuneCommand) words(space search.Space) analysis.Words {
	return analysis.NewNames(c.defaults.Plan).For(space.Default.Method.Params)
}

func (c *tuneCommand) describe(space search.Space) string {
	var names []string
	for _, d := range space.Dimensions {
		names = append(names, c.words(space).Symbol(d.Name))
	}
	return fmt.Sprintf("%s: up to %d settings of %s, on %d instances.",
		typography.OneLine(space.Default.Label), c.defaults.Spec.Tune.Trials, typography.Plain(typography.OneLine(strings.Join(names, ", "))), len(c.defaults.Runs)/len(c.spaces))
}

// narrator writes a line for each new incumbent, and otherwise twice a minute.
func (c *tuneCommand) narrator(words analysis.Words, trials int) func(*search.Result) {
	began, lastLine := time.Now(), time.Now()
	var incumbent *search.Trial
	return func(r *search.Result) {
		if r.Winner == nil || r.Winner == incumbent && time.Since(lastLine) < 30*time.Second {
			return
		}
		incumbent, lastLine = r.Winner, time.Now()
		fmt.Fprintf(c.log, "[%d/%d] %s elapsed; the best has %s\n", len(r.Trials), trials,
			progress.Duration(time.Since(began).Seconds()), typography.Plain(typography.OneLine(sweep.Setting(words, r.Space, r.Winner))))
	}
}

func (c *tuneCommand) warnOfFailures(title string, found *search.Result) {
	count, first := 0, ""
	for _, t := range found.Trials {
		for _, r := range t.Records {
			if r == nil || r.Status != conic.Failed {
				continue
			}
			if count++; count == 1 {
				first = typography.Plain(sweep.Setting(c.words(found.Space), found.Space, t)) + ": " + r.Reason
			}
		}
	}
	if count > 0 {
		fmt.Fprintf(c.log, "Warning: %s: %d runs failed, and count against their settings. The first had %s\n", title, count, typography.OneLine(first))
	}
}

// replay follows a search as far as its records go, and returns the runs that it met.
func (c *tuneCommand) replay(ctx context.Context, space search.Space) (met []plan.Run, trials int, err error) {
	s := c.newSearch(func(_ context.Context, runs []plan.Run) ([]*record.Record, error) {
		met = append(met, runs...)
		return c.records(runs)
	})
	s.Observe = func(r *search.Result) { trials = len(r.Trials) }
	_, _ = s.Run(ctx, space) // however it ends, the records go no further
	return met, trials, ctx.Err()
}

// recordedRuns returns the runs that the searches would reuse.
func (c *tuneCommand) recordedRuns(ctx context.Context) (runs []plan.Run, err error) {
	for _, space := range c.spaces {
		if space.Dimensions == nil {
			continue
		}
		met, _, err := c.replay(ctx, space)
		if err != nil {
			return nil, err
		}
		runs = append(runs, met...)
	}
	return runs, nil
}

func (c *tuneCommand) preview(ctx context.Context) error {
	for _, space := range c.spaces {
		if space.Dimensions == nil {
			continue
		}
		_, trials, err := c.replay(ctx, space)
		if err != nil {
			return err
		}
		if c.fresh {
			trials = 0
		}
		fmt.Fprintf(c.out, "%s %d have their records.\n", c.describe(space), trials)
	}
	return nil
}
