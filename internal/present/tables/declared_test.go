package tables_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/studytest"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
)

func declare(keys string) string {
	return experiment + "[[table]]\nname = 'main'\n" + strings.ReplaceAll(keys, "; ", "\n")
}

func TestATableHasTheRowsColumnsAndValuesThatItDeclares(t *testing.T) {
	for keys, want := range map[string]string{
		"spread = 'none'": "100|2000|20000|*200; 200|4000|40000|*400",
		"rows = 'n'; columns = 'method'; where = { rho0 = 10 }":                                 "100|2000 [1000, 3000]|*200 [100, 300]; 200|4000 [2000, 6000]|*400 [200, 600]",
		"rows = 'method'; where = { rho0 = 10, n = { to = 150 } }; spread = 'quartiles'":        "Algorithm 2|2000 [1500, 2500]; PDHG|*200 [150, 250]",
		"rows = 'rho0'; columns = []; where = { seed = 1, n = 100 }; order = '-iterations'":     "100|10000; 10|1000; |*100",
		"rows = 'n'; spread = 'none'; order = { method = ['pdhg', 'alg2'] }":                    "100|*200|2000|20000; 200|*400|4000|40000",
		"rows = 'n'; spread = 'none'; order = { n = 200, setting = 'PDHG' }":                    "200|*400|4000|40000; 100|*200|2000|20000",
		"rows = 'n'; where = { method = 'pdhg', seed = 3 }; values = ['cpu_seconds', 'solved']": "100|0.300|1/1; 200|0.600|1/1",
		"rows = []; where = { method = 'pdhg' }; digits = 1; units = { iterations = 1e3 }":      "0.2 [0.1, 0.6]",
		"rows = 'n'; where = { method = 'pdhg', seed = [1, 3] }; values = ['status', 'gap']":    "100|solved|–; 200|solved|–",
		// √((100 + 20)(200 + 20)) − 20 = 142.48
		"rows = []; where = { method = 'pdhg', seed = 1 }; statistic = 'geomean'; shift = 20; digits = 5": "142.48",
	} {
		t.Run(keys, func(t *testing.T) { expectCells(t, made(t, declare(keys), usual)["main"], want) })
	}
}

func TestFaultsOfATableAreFoundBeforeAnyRun(t *testing.T) {
	for keys, want := range map[string]string{
		"values = 'iteration'":                      `e.toml:5: table: unknown variable "iteration"; did you mean "iterations"?`,
		"where = { n = 150 }":                       "e.toml:7: n: no run has n = 150; there are 100, 200",
		"where = { n = { from = 2, to = 1 } }":      "increasing order",
		"spread = 'sd'":                             `goes with statistic = "mean"`,
		"formats = { iterations = 'short' }":        "needs the decimals",
		"formats = { steps = '.1f' }":               "unknown variable",
		"rows = 'value'":                            "belongs in columns",
		"rows = []; summary = 'mean'":               "needs rows",
		"baseline = { n = 100 }":                    "n is neither",
		"baseline = 'alg2'; summary = 'total'":      "no total",
		"where = 3":                                 "needs a table",
		"rows = 'n'; columns = 'n'":                 "n is in both",
		"rows = ['n', 'N']":                         "repeated",
		"values = []":                               "the list is empty",
		"order = { seed = 1 }":                      "neither rows nor columns",
		"rows = 'n'; order = { n = 5 }":             "no run has n = 5",
		"units = { iterations = 0 }":                "outside",
		"digits = 0":                                "outside",
		"colums = 'n'":                              `did you mean "columns"?`,
		"kind = 'ranking'; rows = 'n'":              "means nothing",
		"kind = 'ranking'; where = { seed = 1 }":    "cannot choose by seed",
		"[[table]]; name = 'MAIN'":                  "another [[table]]",
		"[[table]]; name = '../x'":                  "cannot name a file",
		"[[table]]; name = 'runs'":                  "another file of the report",
		"[[table]]; caption = 'without a name too'": "needs a name",
	} {
		p, err := studytest.Plan(t, t.TempDir(), declare(keys))
		if err == nil {
			err = tables.Check(views.New(analysis.New(p, make([]*record.Record, len(p.Runs)))))
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", keys, err, want)
		}
	}
}

