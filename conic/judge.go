package conic

import (
	"context"
	"errors"
	"math"
	"time"
)

// Status is the verdict on a run.
type Status string

// The verdicts.
const (
	Solved         Status = "solved"          // the point passes the test
	Inaccurate     Status = "inaccurate"      // the method stopped, but the check failed
	IterationLimit Status = "iteration_limit" // out of iterations
	TimeLimit      Status = "time_limit"      // out of time
	Infeasible     Status = "infeasible"      // by a checked certificate
	Unbounded      Status = "unbounded"       // by a checked certificate
	Unsupported    Status = "unsupported"     // the method does not cover the problem
	Failed         Status = "failed"          // an error, or a point that is not finite
)

// Verdict is a result as judged on the problem.
type Verdict struct {
	Status Status
	// Reason explains Inaccurate, Unsupported and Failed.
	Reason string
	// Residuals are recomputed from the result's point; NaN if it has none. An
	// infeasible or unbounded problem has NaN for its objective.
	Residuals Residuals
}

// Findings are a verdict with all that goes with it.
type Findings struct {
	Verdict
	// Result is the method's, with the point or ray that was judged.
	Result Result
	// WorstViolation is the largest distance of one row of g(x), or of one cone that is
	// no orthant, from −K. It is NaN unless the criterion is [Relative].
	WorstViolation float64
	// Warnings are about a verdict that stands.
	Warnings []string
}

// Names say what to call the rows and columns in a reason or a warning. Where a function
// is nil or returns nothing, the index is used.
type Names struct{ Row, Column func(index int) string }

// Solve runs a method and judges its result, which it returns as cleaned by [Examine].
// The error is for an invalid problem or settings, or a cancelled context; a method's
// own error becomes the verdict [Failed] or [Unsupported].
func Solve(ctx context.Context, method Method, p *Problem, s Settings) (Result, Verdict, error) {
	if method == nil {
		return Result{}, Verdict{}, errors.New("conic: the method is missing")
	}
	if err := errors.Join(p.Validate(), s.Validate()); err != nil {
		return Result{}, Verdict{}, err
	}
	began := time.Now()
	if sampler := s.Sampler; sampler != nil {
		s.Sampler = func(measure func() Progress) {
			paused := time.Now()
			sampler(measure)
			began = began.Add(time.Since(paused))
		}
	}
	result, err := method.Solve(ctx, p, s)
	if result.Timing == nil {
		result.Stop = s.stopAfter(result, time.Since(began))
	}
	findings := Examine(p, s, result, err, Names{})
	return findings.Result, findings.Verdict, ctx.Err()
}

// Judge returns the verdict of [Examine].
func Judge(p *Problem, s Settings, result Result, err error) Verdict {
	return Examine(p, s, result, err, Names{}).Verdict
}

// Examine judges what a method returned for a valid problem. It takes nothing on trust:
// [Solved] rests on residuals recomputed from the point, and [Infeasible] and [Unbounded]
// on the ray. A run whose Iterations or Timing reach a limit has that limit's status,
// whatever the method says, since its cost may be the limit's and not the method's.
//
// A point or ray that fails as it is gets one clean-up, the same for every method, which
// moves it a little onto the bounds and cones that it is near. The result's own slices
// are not changed.
func Examine(p *Problem, s Settings, result Result, err error, names Names) Findings {
	p, nan := p.uncounted(), math.NaN()
	if result.Timing != nil {
		result.Stop = s.stopAfter(result, result.Timing.Wall)
	} else {
		result.Stop = s.stopAfter(result, 0)
	}
	e := examiner{p, s, names, Findings{Verdict{Residuals: Residuals{nan, nan, nan, nan}}, result, nan, nil}}
	switch {
	case errors.Is(err, ErrUnsupported):
		e.Status, e.Reason = Unsupported, err.Error()
	case err != nil:
		e.Status, e.Reason = Failed, err.Error()
	case result.Stop == StopTimeLimit && s.TimeLimit > 0:
		// The residuals no longer decide anything, and a large cone's take seconds.
		ctx, cancel := context.WithTimeout(context.Background(), max(time.Second/2, s.TimeLimit/20))
		defer cancel()
		e.p = &Problem{F: p.F, P: p.P, G: p.G, K: Interruptible(ctx, p.K)}
		fallthrough
	default:
		e.Status, e.Reason = e.decide()
	}
	return e.Findings
}

// stopAfter returns the limit that a run of that duration has reached, or else its own
// account of why it ended.
func (s Settings) stopAfter(result Result, elapsed time.Duration) Stop {
	switch {
	case result.Stop == StopIterationLimit || result.Stop == StopTimeLimit:
	case s.MaxIterations > 0 && result.Iterations >= s.MaxIterations:
		return StopIterationLimit
	case s.TimeLimit > 0 && elapsed >= s.TimeLimit:
		return StopTimeLimit
	}
	return result.Stop
}

// An examiner fills in the findings on one result.
type examiner struct {
	p        *Problem
	settings Settings
	names    Names
	Findings
}

func (e *examiner) decide() (Status, string) {
	stop := e.Result.Stop
	claims := stop == StopInfeasible || stop == StopUnbounded
	var flaw string
	if claims {
		flaw = e.checkClaim()
	}
	err := e.measure()
	passed := err == nil && stop != StopIterationLimit && stop != StopTimeLimit && (!claims || flaw != "") && e.polish()
	if err == nil && e.settings.Criterion == Relative {
		e.measureViolations(passed)
	}
	switch {
	case claims && flaw == "":
		e.Residuals.Objective = math.NaN()
		if stop == StopInfeasible {
			return Infeasible, ""
		}
		return Unbounded, ""
	case e.Result.X == nil && stop == StopTimeLimit:
		return TimeLimit, ""
	case err != nil && claims:
		return Inaccurate, flaw
	case err != nil:
		return Failed, err.Error()
	case stop == StopIterationLimit:
		return IterationLimit, ""
	case stop == StopTimeLimit:
		return TimeLimit, ""
	case passed:
		e.warnOfHiddenColumn()
		e.warnOfRounding()
		return Solved, ""
	case claims:
		return Inaccurate, flaw
	case stop == StopRadius:
		return Inaccurate, "the radius holds the point; raise it"
	case stop == StopStalled:
		return Inaccurate, "rounding error allows no more progress; " + e.cause()
	}
	return Inaccurate, e.cause()
}

// measure finds the residuals of the result's pair, projected if it lies just outside
// dom P or K*. It fails for a pair that is missing or not finite.
func (e *examiner) measure() error {
	given := pair{x: e.Result.X, lambda: e.Result.Lambda}
	var err error
	if given.Residuals, err = e.p.Residuals(given.x, given.lambda, e.settings.Criterion); err != nil {
		return err
	}
	if err := errors.Join(checkFinite("x", given.x...), checkFinite("λ", given.lambda...)); err != nil {
		return err
	}
	e.take(e.projected(given))
	return nil
}
