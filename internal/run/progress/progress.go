// Package progress shows how far an experiment is, and how long it has left.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// IsTerminal reports whether w is a terminal that understands escape codes.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Meter keeps one line up to date on a terminal, and writes plain lines elsewhere.
type Meter struct {
	out      io.Writer
	terminal bool
	name     func(plan.Run) string
	jobs     int
	stop     chan struct{}

	mu                  sync.Mutex
	total, done, failed int
	waitingCost         float64
	// doneCost and doneSeconds calibrate the plan's costs to this machine.
	doneCost, doneSeconds float64
	running               map[string]activeRun
	began, lastLine       time.Time
	closed                bool
}

type activeRun struct {
	cost  float64
	since time.Time
}

// New starts a meter for the runs. name describes a run in a line.
func New(out io.Writer, runs []plan.Run, jobs int, name func(plan.Run) string) *Meter {
	m := &Meter{
		out: out, terminal: IsTerminal(out), name: name, jobs: jobs, stop: make(chan struct{}),
		total: len(runs), running: map[string]activeRun{}, began: time.Now(),
	}
	for _, run := range runs {
		m.waitingCost += run.Cost()
	}
	go m.tick()
	return m
}

func (m *Meter) tick() {
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-m.stop:
			return
		case <-ticker.C:
		}
		m.mu.Lock()
		if m.terminal || time.Since(m.lastLine) > time.Minute && time.Since(m.began) > time.Minute {
			m.print(m.status(), false)
		}
		m.mu.Unlock()
	}
}

// print writes a line, which on a terminal the next one replaces unless it stays.
func (m *Meter) print(line string, stays bool) {
	if m.closed {
		return
	}
	if m.terminal {
		line = "\r\x1b[K" + line
	}
	if stays || !m.terminal {
		line += "\n"
	}
	fmt.Fprint(m.out, line)
	m.lastLine = time.Now()
}

func (m *Meter) status() string {
	// A second of pretended work keeps the first short runs from swinging the estimate.
	pace := (m.doneSeconds + 1) / (m.doneCost + 1)
	sum, longest := pace*m.waitingCost, 0.0
	for _, run := range m.running {
		elapsed := time.Since(run.since).Seconds()
		left := max(pace*run.cost-elapsed, elapsed/10)
		sum, longest = sum+left, max(longest, left)
	}
	return fmt.Sprintf("[%d/%d] %s elapsed, about %s left", m.done, m.total,
		Duration(time.Since(m.began).Seconds()), Duration(max(sum/float64(m.jobs), longest)))
}

// Duration writes seconds no more exactly than an estimate deserves.
func Duration(seconds float64) string {
	switch {
	case seconds < 100:
		return fmt.Sprintf("%.0f s", max(seconds, 0))
	case seconds < 6000:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f h", seconds/3600)
}

// Started notes that a run has begun.
func (m *Meter) Started(run plan.Run) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.waitingCost -= run.Cost()
	m.running[run.ID] = activeRun{run.Cost(), time.Now()}
}

// Finished notes a run's result. Of many runs, at most one a second gets a line.
func (m *Meter) Finished(run plan.Run, r *record.Record) {
	const few = 100
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done++
	m.doneCost, m.doneSeconds = m.doneCost+run.Cost(), m.doneSeconds+time.Since(m.running[run.ID].since).Seconds()
	delete(m.running, run.ID)
	switch {
	case r.Status == conic.Failed:
		m.failed++
		m.print(fmt.Sprintf("%s: %s failed: %s", m.status(), m.name(run), r.Reason), true)
	case !m.terminal && (m.total <= few || m.done == m.total || time.Since(m.lastLine) > time.Second):
		m.print(fmt.Sprintf("%s: %s: %s, %d iterations, %.3g s", m.status(), m.name(run), r.Status, r.Iterations, r.CPUSeconds), true)
	}
}

// Failed returns how many runs have failed.
func (m *Meter) Failed() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.failed
}

// Close ends the meter's output.
func (m *Meter) Close() {
	close(m.stop)
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.terminal {
		m.print("", false)
	}
	m.closed = true
}
