package fast

import (
	"math"
	"testing"
)

// The proof of convergence needs ω to settle when the residual stops halving, whatever the moves ask for.
func TestTheGuardedWeightSettlesWithoutProgress(t *testing.T) {
	lateDrift := func(options Method) float64 {
		p, settled := newPace(options, 1), 0.0
		for step := range 20_000 {
			if step == 10_000 {
				settled = p.omega
			}
			p.reweigh(1.01, 1)
		}
		return math.Log(p.omega / settled)
	}
	// The bounds from step j on add up to at most weightStep·weightAge²/j.
	if drift := lateDrift(Method{}); drift > weightStep*weightAge*weightAge/10_000. {
		t.Errorf("log ω still moved by %v", drift)
	}
	if drift := lateDrift(Method{Weight: "unguarded"}); drift < 10 {
		t.Errorf("without the guard, log ω moved by only %v", drift)
	}
}

func TestTheWeightWaitsWhileTheMovesGrow(t *testing.T) {
	p := newPace(Method{}, 1)
	for step, c := range []struct {
		move  float64
		waits bool
	}{{1, false}, {1e2, false}, {1e4, true}, {1e6, true}, {1, false}} {
		before := p.omega
		p.lengthen(c.move, c.move, 1, false)
		if p.reweigh(2, 1); (p.omega == before) != c.waits {
			t.Errorf("step %d took ω from %v to %v", step, before, p.omega)
		}
	}
}

// The proof of convergence needs log ω to have a finite variation once the residual stops halving.
func TestTheWeightSettlesWithoutProgress(t *testing.T) {
	variation := func(weight string, steps int) (sum float64) {
		p := newPace(Method{Weight: weight}, 1)
		for k := range steps {
			before := p.omega
			p.reweigh(math.Pow(1e9, float64(2*(k%2)-1)), 1+1/float64(k+1))
			sum += math.Abs(math.Log(p.omega / before))
		}
		return sum
	}
	if late := variation("balanced", 100_000) - variation("balanced", 10_000); !(late < 0.2) {
		t.Errorf("log ω still varies by %v", late)
	}
	if late := variation("unguarded", 2000) - variation("unguarded", 1000); !(late > 1000) {
		t.Errorf("log ω varies by only %v without the guard", late)
	}
}
