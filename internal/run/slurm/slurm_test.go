//go:build unix

package slurm_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/internal/run/slurm"
	"ialbench/internal/testkit"
)

// mock makes shell scripts the only programs on PATH. It returns the path of the log
// of their calls.
func mock(t *testing.T, programs map[string]string) string {
	dir := t.TempDir()
	for name, body := range programs {
		script := fmt.Sprintf("#!/bin/sh\necho %s \"$@\" >>\"$CALLS\"\n%s\n", name, body)
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(script), 0o755))
	}
	t.Setenv("PATH", dir)
	t.Setenv("CALLS", filepath.Join(dir, "calls"))
	return filepath.Join(dir, "calls")
}

func submit(t *testing.T, tasks []int, options ...string) string {
	dir := t.TempDir()
	_, _, err := slurm.Submission{Dir: dir, Name: "e", Run: []string{"run"}, Tasks: tasks, Shards: 9000, Options: options}.Submit(t.Context())
	testkit.Check(t, err)
	return dir
}

// argumentsOfTask runs the array's script with the program replaced by echo.
func argumentsOfTask(t *testing.T, dir string, index int) string {
	programs, err := filepath.Glob(filepath.Join(dir, "bench-*"))
	testkit.Check(t, err)
	testkit.Check(t, os.WriteFile(programs[0], []byte("#!/bin/sh\necho \"$@\"\n"), 0o755))
	task := exec.Command("/bin/sh", filepath.Join(dir, "run.sh"))
	task.Env = []string{fmt.Sprint("SLURM_ARRAY_TASK_ID=", index)}
	output, err := task.Output()
	testkit.Check(t, err)
	return strings.TrimSpace(string(output))
}

func TestEachTaskFindsItsShard(t *testing.T) {
	var scattered []int
	for shard := 1; shard < 9000; shard += 2 {
		scattered = append(scattered, shard)
	}
	for _, c := range []struct {
		tasks        []int
		array        string
		index, shard int
	}{
		{[]int{1, 2, 3, 7, 9, 10}, "--array=1-3,7,9-10%5 ", 7, 7},
		{scattered, "--array=1-4500%5 ", 1, 1},
		{scattered, "--array=1-4500%5 ", 4500, 8999},
	} {
		calls := mock(t, map[string]string{"sbatch": "echo 12"})
		dir := submit(t, c.tasks, "--array=%5")
		if log := testkit.ReadFile(t, calls); !strings.Contains(log, c.array) {
			t.Errorf("%s is not in %.300s", c.array, log)
		}
		if got, want := argumentsOfTask(t, dir, c.index), fmt.Sprintf("run --shard %d/9000", c.shard); got != want {
			t.Errorf("task %d does %q, want %q", c.index, got, want)
		}
	}
}

func TestAnArrayIsFoundOnItsOwnCluster(t *testing.T) {
	calls := mock(t, map[string]string{
		"sbatch": `echo "Charged to project 7"; echo "12;west$SBATCH_ARRAY_INX"`,
		"squeue": `case "$1$SQUEUE_STATES$SLURM_CLUSTERS" in --clusters=west) echo CLUSTER: west; echo $QUEUE ;; esac`,
	})
	for name, value := range map[string]string{"SQUEUE_STATES": "RUNNING", "SLURM_CLUSTERS": "east", "SBATCH_ARRAY_INX": "1-9"} {
		t.Setenv(name, value)
	}
	dir := submit(t, []int{1}, "-M", "east,west")
	if log := testkit.ReadFile(t, calls); !strings.Contains(log, "east,west --clusters=west --dependency=afterany:12 ") {
		t.Errorf("the report does not follow the array:\n%s", log)
	}
	for queue, want := range map[string]bool{"12": true, "": false} {
		t.Setenv("QUEUE", queue)
		if array, active, err := slurm.Active(t.Context(), dir); err != nil || active != want || array.String() != "12 on west" {
			t.Errorf("with the queue %q: %v, %v, %v", queue, array, active, err)
		}
	}
}

func TestOnlyAForgottenJobCountsAsEnded(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "array-job", "12\n")
	for complaint, fails := range map[string]bool{"Invalid job id specified": false, "Unable to contact slurm controller": true} {
		mock(t, map[string]string{"squeue": "echo " + complaint + " >&2; exit 1"})
		if _, active, err := slurm.Active(t.Context(), dir); active || (err != nil) != fails {
			t.Errorf("%s: %v, %v", complaint, active, err)
		}
	}
}

func TestMostTasks(t *testing.T) {
	mock(t, map[string]string{"scontrol": `case $1 in
show) echo "MaxArraySize            = 1001" ;;
--clusters=east) echo "MaxArraySize = 51" ;;
--clusters=west) echo "MaxArraySize = 9000"; echo "SchedulerParameters = defer,max_array_tasks=70" ;;
--clusters=none) echo "MaxArraySize = 0" ;;
*) exit 1 ;;
esac`})
	for options, want := range map[string]int{
		"--mem=4G": 1000, "-M east": 50, "-Mwest": 70, "--clusters=west,east": 50, "-M east --clusters west": 70,
		"--cluster-constraint=east": 1000, "-M all": math.MaxInt, "-M none": 0,
	} {
		if got, err := slurm.MostTasks(t.Context(), strings.Fields(options)); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d (%v), want %d", options, got, err, want)
		}
	}
}

func TestSlurmClustersWinsOverSbatchClusters(t *testing.T) {
	mock(t, map[string]string{"scontrol": `case $1 in --clusters=east) echo MaxArraySize = 51 ;; --clusters=west) echo MaxArraySize = 71 ;; esac`})
	t.Setenv("SBATCH_CLUSTERS", "east")
	for variable, want := range map[string]int{"": 50, "west": 70} {
		t.Setenv("SLURM_CLUSTERS", variable)
		if got, err := slurm.MostTasks(t.Context(), nil); got != want || err != nil {
			t.Errorf("SLURM_CLUSTERS=%s: got %d (%v), want %d", variable, got, err, want)
		}
	}
}

func TestAnOptionThatHidesTheIDIsRefused(t *testing.T) {
	for option, refused := range map[string]bool{"--quiet": true, "--qui": true, "-Q": true, "-HQ": true, "--qos=low": false, "-JQuick": false} {
		if err := slurm.CheckOptions([]string{"--mem=4G", option}); (err != nil) != refused {
			t.Errorf("%s: %v", option, err)
		}
	}
}
