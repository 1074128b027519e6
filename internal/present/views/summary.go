package views

import (
	"math"

	"ialbench/internal/present/analysis"
)

// Summary is a variable over a view's runs.
type Summary struct {
	// Sample has the values. For a cost, those of the unsolved runs are lower bounds.
	analysis.Sample
	analysis.Spread
	// Runs counts the planned runs, Done those with a record, and Solved those of
	// [Run.Solved]. Shared counts the times that were left out for being shared.
	Runs, Done, Solved, Shared int
}

// Summarize summarises a variable over the runs that are done. Its spread is NaN if
// none has a value.
func (v View) Summarize(name string) Summary {
	x := v.Variable(name)
	s := Summary{Runs: len(v.Runs)}
	var exact, bounds []float64
	for _, r := range v.Runs {
		if r.Record == nil {
			continue
		}
		s.Done++
		if r.Solved() {
			s.Solved++
		}
		switch value := x.Number(r); {
		case x.shared(r):
			s.Shared++
		case x.Cost && !r.Solved():
			bounds = append(bounds, value)
		case !math.IsNaN(value):
			exact = append(exact, value)
		}
	}
	s.Sample = analysis.NewSample(exact, bounds)
	s.Spread = s.Sample.Spread()
	return s
}
