package conic

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// Method is anything that looks for an ε-KKT point. Call it through [Solve],
// which checks its answer.
type Method interface {
	// Solve returns the last point with a nil error when it reaches a limit of
	// the settings, and with the context's error when that is cancelled. For a
	// problem outside its class, the error wraps [ErrUnsupported].
	Solve(ctx context.Context, p *Problem, s Settings) (Result, error)
}

// ErrUnsupported marks a problem that a method does not cover.
var ErrUnsupported = errors.New("unsupported")

// Settings are what every method is asked for.
type Settings struct {
	// Epsilon is the tolerance ε. It must be positive.
	Epsilon float64
	// Criterion is the test. The zero value means Absolute.
	Criterion Criterion
	// MaxIterations limits the inner iterations in total. Zero means no limit.
	MaxIterations int
	// TimeLimit limits the time on the wall clock. Zero means no limit.
	TimeLimit time.Duration
	// Observer, unless nil, is called after each outer iteration, on the
	// goroutine that called Solve.
	Observer func(Progress)
	// Sampler, unless nil, is called in the same way inside long subproblems, about six
	// times for each tenfold growth of the iterations. Its argument measures the pair
	// that the method would return if it stopped there. That work changes no count
	// and does not use up TimeLimit.
	Sampler func(measure func() Progress)
	// X0 and Lambda0 are the starting point, which is projected onto dom P and K*. Nil
	// stands for zero. A method that cannot use them answers [ErrUnsupported].
	X0, Lambda0 []float64
	// Seed is for a method's random choices. It is below 2³¹, and tells nothing of the
	// numbers that the instance was drawn from.
	Seed uint64
	// Budget, unless zero, is the work that an experiment allows the run. A method need
	// not read it: the harness sets the limits above, or ends the context, to keep it.
	Budget Budget
}

// Budget is an amount of a measure, such as 1000 of "gradient_evaluations".
type Budget struct {
	Measure string  `json:"measure"`
	Amount  float64 `json:"amount"`
}

// Validate reports a setting that is out of range.
func (s Settings) Validate() error {
	if err := checkPositive("ε", s.Epsilon); err != nil {
		return fmt.Errorf("conic: %w", err)
	}
	if s.MaxIterations < 0 || s.TimeLimit < 0 {
		return errors.New("conic: a limit on iterations or time is negative")
	}
	if err := errors.Join(checkFinite("X0", s.X0...), checkFinite("Lambda0", s.Lambda0...)); err != nil {
		return fmt.Errorf("conic: %w", err)
	}
	return s.Criterion.validate()
}

// Progress describes one outer iteration.
type Progress struct {
	Outer      int     // outer iterations so far, this one included
	Inner      int     // inner iterations of this one
	Iterations int     // inner iterations so far
	Rho, Eta   float64 // its penalty and subproblem tolerance; zero if the method has none
	Residuals  Residuals
	// Iterate is nil if the method gives none. It holds only during the call.
	Iterate *Iterate
}

// Iterate is the pair at a moment of a run, with the counts and notes so far. The harness
// evaluates a family's measures on it. Any field may be nil.
type Iterate struct {
	X, Lambda []float64
	Measures  map[string]float64
}

// Stop is a method's own account of why it ended.
type Stop int

// The reasons to stop.
const (
	StopConverged      Stop = iota // its stopping test passed
	StopIterationLimit             // Settings.MaxIterations was reached
	StopTimeLimit                  // Settings.TimeLimit was reached
	StopStalled                    // rounding error allows no more progress
	StopRadius                     // an artificial bound on x keeps the point from being a solution
	StopInfeasible                 // Result.Ray shows that no point is feasible
	StopUnbounded                  // Result.X is feasible and Result.Ray descends without end
)

// Result is what a method returns. Nothing in it has been checked.
type Result struct {
	X, Lambda []float64
	Stop      Stop
	// Ray is the certificate of StopInfeasible or StopUnbounded.
	Ray []float64

	// OuterIterations counts subproblems, post-processing included.
	OuterIterations int
	// Iterations counts inner iterations.
	Iterations int
	// PostprocessingIterations is the part of Iterations that post-processing took.
	PostprocessingIterations int
	// Guesses counts the attempts of a method that guesses the multiplier's size.
	Guesses int
	// MatrixPasses counts pairs of an evaluation of g and one of ∇g·λ: for
	// affine g, a product with A and one with Aᵀ.
	MatrixPasses int
	// CappedSubproblems were cut short by the method's cap on inner iterations,
	// and StalledSubproblems by rounding error.
	CappedSubproblems, StalledSubproblems int
	// OutsideTheory lists the conditions of the method's theorems that the
	// parameters or the problem break.
	OutsideTheory []string
	// Timing is set by a method that works in another process, where the
	// caller's clocks do not reach.
	Timing *Timing
	// Account is what such a method says of its own run, or nil.
	Account *Account
	// Measures are the method's own numbers, by the names of their columns. Another program
	// gives its counts of the oracles here too, which the harness cannot observe.
	Measures map[string]float64
}

// Account is another program's word on its run. Nothing in it can be checked.
type Account struct {
	// Seconds is its solve time, without start-up and files; zero if it gave none.
	Seconds float64
	Trace   []TracePoint
	// Warnings name what was dropped from its answer.
	Warnings []string
}

// TracePoint is a moment of a run. What is not known of it is NaN.
type TracePoint struct {
	Iterations int
	Seconds    float64
	Residuals  Residuals
	// Iterate may be nil. If it has the pair, the harness finds the residuals itself.
	Iterate *Iterate
}

// Timing is the time that a solver took.
type Timing struct{ CPU, Wall time.Duration }
