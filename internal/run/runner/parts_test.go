package runner_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/record"
	"ialbench/internal/run/store"
	"ialbench/internal/testkit"
)

func init() {
	for _, err := range []error{catalog.AddFamily[handmade]("handmade", ""), catalog.AddMethod[latecomer]("latecomer", "")} {
		if err != nil {
			panic(err)
		}
	}
}

// handmade is a QP whose objective is a user's code.
type handmade struct {
	Fault string `param:"fault" choices:"none,gradient,constant"`
}

func (handmade) Size() (float64, error) { return 1000, nil }

func (f handmade) Generate(seed uint64) (generators.Instance, error) {
	in, err := generators.QP{N: 20, M: 5, Density: 0.5}.Generate(seed)
	if err == nil {
		in.Problem.F = faultyObjective{in.Problem.F, f.Fault}
	}
	return in, err
}

type faultyObjective struct {
	conic.Objective
	fault string
}

func (f faultyObjective) Gradient(dst, x []float64) {
	if f.Objective.Gradient(dst, x); f.fault == "gradient" {
		clear(dst[len(dst)/2:])
	}
}

func (f faultyObjective) Smoothness() float64 {
	if f.fault == "constant" {
		return f.Objective.Smoothness() / 100
	}
	return f.Objective.Smoothness()
}

func TestAUsersPartsAreCheckedBeforeARun(t *testing.T) {
	for fault, want := range map[string]string{
		"none":     "solved",
		"gradient": "failed conic: the problem's F, a runner_test.faultyObjective, fails its check: its Gradient is not the derivative of its Value, for column 10",
		"constant": "solved  F's Smoothness is",
	} {
		r := only(t, "[[instances]]\nfamily = 'handmade'\nfault = '"+fault+"'\n[[methods]]\nname = 'alg2-fast'\n")
		if got := string(r.Status) + " " + r.Reason + " " + strings.Join(r.Warnings, ""); !strings.HasPrefix(got, want) || fault == "none" && r.Warnings != nil {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnOldVerdictOnUncheckedPartsIsOutdated(t *testing.T) {
	for family, outdated := range map[string]bool{"handmade": true, "rated": false} {
		p, err := studytest.Plan(t, t.TempDir(), "[[instances]]\nfamily = '"+family+"'\n[[methods]]\nname = 'alg2'\n")
		testkit.Check(t, err)
		old := &record.Record{Key: p.Runs[0].Key(), Status: conic.Solved}
		if why := store.Outdated(p.Runs[0], old); (why != "") != outdated {
			t.Errorf("%s: %q", family, why)
		}
	}
}

// latecomer waits, pays no heed to the time limit, and returns the optimum of the family rated.
type latecomer struct{}

func (latecomer) Solve(context.Context, *conic.Problem, conic.Settings) (conic.Result, error) {
	time.Sleep(2 * time.Millisecond)
	in, err := rated{Knows: "pair"}.Generate(1)
	return conic.Result{X: in.X, Lambda: in.Lambda, Iterations: 1}, err
}

func TestAMethodThatIgnoresItsTimeLimitIsNotSolved(t *testing.T) {
	for limit, want := range map[string]conic.Status{"1ms": conic.TimeLimit, "1h": conic.Solved} {
		if r := only(t, experiment("seeds = [1]\ntime_limit = '"+limit+"'", "latecomer")); r.Status != want {
			t.Errorf("within %s: %s", limit, r.Status)
		}
	}
}
