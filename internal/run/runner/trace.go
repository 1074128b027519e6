package runner

import (
	"time"

	"ialbench/conic"
	"ialbench/internal/run/record"
)

// maxTracePoints keeps a record small however long its run.
const maxTracePoints = 64

type tracePoint struct {
	conic.Progress
	cpu time.Duration
}

// A tracer keeps one outer iteration in 2^thinned, and the last.
type tracer struct {
	points        []tracePoint
	seen, thinned int
	lastIsExtra   bool
}

func (t *tracer) add(p tracePoint) {
	if t.lastIsExtra {
		t.points = t.points[:len(t.points)-1]
	}
	if len(t.points) == maxTracePoints {
		for i := range maxTracePoints / 2 {
			t.points[i] = t.points[2*i]
		}
		t.points = t.points[:maxTracePoints/2]
		t.thinned++
	}
	t.points, t.lastIsExtra = append(t.points, p), t.seen%(1<<t.thinned) != 0
	t.seen++
}

func (t *tracer) columns() (trace record.Trace) {
	short := func(v float64) record.Float { return record.Float(record.Round(v, 3)) }
	for _, p := range t.points {
		trace.Iterations = append(trace.Iterations, p.Iterations)
		trace.CPUSeconds = append(trace.CPUSeconds, short(p.cpu.Seconds()))
		trace.Primal = append(trace.Primal, short(p.Residuals.Primal))
		trace.Dual = append(trace.Dual, short(p.Residuals.Dual))
	}
	return trace
}
