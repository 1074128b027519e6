package kernel

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"
)

// TeamEntries is the size of matrix from which a second thread pays.
const TeamEntries = 200_000

// A Team lets idle threads take part in one run's sparse products. Helpers may
// join at any time and never change a result. The zero value is ready for use.
type Team struct {
	helpers   atomic.Int32
	dismissed atomic.Bool
	shared    bool
	current   *product
	// unclaimed counts down as tasks are taken, and unfinished as they end.
	unclaimed, unfinished atomic.Int32
	// seat is set instead for a run in a [Lockstep], which takes no helpers.
	seat *seat
}

type teamKey struct{}

// WithTeam returns a context that offers the team to a method.
func WithTeam(ctx context.Context, team *Team) context.Context {
	return context.WithValue(ctx, teamKey{}, team)
}

// TeamOf returns the context's team, or nil.
func TeamOf(ctx context.Context) *Team {
	team, _ := ctx.Value(teamKey{}).(*Team)
	return team
}

func (t *Team) helped() bool { return t != nil && t.helpers.Load() > 0 }

// share runs all of p's tasks, with whatever help arrives.
func (t *Team) share(p *product) {
	t.current, t.shared = p, true
	t.unfinished.Store(int32(p.tasks))
	t.unclaimed.Store(int32(p.tasks))
	for t.takeTask() {
		continue
	}
	for spins := 1; t.unfinished.Load() > 0; spins++ {
		yield(spins)
	}
}

func (t *Team) takeTask() bool {
	for {
		left := t.unclaimed.Load()
		if left == 0 {
			return false
		}
		if t.unclaimed.CompareAndSwap(left, left-1) {
			t.current.do(t.current.tasks - int(left))
			t.unfinished.Add(-1)
			return true
		}
	}
}

// Help works for the team until it is dismissed. It spins between products,
// which follow one another faster than a sleeping thread can wake.
func (t *Team) Help() {
	t.helpers.Add(1)
	defer t.helpers.Add(-1)
	for spins := 1; !t.dismissed.Load(); spins++ {
		if t.takeTask() {
			spins = 0
		} else {
			yield(spins)
		}
	}
}

// Shared reports, once the run has ended, whether any product was offered to helpers.
func (t *Team) Shared() bool { return t.shared }

// Dismiss makes Help return.
func (t *Team) Dismiss() { t.dismissed.Store(true) }

// yield gives up the core once a wait has lasted about 0.1 ms, and sleeps once
// it has lasted some milliseconds.
func yield(spins int) {
	switch {
	case spins > 1<<23:
		time.Sleep(time.Millisecond)
	case spins%(1<<18) == 0:
		runtime.Gosched()
	}
}
