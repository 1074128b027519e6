package record

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/measure"
)

// Measures are numbers by name. One that was looked for but could not be had is NaN.
type Measures map[string]Float

// Of returns one of the run's measures, or NaN if it has none.
func (r *Record) Of(name string) float64 {
	optional := func(v *Float) float64 {
		if v == nil {
			return math.NaN()
		}
		return float64(*v)
	}
	positive := func(v float64) float64 {
		if v > 0 {
			return v
		}
		return math.NaN()
	}
	switch name {
	case measure.OuterIterations:
		return float64(r.OuterIterations)
	case measure.Iterations:
		return float64(r.Iterations)
	case measure.MatrixPasses:
		return float64(r.MatrixPasses)
	case measure.CappedSubproblems:
		return float64(r.CappedSubproblems)
	case measure.StalledSubproblems:
		return float64(r.StalledSubproblems)
	case measure.PostprocessingIterations:
		if r.PostprocessingIterations == nil {
			return math.NaN()
		}
		return float64(*r.PostprocessingIterations)
	case measure.Guesses:
		return positive(float64(r.Guesses))
	case measure.Objective:
		return float64(r.Objective)
	case measure.PrimalResidual:
		return float64(r.PrimalResidual)
	case measure.DualResidual:
		return float64(r.DualResidual)
	case measure.Gap:
		return float64(r.Gap)
	case measure.WorstViolation:
		return optional(r.WorstViolation)
	case measure.CPUSeconds:
		return r.CPUSeconds
	case measure.WallSeconds:
		return r.WallSeconds
	case measure.SetupSeconds:
		return r.SetupSeconds
	case measure.ReportedSeconds:
		return positive(r.ReportedSeconds)
	}
	if v, has := r.Measures[name]; has {
		return float64(v)
	}
	return measure.Derive(name, r.Of)
}

// Set gives one of the run's measures a value.
func (r *Record) Set(name string, v float64) {
	switch name {
	case measure.OuterIterations:
		r.OuterIterations = int(v)
	case measure.Iterations:
		r.Iterations = int(v)
	case measure.MatrixPasses:
		r.MatrixPasses = int(v)
	case measure.CappedSubproblems:
		r.CappedSubproblems = int(v)
	case measure.StalledSubproblems:
		r.StalledSubproblems = int(v)
	case measure.PostprocessingIterations:
		r.PostprocessingIterations = new(int(v))
	case measure.Guesses:
		r.Guesses = int(v)
	case measure.Objective:
		r.Objective = Float(v)
	case measure.PrimalResidual:
		r.PrimalResidual = Float(v)
	case measure.DualResidual:
		r.DualResidual = Float(v)
	case measure.Gap:
		r.Gap = Float(v)
	case measure.WorstViolation:
		r.WorstViolation = new(Float(v))
	case measure.CPUSeconds:
		r.CPUSeconds = v
	case measure.WallSeconds:
		r.WallSeconds = v
	case measure.SetupSeconds:
		r.SetupSeconds = v
	case measure.ReportedSeconds:
		r.ReportedSeconds = v
	default:
		if r.Measures == nil {
			r.Measures = Measures{}
		}
		r.Measures[name] = Float(v)
	}
}

// PredatesCounts reports whether the record was made before the harness counted oracles. It
// then has only the measures of that time, in its trace too.
func (r *Record) PredatesCounts() bool {
	_, has := r.Measures[measure.GradientEvaluations]
	return !has && r.Status != conic.Unsupported && r.Status != conic.Failed
}

// Timing is one measurement of a run's time.
type Timing struct {
	CPUSeconds  float64 `json:"cpu_seconds"`
	WallSeconds float64 `json:"wall_seconds"`
}

func (t Timing) of(name string) float64 {
	if name == measure.WallSeconds {
		return t.WallSeconds
	}
	return t.CPUSeconds
}

// Times returns every timing of a measure of time, in increasing order.
func (r *Record) Times(name string) []float64 {
	if len(r.Timings) == 0 || name == measure.ReportedSeconds {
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
	for _, name := range []string{measure.CPUSeconds, measure.WallSeconds} {
		times := r.Times(name)
		r.Set(name, Round((times[len(times)/2]+times[(len(times)-1)/2])/2, 6))
	}
	for i, at := range r.Trace.Column(measure.CPUSeconds) {
		if before > 0 {
			r.Trace.Column(measure.CPUSeconds)[i] = Float(Round(float64(at)*r.Of(measure.CPUSeconds)/before, 3))
		}
	}
}
