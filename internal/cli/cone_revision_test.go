package cli_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func TestTheConeRevisionOutdatesOnlyProblemsWithSuchACone(t *testing.T) {
	out := t.TempDir()
	bench(t, 0, "generate", "exp-power", "--set=n=4", "--set=cones=2", "--set=density=1", "-o", filepath.Join(out, "curved.json"))
	flags := []string{testkit.WriteFile(t, out, "small.toml", `
max_iterations = 20
methods = [{ name = "alg2" }]
instances = [
  { family = "lp", n = 6, m = 2, density = 1 }, { family = "socp", n = 4, cones = 2, density = 1 },
  { family = "sdp", n = 3, order = 2, density = 1 }, { family = "exp-power", n = 4, cones = 2, density = 1 }, { files = ["curved.json"] },
]`), "--out", out, noFigures}
	bench(t, 0, append([]string{"run"}, flags...)...)
	for _, path := range records(t, out) { // as an earlier release named them
		r, err := record.Decode([]byte(testkit.ReadFile(t, path)), strings.TrimSuffix(filepath.Base(path), ".json"))
		testkit.Check(t, err)
		r.Key.Cones = 0
		data, err := r.Encode()
		testkit.Check(t, errors.Join(err, os.Remove(path)))
		testkit.WriteFile(t, filepath.Dir(path), r.Key.ID()+".json", string(data))
	}
	stdout, _ := bench(t, 0, append([]string{"report"}, flags...)...)
	contains(t, stdout, "in its projections")
	_, stderr := bench(t, 0, append([]string{"run"}, flags...)...)
	if contains(t, stderr, "2 reused"); len(records(t, out)) != 8 {
		t.Errorf("there are %d records, want 5 old and 3 new", len(records(t, out)))
	}
}
