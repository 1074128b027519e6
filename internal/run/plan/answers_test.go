package plan_test

import (
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/testkit"
)

// answered returns the known answer that a table gives for the one file a.mps, and the warnings.
func answered(t *testing.T, table string) (*plan.Known, string) {
	t.Helper()
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "a.mps", "NAME\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n")
	testkit.WriteFile(t, dir, "optima.csv", table)
	p := mustExpand(t, testkit.WriteFile(t, dir, "e.toml", "[[instances]]\nfiles = ['*.mps']\noptima = 'optima.csv'\n[[methods]]\nname = 'pdhg'\n"))
	return p.Cases[0].Known, strings.Join(p.Warnings, "; ")
}

func TestRoundOptimaAreExact(t *testing.T) {
	for number, want := range map[string]float64{
		"0.0": 0, "0e+00": 0, "0.0e+00": 0, "1e+05": 0, "-1.5e+07": 0, "3.0": 0, "0.5": 0, "120": 0,
		"0.000": 1e-3, "0.69": 0.01, "4.6e+01": 1, "1.00e+05": 1e3, "-1.1638929066E+01": 1e-9,
	} {
		if known, _ := answered(t, "file,objective\na,"+number); known.Precision != want {
			t.Errorf("%s is doubted by %v, want %v", number, known.Precision, want)
		}
	}
}

func TestAnswersAsPeopleSaveThem(t *testing.T) {
	for _, table := range []string{
		"Known optima\nfile,objective\na.mps,-1.25\n",
		"Known optima, from HiGHS\n\nfile,objective\na.mps,-1.25\n",
		"sep=;\nfile;objective\na.mps;-1,25\n",
		"file;status;objective\na.mps;solved;−1,25\n",
		`"","file","status","objective"` + "\n" + `"1","a.mps",NA,-1.25` + "\n" + `"2","b.mps","infeasible",Inf` + "\n" + `"3","c.mps",NA,NA`,
		"file,status,objective\na,solved,\na.mps,,-1.2\na.mps,unknown,\na.mps,,-1.25\nother/a.mps,,7\n",
	} {
		if known, warnings := answered(t, table); known == nil || *known != (plan.Known{Status: conic.Solved, Objective: -1.25, Precision: 0.01}) || warnings != "" {
			t.Errorf("%q gives %+v and the warnings %q", table, known, warnings)
		}
	}
}

func TestDoubtfulAnswersDrawAWarning(t *testing.T) {
	for table, want := range map[string]string{
		"":                                     "optima.csv has no rows",
		"file,objective\n":                     "optima.csv has no rows",
		"file,objective\na.mps,1\na.mps,2\n":   "optima.csv:2 and optima.csv:3 disagree on a.mps",
		"file,objective\nA,1\na.mps,2\n":       "optima.csv:2 and optima.csv:3 disagree",
		"file,status\na,solved\na,unbounded\n": "optima.csv:2 and optima.csv:3 disagree",
		"file,objective\na.mps,NA\n":           "1 of 1 files have no known answer",
	} {
		if known, warnings := answered(t, table); known != nil || !strings.Contains(warnings, want) {
			t.Errorf("%q gives %+v and the warnings %q", table, known, warnings)
		}
	}
}
