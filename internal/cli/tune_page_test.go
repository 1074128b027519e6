package cli_test

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ialbench/internal/measure"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

// csvRows returns the rows of a CSV file by the names of their columns.
func csvRows(t *testing.T, path ...string) (rows []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(testkit.ReadFile(t, path...))).ReadAll()
	testkit.Check(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// A drawn value is a mean of records, and this test takes it again from their files.
func TestEveryValueOnASweepPageIsThatOfRecords(t *testing.T) {
	out := t.TempDir()
	text := strings.NewReplacer(`theory = "inside"`, "map_budget = 3", "from = 0.1, to = 1e5", "from = 0.02, to = 2e4", "[tune]", "eta0 = { from = 0.02, to = 50 }\n[tune]").Replace(smallSearch)
	bench(t, 0, "tune", testkit.WriteFile(t, t.TempDir(), "s.toml", text), "--out", out, "--set=figures.formats=svg")
	number := func(text string) float64 {
		v, err := strconv.ParseFloat(text, 64)
		testkit.Check(t, err)
		return v
	}
	trials, listed := csvRows(t, out, "results", "s", "trials.csv"), csvRows(t, out, "results", "s", "map.csv")
	winner := trials[slices.IndexFunc(trials, func(row map[string]string) bool { return row["outcome"] == "winner" })]
	names, seen := []string{"rho0", "eta0", "beta"}, map[string]int{}
	check := func(figure string, moved map[string]string, value, solved string) {
		logs, all := []float64{}, true
		for _, row := range listed {
			var r record.Record
			if row["figure"] != figure {
				continue
			}
			testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, out, "results", "s", "records", row["id"]+".json")), &r))
			if !slices.ContainsFunc(names, func(name string) bool {
				want, has := moved[name]
				if !has {
					want = winner[name]
				}
				return r.Key.Params[name].Number != number(want)
			}) {
				logs, all = append(logs, math.Log(r.Measures[measure.MatrixPasses]+10)), all && r.Answered()
			}
		}
		mean := 0.0
		for _, log := range logs {
			mean += log / float64(len(logs))
		}
		want := math.Exp(mean) - 10
		if seen[figure+solved]++; len(logs) == 0 || all != (solved == "1") || (all || value != "nan") && !(math.Abs(number(value)/want-1) < 1e-7) {
			t.Errorf("%s at %v draws %s, solved = %s; its %d records give %g, solved = %t", figure, moved, value, solved, len(logs), want, all)
		}
	}
	for _, row := range csvRows(t, out, "plots", "s", "sweep-alg2-slices.csv") {
		x := row["x_name"]
		if x == "" {
			x = row["x"]
		}
		check("slices", map[string]string{names[int(number(row["panel"]))-1]: x}, row["y"], row["solved"])
	}
	for _, row := range csvRows(t, out, "plots", "s", "sweep-alg2-pairs.csv") {
		pair := [][2]int{{0, 1}, {0, 2}, {1, 2}}[int(number(row["panel"]))-1]
		check("pairs", map[string]string{names[pair[0]]: row["x_name"], names[pair[1]]: row["y_name"]}, row["value"], row["solved"])
	}
	if len(seen) != 4 || seen["slices1"] < 10 || seen["pairs1"] < 10 {
		t.Errorf("the figures have too few solved and unsolved values to tell: %v", seen)
	}
}
