package cli_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/cli"
	"ialbench/internal/testkit"
)

func TestSciPyExample(t *testing.T) {
	if exec.Command("python3", "-c", "import scipy").Run() != nil {
		t.Skip("needs a python3 with SciPy")
	}
	out := t.TempDir()
	bench(t, 0, "run", testkit.Root("examples", "scipy", "scipy.toml"), "--out", out, "--allow-exec", noFigures)
	for _, row := range runs(t, out, "scipy") {
		if row["status"] != "solved" || row["cpu_seconds"] == "0" || row["iterations"] == "0" {
			t.Errorf("got %v", row)
		}
	}
}

// solveFile returns the status and the objective of the solution file.
func solveFile(t *testing.T, path string, flags ...string) (conic.Status, float64) {
	var log strings.Builder
	output := filepath.Join(t.TempDir(), "out.json")
	cli.Main(t.Context(), append([]string{"solve", path, "--solution", output}, flags...), &log, &log)
	var solution struct {
		Status    conic.Status `json:"status"`
		Objective float64      `json:"objective"`
	}
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, output)), &solution))
	return solution.Status, solution.Objective
}

// The default method must settle every file. The others, on a small budget, may give
// up but must not be wrong.
func TestPublicProblems(t *testing.T) {
	dir := testkit.Shared(t, "problems")
	for _, line := range strings.Fields(testkit.ReadFile(t, dir, "expected.csv"))[1:] {
		fields := strings.Split(line, ",")
		if fields[0] == "cbf/demb782.cbf.gz" { // it minimises log(eˢ + e⁻ˢ), and the list has no value for it
			fields[1], fields[2] = string(conic.Solved), fmt.Sprint(math.Ln2)
		}
		t.Run(fields[0], func(t *testing.T) {
			if strings.Contains(fields[0], "qssp30") && os.Getenv("CI") == "" {
				t.Skip("takes half a minute; set CI=1")
			}
			t.Parallel()
			want, _ := strconv.ParseFloat(fields[2], 64)
			for i, flags := range []string{
				"--set criterion=relative --set max_iterations=1000000", "--method alg2 --time-limit 0.2s", "--time-limit 0.2s",
				"--method alg2-fast --set criterion=relative --time-limit 0.2s", "--method alg1 --set radius=100 --time-limit 0.1s",
			} {
				status, objective := solveFile(t, filepath.Join(dir, fields[0]), strings.Fields(flags)...)
				gaveUp := i > 0 && (status == conic.TimeLimit || status == conic.Inaccurate)
				if !gaveUp && (string(status) != fields[1] || status == conic.Solved && math.Abs(objective-want) > 1e-4*math.Abs(want)) {
					t.Errorf("%s: %s at %v, want %s at %v", flags, status, objective, fields[1], want)
				}
			}
		})
	}
}
