package tables_test

import (
	"testing"

	"ialbench/conic"
	"ialbench/internal/present/studytest"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func TestASpentBudgetIsNotCountedAsSolved(t *testing.T) {
	s := studytest.Study(t, t.TempDir(), `
seeds = [1, 2, 3]
epsilon = 0.01
budget = { iterations = 100 }
instances = [{ family = "lp", n = 1000, m = 100, density = 0.01 }]
methods = [{ name = "alg1" }, { name = "alg2" }]
`, func(run plan.Run) *record.Record {
		if run.Variant.Method.Name == "alg2" && run.Seed == 1 {
			return studytest.Took(run, 50)
		}
		r := studytest.Took(run, 100)
		r.Status = conic.BudgetSpent
		return r
	})
	v := views.New(s)
	all, err := tables.All(v, nil)
	testkit.Check(t, err)
	expect(t, tables.Macros(v, all), `\benchset{solved}{1}`, `{summary/alg1/solved}{0}`, `{summary/alg2/solved}{1}`)
	row := all[0].Rows[0]
	expect(t, row[len(row)-1].Detail, "1 of 3 solved")

	s.Spec.Report.Compare = "paper"
	comparison, err := s.Compare()
	testkit.Check(t, err)
	all, err = tables.All(v, comparison)
	testkit.Check(t, err)
	expect(t, cells(all[1]), "|>0.100|5|>0.0200|", "|>0.100|13|>0.00769|")
}
