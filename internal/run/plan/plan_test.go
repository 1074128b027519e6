package plan_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/spec"
	"ialbench/internal/testkit"
)

func expand(path string, overrides ...string) (*plan.Plan, error) {
	s, err := spec.Load(path, overrides)
	if err != nil {
		return nil, err
	}
	return plan.New(s)
}

func mustExpand(t *testing.T, path string, overrides ...string) *plan.Plan {
	t.Helper()
	p, err := expand(path, overrides...)
	testkit.Check(t, err)
	return p
}

func TestAnIncludedExperimentKeepsItsRuns(t *testing.T) {
	path := testkit.WriteFile(t, t.TempDir(), "mine.toml", "include = ['table1-small']\ntime_limit = '1m'\n[[methods]]\nname = 'pdhg'\n")
	p, ids := mustExpand(t, path), map[string]bool{}
	for _, run := range p.Runs {
		if ids[run.ID] = true; (run.Variant.Method.Name == "pdhg") != (run.Target.TimeLimit == 60) {
			t.Errorf("%s has the limit %v", run.Variant.Method.Name, run.Target.TimeLimit)
		}
	}
	for _, run := range mustExpand(t, "table1-small").Runs {
		if !ids[run.ID] {
			t.Errorf("%v is lost", run.Key())
		}
	}
	if len(p.Cases) != 9 || len(p.Runs) != 45 || !strings.Contains(strings.Join(p.Spec.Notes, ""), "The limits differ: 60 s") {
		t.Errorf("%d rows, %d runs, and the notes %q", len(p.Cases), len(p.Runs), p.Spec.Notes)
	}
	if p := mustExpand(t, path, "methods=alg2,pdhg", "alg2.rho0=1,10", "seeds=4,5", "m=100"); len(p.Runs) != 3*3*2 {
		t.Errorf("--set leaves %d runs", len(p.Runs))
	}
}

func TestIncludedMethodsRunOnOwnInstances(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "sub/a.toml", "[[instances]]\nfamily = 'lp'\n[[methods]]\nname = 'alg2'\n")
	p := mustExpand(t, testkit.WriteFile(t, dir, "b.toml", "include = ['sub/a.toml', 'sub/a']\n[[instances]]\nfamily = 'qp'\nseeds = [7, 8]\n"))
	if len(p.Runs) != 3 || p.Runs[2].Seed != 8 || p.Runs[2].Case.Family.Name != "qp" {
		t.Errorf("got %+v", p.Runs)
	}
}

func TestACycleIsNamed(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "sub/b.toml", "include = ['../a.toml']")
	_, err := expand(testkit.WriteFile(t, dir, "a.toml", "include = ['sub/b.toml']"))
	if err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), dir, ""), "a cycle: /a.toml includes /sub/b.toml includes /a.toml") {
		t.Errorf("got %v", err)
	}
}

// The name is that of the first release, when ial2 lacked these parameters.
func TestALaterParameterAtItsDefaultRenamesNothing(t *testing.T) {
	name := func(overrides ...string) string {
		return mustExpand(t, "table1-small", append(overrides, "methods=ial2")...).Runs[0].ID
	}
	if want := "bb273eef986046ed728daba0"; name() != want || name("stop=postprocessing", "inner=algorithm4") != want || name("stop=kkt") == want {
		t.Errorf("the names are %s, and with stop = kkt %s; want %s for the first only", name(), name("stop=kkt"), want)
	}
}

func TestHalvesAndKnownAnswers(t *testing.T) {
	dir, problem := t.TempDir(), "NAME\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n"
	for _, name := range []string{"b.mps", "Z.mps", "a.mps", "c.mps"} {
		testkit.WriteFile(t, dir, "set/"+name, problem)
	}
	testkit.WriteFile(t, dir, "set/optima.csv", "\ufeffFile;Status;Objective\r\nz.mps;;-2.53e+01\r\n\r\nA;optimal;3\r\nb.mps;infeasible;\r\n")
	path := testkit.WriteFile(t, dir, "e.toml", "[[instances]]\nfolder = 'set'\nfiles = ['*.mps']\noptima = 'optima.csv'\n[[methods]]\nname = 'pdhg'\n")
	tune, test := mustExpand(t, path, "half=tune"), mustExpand(t, path, "half=test")
	if got := fmt.Sprint(tune.Cases[0].Name, " ", tune.Cases[1].Name, " ", test.Cases[0].Name, " ", test.Cases[1].Name); got != "Z.mps b.mps a.mps c.mps" {
		t.Errorf("the halves are %s", got)
	}
	if z, a := *tune.Cases[0].Known, *test.Cases[0].Known; z != (plan.Known{Status: conic.Solved, Objective: -25.3, Precision: 0.1}) || a.Objective != 3 || a.Precision != 0 {
		t.Errorf("got %+v and %+v", z, a)
	}
	if b := tune.Cases[1].Known; b.Status != conic.Infeasible || !math.IsNaN(b.Objective) || test.Cases[1].Known != nil || len(test.Warnings) != 1 {
		t.Errorf("got %+v, %+v and the warnings %q", b, test.Cases[1].Known, test.Warnings)
	}

	testkit.WriteFile(t, dir, "set/list.csv", "file,objective\nc.mps,0\n")
	if p := mustExpand(t, path, "files=list.csv"); len(p.Cases) != 1 || p.Cases[0].Known.Status != conic.Solved {
		t.Errorf("a list of answers gives %+v", p.Cases)
	}
	for line, want := range map[string]string{"c.mps,1,5": "list.csv:2: more fields", "c.mps,one": "is not a number"} {
		testkit.WriteFile(t, dir, "set/list.csv", "file,objective\n"+line)
		if _, err := expand(path, "files=list.csv"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", line, err)
		}
	}
}

func TestAProgramsParametersAreChecked(t *testing.T) {
	for parameters, want := range map[string]string{"{ rho = 1 }": "the command has no {rho}", "{ epsilon = 1 }": "is taken", "3": "needs a table"} {
		path := testkit.WriteFile(t, t.TempDir(), "e.toml", "[[instances]]\nfamily = 'lp'\n[[methods]]\nname = 'external'\ncommand = ['a', '{solution}']\nparameters = "+parameters)
		if _, err := expand(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", parameters, err)
		}
	}
}
