package views

import (
	"math"

	"ialbench/internal/present/analysis"
)

// Summary is a variable over a view's runs.
type Summary struct {
	// Sample has the values. For a cost, those of the unsolved runs are lower bounds.
	analysis.Sample
	// Runs counts the planned runs, Done those with a record, and Solved and Answered those
	// of [Run.EndedWell] and [Run.Answered]. Shared counts the shared times.
	Runs, Done, Solved, Answered, Shared int
}

// Shift is added to a cost before a geometric mean.
func (x *Variable) Shift() float64 {
	if x.Time {
		return analysis.CPUSeconds.Shift()
	}
	return analysis.Iterations.Shift()
}

// Summarize summarises a variable over the runs that are done. If it takes the shared times
// too, the result must be marked, and compared with nothing.
func (v View) Summarize(x *Variable, withShared bool) Summary {
	s := Summary{Runs: len(v.Runs), Answered: v.Count((*Run).Answered)}
	var exact, bounds []float64
	for _, r := range v.Runs {
		if r.Record == nil {
			continue
		}
		s.Done++
		if r.EndedWell() {
			s.Solved++
		}
		if x.shared(r) {
			s.Shared++
		}
		switch value := x.number(r); {
		case x.shared(r) && !withShared:
		case x.Cost && !r.EndedWell():
			bounds = append(bounds, value)
		case !math.IsNaN(value):
			exact = append(exact, value)
		}
	}
	s.Sample = analysis.NewSample(exact, bounds)
	return s
}