func TestTheDefaultTablesWrittenOutMakeTheSameTables(t *testing.T) {
	for _, source := range []string{experiment, "epsilon = [0.1, 0.01, 0.001]" + experiment, strings.Replace(experiment, "[10, 100]", "[1, 2, 3, 400]", 1), testSet} {
		dir := withFiles(t)
		s := studytest.Study(t, dir, source, usual)
		written := tables.TOML(views.New(s), nil)
		declared := studytest.Study(t, dir, source+written, usual)
		before, after := byName(t, s), byName(t, declared)
		if len(declared.Spec.Tables) != len(before) || !slices.Equal(slices.Sorted(maps.Keys(before)), slices.Sorted(maps.Keys(after))) {
			t.Errorf("%d tables, but these are written out:\n%s", len(before), written)
		}
		for name, table := range before {
			if !reflect.DeepEqual(table, after[name]) {
				t.Errorf("%s\nbecomes\n%s", table.Text(false), after[name].Text(false))
			}
		}
		if again := tables.TOML(views.New(declared), nil); again != "" {
			t.Errorf("they are written out twice:\n%s", again)
		}
	}
}

func TestMacrosHoldTheFiguresInNoUnit(t *testing.T) {
	s := studytest.Study(t, t.TempDir(), declare("units = { iterations = 1000 }"), func(run plan.Run) *record.Record {
		if run.Variant.Params["rho0"].Number == 100 {
			return studytest.Took(run, -7)
		}
		return usual(run)
	})
	expect(t, tables.Macros(views.New(s), slices.Collect(maps.Values(byName(t, s)))),
		`\benchset{main/n-200/alg2-rho0-10/iterations}{4000}`, `\benchset{main/n-200/alg2-rho0-100/iterations}{$>$7}`,
		`\benchset{summary/best}{PDHG}`, `\benchset{solved}{12}`, "no summary/alg2-rho0-100/mean")
}

// Whatever a table declares, it counts each run once, and every format can write it.
func TestAnyProjectionCountsEachRunOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	statuses := []conic.Status{conic.Solved, conic.Solved, conic.Failed, conic.Unsupported, conic.Infeasible, conic.TimeLimit}
	s := studytest.Study(t, t.TempDir(), "epsilon = [0.1, 0.01]"+experiment, func(run plan.Run) *record.Record {
		if r.IntN(6) == 0 {
			return nil
		}
		made := usual(run)
		made.Status, made.Shared, made.Measures[measure.Objective] = statuses[r.IntN(len(statuses))], r.IntN(5) == 0, math.Inf(-r.IntN(2))
		return made
	})
	variables := strings.Fields("n m file epsilon seed method label rho0 setting instance status iterations cpu_seconds objective objective_gap")
	for range 150 {
		r.Shuffle(len(variables), func(i, j int) { variables[i], variables[j] = variables[j], variables[i] })
		d, want := spec.NewTable("main"), len(s.Runs)
		d.Rows, d.Columns, d.Values = variables[:r.IntN(3)], variables[3:3+r.IntN(3)], append([]string{"solved"}, variables[6:6+r.IntN(3)]...)
		d.Order.By, d.Statistic = variables[9:9+r.IntN(2)], []string{"median", "geomean", "mean"}[r.IntN(3)]
		if r.IntN(3) == 0 {
			d.Baseline = spec.Where{{Variable: "method", Values: []param.Value{param.Text("pdhg")}}}
		}
		d.Columns = slices.Insert(slices.Clone(d.Columns), r.IntN(len(d.Columns)+1), "value")
		if r.IntN(8) == 0 {
			d.Where, want = spec.Where{{Variable: "iterations", From: -2, To: -1}}, 0
		}
		s.Spec.Tables = []spec.Table{d}
		table, counted := byName(t, s)["main"], 0
		for _, cell := range regexp.MustCompile(`\d+/(\d+)`).FindAllStringSubmatch(cells(table), -1) {
			runs, _ := strconv.Atoi(cell[1])
			counted += runs
		}
		if counted != want || table.Text(true) == "" || table.Markdown() == "" || table.CSV() == "" || latex(table) == "" {
			t.Fatalf("%+v counts %d of %d runs:\n%s", d, counted, want, table.Text(false))
		}
	}
}
