package baselines_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/system/process"
	"ialbench/internal/testkit"
)

const rightAnswer = `{"x":0.5,"lambda":-3}`

func TestTheToleranceFallsUntilTheAnswerPasses(t *testing.T) {
	testkit.Program(t, "awk")
	method := shell(t, `echo {tolerance} >>asked; awk 'BEGIN { printf "{\"x\":%.17g,\"lambda\":-3,\"iterations\":%.0f}", 0.5 + 100 * {tolerance}, 1 / {tolerance} }' >"$1"`)
	result, _ := testkit.Solve(t, method, segment(t, 3), conic.Settings{Epsilon: 2e-3}, conic.Solved)
	asked := strings.Fields(testkit.ReadFile(t, method.Dir, "asked"))
	if result.Iterations != 1e5 || result.Measures["last_tolerance"] != 1e-5 || len(asked) != 7 || asked[0] != "0.01" {
		t.Errorf("asked for %v, and got %+v", asked, result)
	}

	method.Dir, method.Parameters = t.TempDir(), map[string]string{"tolerance": "0.001"}
	testkit.Solve(t, method, segment(t, 3), conic.Settings{Epsilon: 2e-3}, conic.Inaccurate)
	if asked := testkit.ReadFile(t, method.Dir, "asked"); asked != "0.001\n" {
		t.Errorf("with a parameter of that name, it was asked for %q", asked)
	}
}

func TestTheToleranceFallsForACertificateButNotAfterALimit(t *testing.T) {
	p := segment(t, 3)
	p.P = conic.UniformBox(1, 1, 2)
	for _, c := range []struct {
		loose string
		want  conic.Status
		last  float64
	}{
		{`{"status":"infeasible","ray":-1}`, conic.Infeasible, 1e-8},
		{`{"status":"iteration_limit","x":1,"lambda":0}`, conic.IterationLimit, 1e-5},
	} {
		method := shell(t, `if [ {tolerance} = 1e-08 ]; then echo '{"status":"infeasible","ray":1}'; else echo '`+c.loose+`'; fi >"$1"`)
		if result, _ := testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-6}, c.want); result.Measures["last_tolerance"] != c.last {
			t.Errorf("%s: ended at %v, want %v", c.loose, result.Measures, c.last)
		}
	}
}

func TestAProgramNotesNumbersAndHandsOverIterates(t *testing.T) {
	method := shell(t, `echo '{"x":0.5,"Lambda":-3,"mine":{seed},"remark":"text",
		"trace":{"iterations":[1,2],"x":[[0],[0.5]],"lambda":[1,-3],"gradient_evaluations":[2,4],"short":[1]}}' >"$1"`)
	result, _ := testkit.Solve(t, method, segment(t, 3), conic.Settings{Epsilon: 1e-6, Seed: 7}, conic.Solved)
	last := result.Account.Trace[1].Iterate
	if fmt.Sprint(result.Measures, *last) != "map[mine:7] {[0.5] [-3] map[gradient_evaluations:4]}" {
		t.Errorf("got %v and %v", result.Measures, *last)
	}
	if w := result.Account.Warnings; len(w) != 2 || !strings.Contains(w[0], `"short"`) || !strings.Contains(w[1], `"remark"`) {
		t.Errorf("the warnings are %q", w)
	}
}

// server is a shell's. It lists its processes in the file "started", and runs the
// parameter "deed" when it is to solve.
func server(t *testing.T, dir, start, deed string) baselines.External {
	script := `echo $$ >>started; ` + start + `
while read -r request; do
  step=${request#*:\"}; step=${step%%\"*}; value=${request##*:\"}; value=${value%\"*}
  echo "stray output: $request"; printf 'and without a line end'; echo noise >&2
  case $step in solve) eval "$value" ;; write) echo '` + rightAnswer + `' >"$value" ;; esac
  echo ialbench done $step
done`
	testkit.WriteFile(t, dir, "server.sh", script)
	return baselines.External{Command: []string{testkit.Program(t, "sh"), "server.sh", "{deed}"}, Dir: dir, Serve: true, Parameters: map[string]string{"deed": deed}}
}

func TestAFaultCostsAServerOneRun(t *testing.T) {
	ctx, end := process.KeepServers(t.Context())
	defer end()
	dir := t.TempDir()
	for _, c := range []struct {
		deed    string
		limit   time.Duration
		want    conic.Status
		reason  string
		started int
	}{
		{":", 0, conic.Solved, "", 1},
		{":", 0, conic.Solved, "", 1},
		{"kill -9 $$", 0, conic.Failed, "killed", 1},
		{":", 0, conic.Solved, "", 2},
		{"sleep 1000", 50 * time.Millisecond, conic.TimeLimit, "", 2},
		{"echo out of memory; exit 3", 0, conic.Failed, "out of memory", 3},
		{"exit 0", 0, conic.Failed, "without answering", 4},
		// It answers this run, and dies as the next begins.
		{"read() { unset -f read; command read -r request; read() { exit 1; }; }", 0, conic.Solved, "", 5},
		{":", 0, conic.Solved, "", 6},
	} {
		_, verdict, err := conic.Solve(ctx, server(t, dir, "", c.deed), segment(t, 3), conic.Settings{Epsilon: 1e-6, TimeLimit: c.limit})
		testkit.Check(t, err)
		started := len(strings.Fields(testkit.ReadFile(t, dir, "started")))
		if verdict.Status != c.want || !strings.Contains(verdict.Reason, c.reason) || started != c.started {
			t.Errorf("%s: %s (%s) after %d processes, want %s after %d", c.deed, verdict.Status, verdict.Reason, started, c.want, c.started)
		}
	}
}

