package fast

import (
	"math"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// These were tuned on other seeds and files than the built-in experiments report.
const (
	firstLength  = 3    // t₀, and the least t
	lastLength   = 1e7  // the greatest t: a subproblem's condition number is about t²
	lengthGrowth = 3    // t grows by this after a subproblem that is slow and cheap:
	slowProgress = 0.6  // its move is above this share of the one before,
	cheapShare   = 0.03 // and its share of all iterations at most this above even
	risingMove   = 1.1  // ω waits after two moves in a row that grew by more than this
	weightShare  = 0.4  // of the way that ω moves to balance
	weightStep   = 2    // the most that log ω changes in a step,
	weightAge    = 30   // which falls to a quarter after so many steps without progress
)

// A pace holds the length t and the weight ω of [Method]'s outer steps.
type pace struct {
	options  Method
	t, omega float64
	move     float64 // of the last step, over its t
	rises    int     // the steps in a row whose move grew
	// record is the residual when it had last halved, and age counts the steps since.
	record, age float64
}

func newPace(options Method, omega float64) *pace {
	if options.Weight == "tied" {
		omega = 1
	}
	return &pace{options: options, t: firstLength, omega: omega, move: math.Inf(1), record: math.Inf(1)}
}

// lengthen sets t after a step that moved x and λ so far, and whose share of all
// iterations was excess above an even one.
func (p *pace) lengthen(primal, dual, excess float64, stalled bool) {
	move := math.Sqrt(float64(p.omega*primal*primal)+dual*dual/p.omega) / p.t
	if p.rises++; move <= risingMove*p.move {
		p.rises = 0
	}
	switch {
	case p.options.Growth == "geometric":
		p.t *= 1.1
	case stalled:
		p.t /= lengthGrowth // a smaller ρ magnifies rounding error less
	case move > slowProgress*p.move && excess < cheapShare:
		p.t *= lengthGrowth
	}
	p.t, p.move = kernel.Clip(p.t, firstLength, lastLength), move
}

// reweigh moves ω part of the way to ω·imbalance, given the residual that the step reached.
//
// The bound on the change is the safeguard. It is summable over the steps since the
// residual last halved. So either the residual halves without end, or ω settles, and
// then the steps are those of a convergent proximal point method.
func (p *pace) reweigh(imbalance, residual float64) {
	if p.age++; residual < p.record/2 {
		p.record, p.age = residual, 0
	}
	if p.options.Weight == "tied" || math.IsNaN(imbalance) {
		return
	}
	change := weightShare * portable.Log(kernel.Clip(imbalance, 1e-12, 1e12))
	if p.options.Weight != "unguarded" {
		// At a fixed ω the moves do not grow. If they do, ω is chasing its own effect: a
		// larger one moves λ further and x less, which asks for a larger one still.
		if p.rises >= 2 {
			return
		}
		decay := 1 + p.age/weightAge
		bound := weightStep / (decay * decay)
		change = kernel.Clip(change, -bound, bound)
	}
	p.omega *= portable.Exp(change)
}
