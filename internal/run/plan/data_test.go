package plan_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/internal/run/plan"
	"ialbench/internal/run/spec"
	"ialbench/internal/testkit"
)

const samples = "1 1:1\n0 1:2\n"

// withData loads an experiment that lies in a new folder, beside its data.
func withData(t *testing.T, name, text string, overrides ...string) *spec.Spec {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, name, text)
	experiment := "[[instances]]\nfamily = 'neyman-pearson'\ndata = '" + name + "'\n[[methods]]\nname = 'alg2'\n"
	s, err := spec.Load(testkit.WriteFile(t, dir, "e.toml", experiment), overrides)
	testkit.Check(t, err)
	return s
}

func onlyRun(t *testing.T, s *spec.Spec) plan.Run {
	p, err := plan.New(s)
	testkit.Check(t, err)
	if len(p.Runs) != 1 {
		t.Fatalf("%d runs", len(p.Runs))
	}
	return p.Runs[0]
}

func TestAnInstanceIsNamedByItsData(t *testing.T) {
	s := withData(t, "a.svm", samples)
	run := onlyRun(t, s)
	if moved := onlyRun(t, withData(t, "sets/B.txt", strings.ReplaceAll(samples, "\n", "\r\n"))); moved.ID != run.ID {
		t.Error("the same data under another name makes another run")
	}
	if edited := onlyRun(t, withData(t, "a.svm", samples+"0 1:3\n")); edited.ID == run.ID {
		t.Error("other data makes the same run")
	}
	if _, has := run.Case.Params["samples"]; has {
		t.Error("the number of drawn samples describes an instance from a file")
	}
	_, err := run.Case.Load(t.Context(), 1)
	testkit.Check(t, err)
	testkit.WriteFile(t, s.Dir, "a.svm", samples+samples)
	if _, err := run.Case.Load(t.Context(), 1); err == nil || !strings.Contains(err.Error(), "changed while") {
		t.Errorf("an edit during the run gives %v", err)
	}
}

func TestAReportNeedsNoData(t *testing.T) {
	s, inputs := withData(t, "a.svm", samples), plan.Inputs{}
	made, err := plan.New(s)
	testkit.Check(t, err)
	made.Learn(inputs)
	testkit.Check(t, os.Remove(filepath.Join(s.Dir, "a.svm")))
	recalled, err := plan.Recall(s, inputs)
	testkit.Check(t, err)
	if recalled.Runs[0].ID != made.Runs[0].ID {
		t.Error("the run has another name without its data")
	}
}

func TestFaultsOfDataShowBeforeAnyRun(t *testing.T) {
	for want, s := range map[string]*spec.Spec{
		"a.svm:3: feature 1":             withData(t, "a.svm", samples+"1 1:x\n"),
		"n has no effect":                withData(t, "a.svm", samples, "n=5"),
		"starts from the experiment's f": withData(t, "a.svm", samples, "data=b.svm"),
	} {
		if _, err := plan.New(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestABareRadiusIsTheFamilys(t *testing.T) {
	if run := onlyRun(t, withData(t, "a.svm", samples, "radius=3")); run.Case.Params["radius"].Number != 3 || run.Variant.Params["radius"].Number != 0 {
		t.Errorf("got %v and %v", run.Case.Params, run.Variant.Params)
	}
}
