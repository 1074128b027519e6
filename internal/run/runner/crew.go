package runner

import (
	"context"
	"sync"
	"time"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/run/record"
	"ialbench/internal/system/cputime"
)

// A crew lends the workers that have no run left to the large runs still going.
// Their CPU time is charged to the run that they help.
type crew struct {
	mu      sync.Mutex
	changed *sync.Cond
	working int // workers that may still start a run
	sites   map[*site]bool
}

// A site is a run that takes help.
type site struct {
	team    kernel.Team
	room    int // for more helpers
	helpers int
	left    sync.WaitGroup
	cpu     time.Duration
}

func newCrew(workers int) *crew {
	c := &crew{working: workers, sites: map[*site]bool{}}
	c.changed = sync.NewCond(&c.mu)
	return c
}

// do does a job with whatever help becomes free. A budget in CPU seconds is one thread's.
func (c *crew) do(ctx context.Context, j job) (*record.Record, conic.Result) {
	if isShared(ctx) { // it has a team already, which takes no help
		r, result := j.do(ctx)
		r.Shared = true
		return r, result
	}
	const mostHelpers = 7
	here := &site{}
	if g, affine := j.model.Problem.G.(conic.Affine); affine && j.settings.Budget.Measure != measure.CPUSeconds {
		here.room = min(g.A.Nonzeros()/kernel.TeamEntries, mostHelpers)
	}
	c.update(func() { c.sites[here] = true })
	r, result := j.do(kernel.WithTeam(ctx, &here.team))
	c.update(func() { delete(c.sites, here) })
	here.team.Dismiss()
	here.left.Wait()
	if here.team.Shared() {
		r.Set(measure.CPUSeconds, record.Round(r.Of(measure.CPUSeconds)+here.cpu.Seconds(), 6))
		r.Threads = 1 + here.helpers
	}
	return r, result
}

func (c *crew) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
	c.changed.Broadcast()
}

// retire ends a worker's own runs. If it may help, it does until all have ended.
func (c *crew) retire(help bool) {
	c.update(func() { c.working-- })
	for help {
		here := c.join()
		if here == nil {
			return
		}
		watch := cputime.Start()
		here.team.Help()
		spent := watch.Stop()
		c.update(func() { here.cpu += spent })
		here.left.Done()
	}
}

// join waits for the site with the most room, or returns nil when work is over.
func (c *crew) join() *site {
	c.mu.Lock()
	defer c.mu.Unlock()
	for ; c.working > 0; c.changed.Wait() {
		best := &site{}
		for candidate := range c.sites {
			if candidate.room > best.room {
				best = candidate
			}
		}
		if best.room > 0 {
			best.room--
			best.helpers++
			best.left.Add(1)
			return best
		}
	}
	return nil
}