func TestAServerThatNeverAnswersIsGivenUp(t *testing.T) {
	baselines.SetPatience(t, 100*time.Millisecond)
	_, verdict := testkit.Solve(t, server(t, t.TempDir(), "sleep 1000", ":"), segment(t, 3), conic.Settings{Epsilon: 1e-6}, conic.Failed)
	if !strings.Contains(verdict.Reason, "flush") {
		t.Errorf("the reason is %q", verdict.Reason)
	}
}

// The same loop costs the same CPU time wherever it runs, to well within these factors.
func TestAServerIsChargedForSolvingAlone(t *testing.T) {
	const loop = `i=0; while [ $i -lt 50000 ]; do i=$((i+1)); done`
	charged := func(start, deed string) time.Duration {
		result, _ := testkit.Solve(t, server(t, t.TempDir(), start, deed), segment(t, 3), conic.Settings{Epsilon: 1e-6}, conic.Solved)
		return result.Timing.CPU
	}
	starting, solving, inChild := charged(loop, ":"), charged("", loop), charged("", "("+loop+")")
	if starting > solving/4 || math.Abs(math.Log(float64(inChild)/float64(solving))) > math.Log(5) {
		t.Errorf("the loop is charged %v at the start, %v in solving, and %v in a child", starting, solving, inChild)
	}
}

func TestNoProcessOutlivesItsServer(t *testing.T) {
	testkit.Program(t, "setsid")
	const children = `loop='while :; do echo >>beat; sleep 0.02; done'; sh -c "$loop" & setsid sh -c "$loop" & until [ -f beat ]; do sleep 0.01; done`
	var dirs []string
	for _, deed := range []string{":", "touch solving; sleep 1000"} {
		dir := t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		go func() { // as Ctrl-C would
			for ; ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
				if _, err := os.Stat(filepath.Join(dir, "solving")); err == nil {
					cancel()
				}
			}
		}()
		_, err := server(t, dir, children, deed).Solve(ctx, segment(t, 3), conic.Settings{Epsilon: 1e-6})
		if cancel(); (err != nil) != (deed != ":") {
			t.Errorf("%s: %v", deed, err)
		}
		dirs = append(dirs, dir)
	}
	beats := func() []string {
		time.Sleep(200 * time.Millisecond)
		return []string{testkit.ReadFile(t, dirs[0], "beat"), testkit.ReadFile(t, dirs[1], "beat")}
	}
	if before := beats(); !slices.Equal(before, beats()) {
		t.Error("a child outlived its server")
	}
}

func TestAProgramThatNeedsBoundsStillDoesNotCoverABall(t *testing.T) {
	p := segment(t, 3)
	method := shell(t, `grep -q lower "$2" && echo '`+rightAnswer+`' >"$1"`)
	testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-6}, conic.Solved)
	p.P = conic.Ball{N: 1, Radius: 1}
	testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-6}, conic.Unsupported)
}

func TestRealSCSTakesEveryConeAndGivesCertificates(t *testing.T) {
	python := os.Getenv("SCS_PYTHON")
	if python == "" && os.Getenv("SCS_LIBRARY") == "" {
		t.Skip("set SCS_PYTHON to a Python with the package scs, or SCS_LIBRARY to the path of libscsdir")
	}
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	scs := baselines.External{Command: []string{cmp.Or(python, "python3"), "scs_adaptor.py", "{tolerance}"}, Dir: testkit.Root("benchmarks", "peers"), Serve: true}
	s := conic.Settings{Epsilon: 1e-6, Criterion: conic.Relative, MaxIterations: 100_000}
	for _, family := range []generators.Family{generators.ExpPower{N: 30, Cones: 16}, generators.SDP{N: 10, Order: 5}, generators.QP{N: 20, M: 5}} {
		instance := testkit.Generate(t, family, 1)
		_, verdict := testkit.Solve(t, scs, instance.Problem, s, conic.Solved)
		if want := instance.Problem.F.Value(instance.X); math.Abs(verdict.Residuals.Objective-want) > 1e-4*(1+math.Abs(want)) {
			t.Errorf("%T: SCS found %v, want %v", family, verdict.Residuals.Objective, want)
		}
	}
	p := segment(t, 3)
	p.P = conic.UniformBox(1, 1, 2)
	testkit.Solve(t, scs, p, s, conic.Infeasible)
	p.P = conic.Ball{N: 1, Radius: 1}
	testkit.Solve(t, scs, p, s, conic.Unsupported)
}
