package baselines

import (
	"math"
	"strconv"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// tighten holds a program that has a stopping test of its own to ours, without charging it
// for the difference. The program's tolerance falls by factors of √10, from 10ε to tightest,
// for as long as its answer is a point or a certificate that the judge finds inaccurate.
// Each attempt has the whole of the limits, and the last one is the result, in time and counts.
// Its tolerance is noted as last_tolerance.
func tighten(p *conic.Problem, s conic.Settings, tightest float64, attempt func(tolerance float64) (conic.Result, error)) (conic.Result, error) {
	const loosest = 1e-2
	first := kernel.Clip(10*s.Epsilon, tightest, loosest)
	for rung := 0.0; ; rung++ {
		tolerance := max(tightest, rounded(first*math.Pow(10, -rung/2)))
		result, err := attempt(tolerance)
		if err != nil || tolerance == tightest || conic.Judge(p, s, result, nil).Status != conic.Inaccurate {
			if result.Measures == nil {
				result.Measures = map[string]float64{}
			}
			result.Measures["last_tolerance"] = tolerance
			return result, err
		}
	}
}

// rounded drops the last digits, so that every other rung is a round number on any CPU.
func rounded(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	return v
}
