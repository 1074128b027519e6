package record

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/measure"
)

// Of returns one of the run's measures, or NaN if it has none.
func (r *Record) Of(name string) float64 { return r.Measures.Of(name) }

// Set gives one of the run's measures a value.
func (r *Record) Set(name string, v float64) {
	if r.Measures == nil {
		r.Measures = measure.Values{}
	}
	r.Measures[name] = v
}

// PredatesCounts reports whether the record was made before the harness counted oracles. It
// then has only the measures of that time, in its trace too.
func (r *Record) PredatesCounts() bool {
	_, has := r.Measures[measure.GradientEvaluations]
	return !has && r.Status != conic.Unsupported && r.Status != conic.Failed
}

// Trace follows a run, with a column for each measure that was recorded.
type Trace map[string][]Float

// Len returns the number of points.
func (t Trace) Len() int { return len(t[measure.Iterations]) }

// Points returns the measures at each moment.
func (t Trace) Points() []measure.Values {
	points := make([]measure.Values, t.Len())
	for i := range points {
		points[i] = measure.Values{}
		for name, column := range t {
			points[i][name] = float64(column[i])
		}
	}
	return points
}

// Timing is one measurement of a run's time.
type Timing struct {
	CPUSeconds  float64 `json:"cpu_seconds"`
	WallSeconds float64 `json:"wall_seconds"`
	// ReportedSeconds is another program's own word, or zero.
	ReportedSeconds float64 `json:"reported_seconds,omitempty"`
}

// Timing returns the run's times.
func (r *Record) Timing() Timing {
	t := Timing{CPUSeconds: r.Of(measure.CPUSeconds), WallSeconds: r.Of(measure.WallSeconds)}
	if reported := r.Of(measure.ReportedSeconds); reported > 0 {
		t.ReportedSeconds = reported
	}
	return t
}

func (t Timing) of(name string) float64 {
	switch name {
	case measure.WallSeconds:
		return t.WallSeconds
	case measure.ReportedSeconds:
		return t.ReportedSeconds
	}
	return t.CPUSeconds
}

// Times returns every timing of a measure of time, in increasing order.
func (r *Record) Times(name string) []float64 {
	if len(r.Timings) == 0 || name == measure.ReportedSeconds && slices.ContainsFunc(r.Timings, func(t Timing) bool { return t.ReportedSeconds == 0 }) {
		return []float64{r.Of(name)}
	}
	times := make([]float64, len(r.Timings))
	for i, t := range r.Timings {
		times[i] = t.of(name)
	}
	slices.Sort(times)
	return times
}

// AddTiming makes the run's times, and those of its trace, the medians with one more timing.
func (r *Record) AddTiming(t Timing) {
	before := r.Of(measure.CPUSeconds)
	r.Timings = append(r.Timings, t)
	for _, name := range []string{measure.CPUSeconds, measure.WallSeconds, measure.ReportedSeconds} {
		if times := r.Times(name); !math.IsNaN(times[0]) {
			r.Set(name, Round((times[len(times)/2]+times[(len(times)-1)/2])/2, 6))
		}
	}
	for i, at := range r.Trace[measure.CPUSeconds] {
		if before > 0 {
			r.Trace[measure.CPUSeconds][i] = Float(Round(float64(at)*r.Of(measure.CPUSeconds)/before, 3))
		}
	}
}
