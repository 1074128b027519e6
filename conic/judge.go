package conic

import (
	"context"
	"errors"
	"fmt"
	"math"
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
	// Residuals are recomputed from the result's point; NaN if it has none.
	Residuals Residuals
}

// Solve runs a method and judges its result. The error is for an invalid problem
// or settings, or a cancelled context; a method's own error becomes the verdict
// [Failed] or [Unsupported].
func Solve(ctx context.Context, method Method, p *Problem, s Settings) (Result, Verdict, error) {
	if method == nil {
		return Result{}, Verdict{}, errors.New("conic: the method is missing")
	}
	if err := errors.Join(p.Validate(), s.Validate()); err != nil {
		return Result{}, Verdict{}, err
	}
	result, err := method.Solve(ctx, p, s)
	return result, Judge(p, s, result, err), ctx.Err()
}

// Judge gives the verdict on what a method returned for a valid problem. It takes
// nothing on trust: [Solved] rests on residuals recomputed from the point, and
// [Infeasible] and [Unbounded] on the ray. A run that a limit ended is never solved,
// since its cost is the limit and not the method's.
func Judge(p *Problem, s Settings, result Result, err error) Verdict {
	nan := math.NaN()
	unmeasured := Residuals{nan, nan, nan, nan}
	switch {
	case errors.Is(err, ErrUnsupported):
		return Verdict{Unsupported, err.Error(), unmeasured}
	case err != nil:
		return Verdict{Failed, err.Error(), unmeasured}
	case result.X == nil && result.Stop == StopTimeLimit:
		return Verdict{TimeLimit, "", unmeasured}
	}
	r, err := p.Residuals(result.X, result.Lambda, s.Criterion)
	if err == nil {
		err = errors.Join(checkFinite("x", result.X...), checkFinite("λ", result.Lambda...))
	}
	if err != nil {
		return Verdict{Failed, err.Error(), unmeasured}
	}
	status, reason := p.status(s, result, r)
	return Verdict{status, reason, r}
}

func (p *Problem) status(s Settings, result Result, r Residuals) (Status, string) {
	switch {
	case result.Stop == StopInfeasible && p.ProvesInfeasible(result.Ray):
		return Infeasible, ""
	case result.Stop == StopUnbounded && p.ProvesUnbounded(result.X, result.Ray):
		return Unbounded, ""
	case result.Stop == StopIterationLimit:
		return IterationLimit, ""
	case result.Stop == StopTimeLimit:
		return TimeLimit, ""
	case r.Within(s.Epsilon):
		return Solved, ""
	case result.Stop == StopStalled:
		return Inaccurate, "rounding error allows no more progress"
	case result.Stop == StopRadius:
		return Inaccurate, "the radius holds the point; raise it"
	case result.Stop == StopInfeasible || result.Stop == StopUnbounded:
		return Inaccurate, "the certificate failed its check"
	}
	return Inaccurate, fmt.Sprintf("the method stopped with a residual of %.3g, above ε = %g", r.Max(), s.Epsilon)
}
