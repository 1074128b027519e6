package harness_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/harness"
	"ialbench/internal/testkit"
)

func TestReadProblem(t *testing.T) {
	path := testkit.Root("internal", "formats", "testdata", "max-with-constant.mps")
	file, err := harness.ReadProblem(path, "integers=relax")
	testkit.Check(t, err)
	result, verdict := testkit.Solve(t, baselines.PDHG{}, file.Problem, conic.Settings{Epsilon: 1e-8}, conic.Solved)
	variables, multipliers, err := file.Solution(result.X, result.Lambda)
	if err != nil || !file.Maximize || math.Abs(verdict.Residuals.Objective+34) > 1e-6 || len(variables) != len(file.ColumnNames) || len(multipliers) != len(file.RowNames) {
		t.Errorf("got %+v, %v and %v (%v)", verdict, variables, multipliers, err)
	}
	if _, err := harness.ReadProblem(path, "integer=relax"); err == nil {
		t.Error("an unknown option is taken")
	}
}

func TestReadRecordsOfTheFirstRelease(t *testing.T) {
	dir := t.TempDir()
	testkit.Check(t, os.CopyFS(filepath.Join(dir, "records"), os.DirFS(testkit.Root("internal", "cli", "testdata", "format1"))))
	testkit.WriteFile(t, dir, "records/broken.json", "{")
	records, err := harness.ReadRecords(t.Context(), dir)
	if err == nil || len(records) != 3 {
		t.Fatalf("%d records, and the error %v", len(records), err)
	}
	for _, r := range records {
		if _, err := os.Stat(filepath.Join(dir, "records", r.ID+".json")); err != nil || r.Settings.Epsilon == 0 || r.Status == "" {
			t.Errorf("got %+v (%v)", r, err)
		}
	}
}
