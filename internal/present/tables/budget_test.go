package tables_test

import (
	"slices"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/measure"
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

// budgeted gives linearized-al a test error of 0.2 and a primal residual of 0.03 after 100 gradients,
// and alg2-fast 0.1 and 1.7 after so many.
func budgeted(t *testing.T, gradients float64, keys string) []tables.Table {
	t.Helper()
	s := studytest.Study(t, t.TempDir(), `
seeds = [1, 2, 3]
budget = { gradient_evaluations = 100 }
metric = "test_error"
instances = [{ family = "neyman-pearson" }]
methods = [{ name = "alg2-fast" }, { name = "linearized-al" }]
`+keys, func(run plan.Run) *record.Record {
		r, values := studytest.Took(run, 100), [3]float64{100, 0.2, 0.03}
		if run.Variant.Method.Name == "alg2-fast" {
			values = [3]float64{gradients, 0.1, 1.7}
		}
		for i, name := range []string{measure.GradientEvaluations, "test_error", measure.PrimalResidual} {
			r.Set(name, values[i])
		}
		r.Status, r.Declared = conic.BudgetSpent, []measure.Definition{{Name: "test_error", Title: "Test error"}}
		return r
	})
	all, err := tables.All(views.New(s), nil)
	testkit.Check(t, err)
	return all
}

func TestARunThatOverspendsItsBudgetNeverWins(t *testing.T) {
	for gradients, winner := range map[float64]string{115: "Algorithm 2 (fast)", 116: "Linearized AL"} {
		all := budgeted(t, gradients, "")
		summary := all[slices.IndexFunc(all, func(t tables.Table) bool { return t.Name == "summary" })]
		expect(t, summary.Findings[0], "The best of the 2 is "+winner)
		for _, table := range all {
			for _, cell := range slices.Concat(table.Rows...) {
				if cell.Bold && strings.HasPrefix(cell.Text, "0.100") != (gradients == 115) {
					t.Errorf("after %v gradients, %s marks %s as the best", gradients, table.Name, cell.Text)
				}
			}
		}
	}
}

func TestAMeasureOfQualitySaysHowInfeasibleItsPointsAre(t *testing.T) {
	const keys = "table = [{ name = 'own', rows = 'method', columns = 'value', values = 'test_error', where = { budget = 100 } }]"
	for _, table := range budgeted(t, 100, keys) {
		if table.Name == "own" || table.Name == "summary" {
			expect(t, strings.Join(table.Notes, " "), "the primal residual is up to 1.7, for Algorithm 2 (fast).", "(fast) returns its pair of least residual")
			if len(table.Rows) != 2 {
				t.Errorf("%s has %d rows", table.Name, len(table.Rows))
			}
		}
	}
}

func TestTheMacroOfAnOverspentRunKeepsItsMark(t *testing.T) {
	const keys = "table = [{ name = 'own', rows = 'method', columns = 'value', values = 'test_error' }]"
	for gradients, want := range map[float64]string{115: "0.100", 116: "0.100†"} {
		all := budgeted(t, gradients, keys)
		if got := all[slices.IndexFunc(all, func(t tables.Table) bool { return t.Name == "own" })].Numbers[0].Text; got != want {
			t.Errorf("after %v gradients the macro is %s, want %s", gradients, got, want)
		}
	}
}

// Algorithm 2 has the residual 0.001 everywhere, and overspends where m = 30. PDHG covers m = 10 alone, with 0.3.
func TestOverspendingElsewhereLosesNoLeadOnCommonInstances(t *testing.T) {
	summary := made(t, `
budget = { iterations = 100 }
instances = [{ family = "lp", m = [10, 20, 30] }]
methods = [{ name = "alg2" }, { name = "pdhg" }]
`, func(run plan.Run) *record.Record {
		m, narrow := run.Case.Params["m"].Number, run.Variant.Method.Name == "pdhg"
		r := studytest.Took(run, map[bool]float64{false: 100, true: 200}[m == 30])
		r.Set(measure.PrimalResidual, map[bool]float64{false: 0.001, true: 0.3}[narrow])
		if r.Status = conic.BudgetSpent; narrow && m > 10 {
			r.Status = conic.Unsupported
		}
		return r
	})["summary"]
	expect(t, cells(summary), "1|Algorithm 2|*", "2|PDHG|0.300|1/1|300|")
}
