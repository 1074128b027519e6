// Package cputime measures the CPU time of one goroutine, so that runs which
// share a process are each charged their own work only.
package cputime

import (
	"runtime"
	"time"
)

// Stopwatch measures the goroutine that started it.
type Stopwatch struct{ start time.Duration }

// Start pins the calling goroutine to its thread and starts the clock. The
// same goroutine must call Stop.
func Start() Stopwatch {
	runtime.LockOSThread()
	return Stopwatch{threadTime()}
}

// Elapsed returns the CPU time since Start.
func (s Stopwatch) Elapsed() time.Duration { return threadTime() - s.start }

// Stop returns the CPU time since Start and unpins the goroutine.
func (s Stopwatch) Stop() time.Duration {
	defer runtime.UnlockOSThread()
	return s.Elapsed()
}
