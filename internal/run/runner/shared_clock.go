package runner

import (
	"context"
	"time"

	"ialbench/internal/system/cputime"
)

// A stopwatch measures the CPU time of one run.
type stopwatch interface {
	Elapsed() time.Duration
	Stop() time.Duration
}

// A sharedClock divides a thread's CPU time evenly among the runs under way on it.
type sharedClock struct {
	thread  cputime.Stopwatch
	running int
	// read is the thread's time when it was last divided, and each what a run that had
	// always been there would have got.
	read, each time.Duration
}

type sharedClockKey struct{}

// isShared reports whether the context is that of a run in lockstep with others.
func isShared(ctx context.Context) bool { return ctx.Value(sharedClockKey{}) != nil }

func startWatch(ctx context.Context) stopwatch {
	clock, shared := ctx.Value(sharedClockKey{}).(*sharedClock)
	if !shared {
		return cputime.Start()
	}
	return sharedWatch{clock, clock.divide(+1)}
}

// divide brings the clock up to date, and then changes the number of runs.
func (c *sharedClock) divide(change int) time.Duration {
	now := c.thread.Elapsed()
	c.each += (now - c.read) / time.Duration(max(1, c.running))
	c.read, c.running = now, c.running+change
	return c.each
}

type sharedWatch struct {
	clock *sharedClock
	start time.Duration
}

func (w sharedWatch) Elapsed() time.Duration { return w.clock.divide(0) - w.start }
func (w sharedWatch) Stop() time.Duration    { return w.clock.divide(-1) - w.start }
