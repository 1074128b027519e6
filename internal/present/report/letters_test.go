package report_test

import (
	"strings"
	"testing"

	"ialbench/internal/present/report"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func TestLettersThatAPaperWouldLoseAreNamed(t *testing.T) {
	for label, want := range map[string][2]bool{"Méthode ρ₀": {false, false}, "Метод": {true, false}, "方法": {true, true}} {
		dir := t.TempDir()
		s := studytest.Study(t, dir, `instances = [{ family = "lp" }]
figures = { kinds = "table", formats = "pdf" }
methods = [{ name = "pdhg" }, { name = "alg2", label = "`+label+`" }]`, func(run plan.Run) *record.Record { return studytest.Took(run, 5) })
		written, err := report.Write(t.Context(), s, report.DirsOf(dir, "e"))
		testkit.Check(t, err)
		notes := strings.Join(written.Notes, "\n")
		if got := [2]bool{strings.Contains(notes, "pdflatex cannot set"), strings.Contains(notes, "font lacks")}; got != want || want[0] && !strings.ContainsAny(notes, label) {
			t.Errorf("the label %s gives %q", label, notes)
		}
	}
}
