package manual_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"ialbench/internal/cli"
	"ialbench/internal/store"
	"ialbench/internal/testkit"
)

var published = testkit.Root("results", "published", "table1")

func bench(t *testing.T, arguments ...string) {
	if code := cli.Main(t.Context(), append(arguments, "--set=figures.kinds=complexity"), io.Discard, io.Discard); code != 0 {
		t.Fatalf("bench %v exits with %d", arguments, code)
	}
}

func TestPublishedCellsReproduce(t *testing.T) {
	out := t.TempDir()
	bench(t, "run", "table1-small", "--out", out, "--set=m=100,500", "--set=density=0.01")
	fresh := filepath.Join(out, "results", "table1-small", "records")
	entries, err := os.ReadDir(fresh)
	if err != nil || len(entries) != 8 {
		t.Fatalf("%d records, %v", len(entries), err)
	}
	for _, entry := range entries {
		id := entry.Name()[:len(entry.Name())-len(".json")]
		got, err := store.Open(fresh).Load(id)
		testkit.Check(t, err)
		want, err := store.Open(filepath.Join(published, "records")).Load(id)
		if err != nil || want == nil || got.Iterations != want.Iterations || got.Objective != want.Objective {
			t.Errorf("%+v took %d iterations, but the published record is %+v (%v)", got.Key, got.Iterations, want, err)
		}
	}
}

func TestPublishedTablesFollowFromTheRecords(t *testing.T) {
	out := t.TempDir()
	results := filepath.Join(out, "results", "table1")
	testkit.Check(t, os.CopyFS(filepath.Join(results, "records"), os.DirFS(filepath.Join(published, "records"))))
	bench(t, "report", "table1", "--out", out)
	for _, name := range []string{"table.md", "paper-iterations.md", "claims.md", "runs.csv"} {
		if testkit.ReadFile(t, results, name) != testkit.ReadFile(t, published, name) {
			t.Errorf("%s is not what its records give; run scripts/publish.sh table1", name)
		}
	}
}
