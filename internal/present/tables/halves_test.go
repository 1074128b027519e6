package tables_test

import (
	"strings"
	"testing"

	"ialbench/internal/present/studytest"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func TestTheHalvesOfASetStandSideBySide(t *testing.T) {
	dir, costs := t.TempDir(), map[string]float64{"a.lp": 1, "b.lp": -1, "c.lp": 1, "d.lp": 1, "e.lp": 1}
	for name := range costs {
		testkit.WriteFile(t, dir, name, "Minimize\n x\nSubject To\n c: x >= 1\nEnd\n")
	}
	const source = "[[instances]]\nfiles = ['b.lp', '[acde].lp']\n[[methods]]\nname = 'pdhg'\n[[table]]\nname = 't'\nrows = 'half'\ncolumns = []\nvalues = 'solved'\n"
	table := byName(t, studytest.Study(t, dir, source, func(run plan.Run) *record.Record { return studytest.Took(run, costs[run.Case.Name]) }))["t"]
	if text := strings.Join(strings.Fields(table.Text(false)), " "); !strings.Contains(text, "tune 3/3") || !strings.Contains(text, "test 1/2") {
		t.Error(text)
	}
}
