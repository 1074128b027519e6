//go:build unix

package cli_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/internal/run/slurm"
	"ialbench/internal/testkit"
)

// The jobs are held, so none runs. The Slurm of .ci/slurm has MaxArraySize=2501.
func TestLargeArraysOnSlurm(t *testing.T) {
	if os.Getenv("IALBENCH_TEST_SLURM") == "" {
		t.Skip("needs IALBENCH_TEST_SLURM=1 and a Slurm; see .ci/slurm")
	}
	t.Cleanup(func() { testkit.Check(t, exec.Command("scancel", "--name=large-array").Run()) })
	var alternate []int
	for task := 1; task < 2500; task += 2 {
		alternate = append(alternate, task)
	}
	dir := t.TempDir()
	scattered := slurm.Submission{Dir: filepath.Join(dir, "scattered"), Name: "large-array", Tasks: alternate, Shards: 2500, Options: []string{"--hold"}}
	_, _, err := scattered.Submit(t.Context())
	testkit.Check(t, err)

	seeds := strings.ReplaceAll(fmt.Sprint(alternate), " ", ",")
	file := testkit.WriteFile(t, dir, "large-array.toml", "seeds = "+seeds+`
[[instances]]
family = "lp"
[[methods]]
name = "alg2"
rho0 = [1, 10, 100]
`)
	arguments := []string{"run", file, "--out", dir, "--slurm", "--tasks", "3000", "--", "--hold"}
	out, log := bench(t, 0, arguments...)
	contains(t, out+log, "allows an array 2500 tasks", "2500 of 2500 tasks")
	t.Setenv("SQUEUE_STATES", "RUNNING")
	t.Setenv("SQUEUE_NAMES", "another")
	_, log = bench(t, 0, arguments...)
	contains(t, log, "still queued or running")
}
