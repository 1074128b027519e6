// Iteration times an iteration of PDHG beside one of SCS, both on one thread, and prints a
// Markdown table. Its arguments are problem files. It needs what SCS's adaptor needs.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/system/cputime"
	"ialbench/internal/system/platform"
	"ialbench/internal/system/process"
)

var (
	python     = flag.String("python", "python3", "a Python with NumPy and SciPy")
	adaptor    = flag.String("adaptor", "benchmarks/peers/scs_adaptor.py", "the path of SCS's adaptor")
	rounds     = flag.Int("rounds", 3, "rounds in which the two take turns; each keeps its best")
	iterations = flag.Int("iterations", 1000, "iterations of a run, from its start")
)

func main() {
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if flag.NArg() == 0 || *rounds < 1 || *iterations < 2 {
		fmt.Fprintln(os.Stderr, "usage: iteration [flags] FILE..., with at least one round and two iterations")
		os.Exit(2)
	}
	fmt.Printf("%v, %s\n\n", platform.Machine(), runtime.Version())
	fmt.Println("| problem | SCS iteration, µs | `pdhg` iteration, µs | `pdhg` / SCS |\n| :-- | --: | --: | --: |")
	for _, path := range flag.Args() {
		if err := compare(path); err != nil {
			fmt.Fprintf(os.Stderr, "iteration: %s: %v\n", path, err)
			os.Exit(1)
		}
	}
}

func compare(path string) error {
	model, err := formats.Read(path, formats.Options{})
	if err != nil {
		return err
	}
	ctx, end := process.KeepServers(context.Background())
	defer end()
	ours := newTimer(baselines.PDHG{})
	theirs := newTimer(baselines.External{
		Command: []string{*python, *adaptor, "{tolerance}"}, Serve: true, Parameters: map[string]string{"tolerance": fmt.Sprint(unreachable)},
	})
	for range *rounds {
		if err := errors.Join(ours.round(ctx, model.Problem), theirs.round(ctx, model.Problem)); err != nil {
			return err
		}
	}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	fmt.Printf("| %s | %.1f | %.1f | %.2f |\n", name, 1e6*theirs.iteration(), 1e6*ours.iteration(), ours.iteration()/theirs.iteration())
	return nil
}

// unreachable is a tolerance that leaves the limit on iterations to end a run.
const unreachable = 1e-15

// A timer takes a run of one iteration off a long one. That leaves out the set-up, which for
// SCS includes a factorisation. The checks and restarts on the way all count.
type timer struct {
	method     conic.Method
	seconds    [2]float64 // the least CPU time of the short and the long run
	iterations [2]int
}

func newTimer(method conic.Method) *timer {
	return &timer{method: method, seconds: [2]float64{math.Inf(1), math.Inf(1)}}
}

func (t *timer) round(ctx context.Context, p *conic.Problem) error {
	for i, limit := range []int{1, *iterations} {
		watch := cputime.Start()
		result, err := t.method.Solve(ctx, p, conic.Settings{Epsilon: unreachable, Criterion: conic.Relative, MaxIterations: limit})
		spent := watch.Stop()
		if err != nil {
			return err
		}
		if result.Timing != nil {
			spent = result.Timing.CPU
		}
		t.seconds[i], t.iterations[i] = min(t.seconds[i], spent.Seconds()), result.Iterations
	}
	if t.iterations[1] <= t.iterations[0] {
		return fmt.Errorf("%T ended after %d iterations", t.method, t.iterations[1])
	}
	return nil
}

func (t *timer) iteration() float64 {
	return (t.seconds[1] - t.seconds[0]) / float64(t.iterations[1]-t.iterations[0])
}
