package verify

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/store"
)

// obstacle says why making a run would show nothing about its record, or is "".
func obstacle(run plan.Run, stored *record.Record) string {
	switch {
	case stored == nil:
		return "it has no record"
	case run.Variant.Pin != "" || stored.Key.Revision != run.Key().Revision || stored.Key.Cones != run.ConeRevision():
		return "an earlier version of its method made the record"
	case endedByClock(stored):
		return "the clock ended the recorded run"
	case stored.Status == conic.Failed:
		return "the recorded run failed"
	}
	return store.Outdated(run, stored)
}

func endedByClock(r *record.Record) bool {
	return r.Status == conic.TimeLimit || r.Status == conic.BudgetSpent && r.Key.Budget.Measure == measure.CPUSeconds
}

func compare(ctx context.Context, run plan.Run, stored, made *record.Record) (Outcome, string) {
	found := strings.Join(differences(stored, made), "; ")
	if found == "" {
		return Agrees, ""
	}
	if made.Status == conic.Failed {
		if _, err := run.Case.Load(ctx, run.Seed); err != nil {
			return Incomparable, "its instance cannot be had as it was: " + err.Error()
		}
	}
	ownCode := run.Variant.Method.Own || run.Case.Family.Own
	otherSystem := stored.Machine.System != made.Machine.System
	switch program := run.Variant.Program != nil || run.Case.Program != nil; {
	case endedByClock(made):
		return Incomparable, "the clock ended it here"
	case run.Variant.Program != nil && (made.Status == conic.Failed || made.Status == conic.Unsupported):
		return Incomparable, "its program does not run here: " + made.Reason
	case ownCode && (stored.Build.Fused != made.Build.Fused || otherSystem):
		return Incomparable, "the counts differ, but this build rounds your code differently from the one that made the record"
	case program && (stored.Machine.CPU != made.Machine.CPU || otherSystem):
		return Incomparable, "the counts differ, but another program takes part, whose rounding may depend on the machine"
	}
	return Differs, found
}

// differences compares the status, every count that both records have, and the figures that
// rate the answer. Residuals are left out: below the tolerance they mean nothing.
func differences(stored, made *record.Record) (found []string) {
	if stored.Status != made.Status {
		found = append(found, strings.TrimSuffix(fmt.Sprintf("status %s, but now %s: %s", stored.Status, made.Status, made.Reason), ": "))
	}
	tolerances := map[string]float64{measure.Objective: min(stored.Key.Epsilon, 1e-6)}
	for name := range stored.Measures { // a method's own number may be a time
		if _, standard := measure.Define(name); !standard && isWhole(stored.Of(name)) && isWhole(made.Of(name)) {
			tolerances[name] = 0
		}
	}
	for _, d := range measure.Standard {
		if d.Kind == measure.Work || d.Kind == measure.Tally {
			tolerances[d.Name] = 0
		}
	}
	for _, d := range stored.Declared {
		tolerances[d.Name] = 1e-6
	}
	for _, name := range slices.Sorted(maps.Keys(tolerances)) {
		if was, is := stored.Of(name), made.Of(name); math.Abs(was-is) > tolerances[name]*(1+math.Abs(is)) {
			found = append(found, fmt.Sprintf("%s %v, but now %v", name, param.Number(was), param.Number(is)))
		}
	}
	return found
}

func isWhole(v float64) bool { return v == math.Trunc(v) }
