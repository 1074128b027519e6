package runner

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/run/record"
)

// maxTracePoints keeps a record small however long its run.
const maxTracePoints = 64

// A tracer keeps points that are spread over a run on a linear and a logarithmic axis alike.
type tracer struct{ points []conic.TracePoint }

func (t *tracer) add(p conic.TracePoint) {
	if t.points = append(t.points, p); len(t.points) == 8*maxTracePoints {
		t.thin(4 * maxTracePoints)
	}
}

// thin keeps at most that many points: the first, and the last in each equal stretch.
func (t *tracer) thin(most int) {
	if len(t.points) <= most {
		return
	}
	last := max(1, float64(t.points[len(t.points)-1].Iterations))
	stretch := func(p conic.TracePoint) int {
		at := min(last, float64(p.Iterations))
		return int((at/last + math.Log1p(at)/math.Log1p(last)) / 2 * float64(most-2))
	}
	kept, reached := t.points[:1], -1
	for i := 1; i < len(t.points); i++ {
		if here := stretch(t.points[i]); i == len(t.points)-1 || here > reached && here < stretch(t.points[i+1]) {
			kept, reached = append(kept, t.points[i]), here
		}
	}
	t.points = kept
}

func (t *tracer) columns(model *formats.Model) (trace record.Trace) {
	short := func(v float64) record.Float { return record.Float(record.Round(v, 3)) }
	t.thin(maxTracePoints)
	for _, p := range t.points {
		trace.Iterations = append(trace.Iterations, p.Iterations)
		trace.CPUSeconds = append(trace.CPUSeconds, short(p.Seconds))
		trace.Primal = append(trace.Primal, short(p.Residuals.Primal))
		trace.Dual = append(trace.Dual, short(p.Residuals.Dual))
		trace.Objective = append(trace.Objective, record.Float(record.Round(model.Objective(p.Residuals.Objective), 13)))
	}
	return trace
}
