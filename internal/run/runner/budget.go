package runner

import (
	"context"
	"errors"
	"fmt"
	"math"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
)

// errBudget ends the context of a run that has used up a budget of oracle calls.
var errBudget = errors.New("the budget is spent")

// endedByBudget restates what a method made of the end of its context.
func endedByBudget(result conic.Result, err error) (conic.Result, error) {
	if errors.Is(err, context.Canceled) || errors.Is(err, errBudget) || err == nil && result.Stop == conic.StopTimeLimit {
		result.Stop, err = conic.StopIterationLimit, nil
	}
	return result, err
}

func errUncounted(budget conic.Budget) error {
	return fmt.Errorf("%w: the budget is in %s, of which none can be counted for this method", conic.ErrUnsupported, budget.Measure)
}

// settleBudget gives a run that its budget ended the status that says so, and warns if the
// run had much more or less than its due.
func settleBudget(r *record.Record, s conic.Settings, result conic.Result) {
	if s.Budget == (conic.Budget{}) || r.Status == conic.Failed || r.Status == conic.Unsupported {
		return
	}
	spent, amount, slack := r.Of(s.Budget.Measure), s.Budget.Amount, record.Slack(s.Budget)
	switch {
	case math.IsNaN(spent) || spent == 0 && (!r.Answered() || result.Iterations > 1):
		r.Status, r.Reason = conic.Unsupported, errUncounted(s.Budget).Error()
		return
	case spent > amount+slack:
		r.Warnings = append(r.Warnings, fmt.Sprintf("it spent %.6g of a budget of %.6g %s", spent, amount, s.Budget.Measure))
	}
	switch r.Status {
	case conic.IterationLimit: // with no limit to reach, the method has stopped itself for the budget
		if spent >= amount || s.MaxIterations == 0 || result.Iterations < s.MaxIterations {
			r.Status = conic.BudgetSpent
		}
	case conic.TimeLimit:
		if s.Budget.Measure != measure.CPUSeconds || s.TimeLimit.Seconds() < amount || result.X == nil {
			return
		}
		if r.Status = conic.BudgetSpent; spent < amount-slack {
			r.Warnings = append(r.Warnings, fmt.Sprintf("the machine was busy, and it got only %.3g of its %.3g CPU seconds", spent, amount))
		}
	case conic.Inaccurate: // more of the budget would not help a method that has stalled
		if spent >= amount-slack || result.Stop == conic.StopStalled {
			r.Status, r.Reason = conic.BudgetSpent, ""
		}
	}
}
