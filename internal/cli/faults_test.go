//go:build unix

package cli_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"ialbench/internal/testkit"
)

type process struct {
	*exec.Cmd
	output bytes.Buffer
}

// spawn starts bench run on small.toml as a real process.
func spawn(t *testing.T, out string, flags ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), os.Args[0], append([]string{"run", small, "--out", out, noFigures}, flags...)...)}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), asCommand+"=1"), &p.output, &p.output
	testkit.Check(t, p.Start())
	return p
}

func (p *process) ends(t *testing.T, want int) string {
	t.Helper()
	_ = p.Wait()
	if got := p.ProcessState.ExitCode(); got != want {
		t.Fatalf("exit code %d, want %d:\n%s", got, want, p.output.String())
	}
	return p.output.String()
}

func waitFor(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

const manySeeds = "--set=seeds=1,2,3,4,5,6,7,8,9,10,11,12,13,14,15"

func TestKillAtRandomMoments(t *testing.T) {
	out, r, finished := t.TempDir(), rand.New(rand.NewPCG(1, 2)), map[string]string{}
	for range 8 {
		p := spawn(t, out, manySeeds)
		waitFor(t, "a record", func() bool { return len(records(t, out)) >= min(len(finished)+1, 90) })
		time.Sleep(time.Duration(r.IntN(10_000)) * time.Microsecond)
		_ = p.Process.Kill() // it may have finished
		_ = p.Wait()
		for _, path := range records(t, out) {
			if finished[path] == "" {
				finished[path] = testkit.ReadFile(t, path)
			}
		}
	}
	if log := spawn(t, out, manySeeds).ends(t, 0); strings.Contains(log, "damaged") || outcomes(t, out) != undisturbed(t, manySeeds) {
		t.Errorf("the results differ from an undisturbed run:\n%s", log)
	}
	for path, content := range finished {
		if testkit.ReadFile(t, path) != content {
			t.Errorf("%s was done again", path)
		}
	}
}

func TestInterruptEvenAMethodThatIgnoresIt(t *testing.T) {
	const methods = "--set=methods=alg2,deaf"
	out := t.TempDir()
	t.Setenv("IALBENCH_TEST_HANG", "1")
	p := spawn(t, out, methods, "--fresh")
	waitFor(t, "the runs that end", func() bool { return len(records(t, out)) == 12 })
	testkit.Check(t, p.Process.Signal(os.Interrupt))
	log := p.ends(t, 130)
	if contains(t, log, "Incomplete: 6 of 18", "To resume: bench run"); strings.Contains(log, "--fresh") || len(runs(t, out, "small")) != 12 {
		t.Errorf("the advice would lose work, or the table lacks it:\n%s", log)
	}
	t.Setenv("IALBENCH_TEST_HANG", "")
	contains(t, spawn(t, out, methods).ends(t, 0), "12 reused, 6 to do")
}

func TestTwoRunnersShareAFolder(t *testing.T) {
	out := t.TempDir()
	first, second := spawn(t, out, manySeeds), spawn(t, out, manySeeds)
	first.ends(t, 0)
	if second.ends(t, 0); outcomes(t, out) != undisturbed(t, manySeeds) {
		t.Error("the results differ from an undisturbed run")
	}
}

func TestFailedRunsDoNotStopTheOthers(t *testing.T) {
	out := t.TempDir()
	contains(t, spawn(t, out, "--set=methods=panics,alg2,nan,ial1").ends(t, 1), "on purpose", "of x is NaN", "12 of the runs failed")
	if _, stderr := bench(t, 0, "run", small, "--out", out, noFigures); !strings.Contains(stderr, "18 reused") || outcomes(t, out) != undisturbed(t) {
		t.Errorf("the sound runs were not kept:\n%s", stderr)
	}
}

func TestAnUnwritableFolderIsFoundBeforeAnyWork(t *testing.T) {
	out := t.TempDir()
	folder := filepath.Join(out, "results", "small", "records")
	testkit.Check(t, os.MkdirAll(folder, 0o755))
	testkit.Check(t, os.Chmod(folder, 0o555))
	if os.Geteuid() == 0 { // permissions do not bind root
		mount(t, folder, "ro")
	}
	if log := spawn(t, out).ends(t, 1); !strings.Contains(log, "cannot write") || strings.Contains(log, "to do") {
		t.Errorf("got:\n%s", log)
	}
}

// mount puts a small file system of its own on dir, where that is allowed.
func mount(t *testing.T, dir, options string) {
	if log, err := exec.Command("mount", "-t", "tmpfs", "-o", options, "tmpfs", dir).CombinedOutput(); err != nil {
		t.Skipf("needs to mount a tmpfs: %s", log)
	}
	t.Cleanup(func() { testkit.Check(t, syscall.Unmount(dir, 0)) })
}

func TestAFullDiskLosesNoRun(t *testing.T) {
	out, cache := t.TempDir(), t.TempDir()
	t.Setenv("XDG_CACHE_HOME", cache)
	mount(t, out, "size=1m")
	filler := testkit.WriteFile(t, out, "filler", strings.Repeat("x", 1<<20-24<<10))
	contains(t, spawn(t, out).ends(t, 1), "no space left", "The record is safe in")
	rescued, err := filepath.Glob(filepath.Join(cache, "ialbench", "rescued", "*", "*.json"))
	testkit.Check(t, err)
	finished := len(rescued) + len(records(t, out))
	testkit.Check(t, os.Remove(filler))
	if contains(t, spawn(t, out).ends(t, 0), fmt.Sprintf(" %d reused", finished)); len(rescued) == 0 || outcomes(t, out) != undisturbed(t) {
		t.Error("nothing was rescued, or the results differ from an undisturbed run")
	}
}

// It needs a running Slurm whose jobs may be disturbed, so it asks for consent.
func TestSlurm(t *testing.T) {
	if os.Getenv("IALBENCH_TEST_SLURM") == "" {
		t.Skip("needs IALBENCH_TEST_SLURM=1 and a Slurm; see .ci/slurm")
	}
	out := filepath.Join(t.TempDir(), `it's "a" $(folder) 100%j`)
	submit := func(options ...string) string {
		return spawn(t, out, append([]string{"--slurm", "--tasks", "3", "--", "--comment=a b", "--array=%2"}, options...)...).ends(t, 0)
	}
	squeue := func(format string) string {
		text, err := exec.Command("squeue", "--noheader", "--format="+format).Output()
		testkit.Check(t, err)
		return string(text)
	}
	drain := func() {
		waitFor(t, "the queue to empty", func() bool {
			time.Sleep(200 * time.Millisecond)
			return squeue("%i") == ""
		})
	}
	contains(t, submit("--begin=now+3")+squeue("%k"), "3 of 3 tasks", "a b")
	contains(t, submit(), "still queued or running")
	drain()
	want := undisturbed(t)
	if outcomes(t, out) != want {
		t.Error("the cluster's results differ")
	}
	testkit.Check(t, os.Remove(records(t, out)[0]))
	testkit.Check(t, os.Remove(filepath.Join(out, "results", "small", "runs.csv")))
	contains(t, submit(), "1 of 3 tasks")
	if drain(); outcomes(t, out) != want || strings.Contains(submit(), "Submitted") {
		t.Error("the second submission differs, or a third one is made")
	}
}
