package baselines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/param"
)

// HiGHS runs the program highs from PATH, on one thread, for a linear program.
//
// Its own test is not ours, so its tolerance falls by factors of √10 until its point
// passes. Only that attempt is timed, without reading the file, and each
// attempt has the whole time limit. It gives no ray, so its claim that a problem is
// infeasible or unbounded becomes an error that names the claim.
type HiGHS struct {
	Solver   string `param:"solver" choices:"pdlp,hipdlp,ipm,simplex" doc:"HiGHS's option of that name"`
	Presolve string `param:"presolve" choices:"on,off" doc:"HiGHS's option of that name"`
}

// Solve implements [conic.Method].
func (m HiGHS) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := param.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	program, err := exec.LookPath("highs")
	if err != nil {
		return conic.Result{}, fmt.Errorf("%w: no program named highs is on PATH", conic.ErrUnsupported)
	}
	return inWorkspace(p, s, func(w workspace) (conic.Result, error) {
		if _, linear := p.F.(conic.Linear); !linear {
			return conic.Result{}, fmt.Errorf("%w: these solvers of HiGHS cover linear programs only", conic.ErrUnsupported)
		}
		if err := w.writeProblem("problem.mps", p); err != nil {
			return conic.Result{}, err
		}
		return highsRun{m, w, program, s}.tighten(ctx, p)
	})
}

type highsRun struct {
	HiGHS
	workspace
	program  string
	settings conic.Settings
}

func (h highsRun) tighten(ctx context.Context, p *conic.Problem) (conic.Result, error) {
	const loosest, tightest = 1e-2, 1e-10 // HiGHS accepts none tighter
	for tolerance := kernel.Clip(10*h.settings.Epsilon, tightest, loosest); ; tolerance = max(tightest, tolerance/math.Sqrt(10)) {
		result, status, err := h.attempt(ctx, tolerance)
		if err != nil || result.X == nil {
			return result, err
		}
		passes := conic.Judge(p, h.settings, result, nil).Status == conic.Solved
		if claim := strings.ToLower(status); !passes && (strings.Contains(claim, "infeasible") || strings.Contains(claim, "unbounded")) {
			return result, unchecked(status, errors.New("it wrote no ray"))
		}
		if passes || result.Stop != conic.StopConverged || tolerance == tightest {
			return result, h.excludeFiles(ctx, result.Timing)
		}
	}
}

func (h highsRun) call(ctx context.Context, log io.Writer, flags ...string) (conic.Result, error) {
	arguments := slices.Concat([]string{h.program, "--options_file", "options.txt"}, flags, []string{"problem.mps"})
	return runLimited(ctx, h.settings, string(h.workspace), arguments, log)
}

func (h highsRun) attempt(ctx context.Context, tolerance float64) (result conic.Result, status string, err error) {
	options := fmt.Sprintf("solver=%s\npresolve=%s\nthreads=1\nkkt_tolerance=%g\nwrite_solution_style=0\n", h.Solver, h.Presolve, tolerance)
	if limit := min(h.settings.MaxIterations, math.MaxInt32); limit > 0 {
		options += fmt.Sprintf("pdlp_iteration_limit=%[1]d\nipm_iteration_limit=%[1]d\nsimplex_iteration_limit=%[1]d\n", limit)
	}
	if err := errors.Join(os.WriteFile(h.path("options.txt"), []byte(options), 0o600), os.RemoveAll(h.path("solution.txt"))); err != nil {
		return conic.Result{}, "", err
	}
	var log strings.Builder
	result, err = h.call(ctx, &log, "--solution_file", "solution.txt")
	status, iterations := readHiGHSLog(log.String())
	if err != nil && status == "" || result.Stop == conic.StopTimeLimit {
		return result, status, err // HiGHS also exits with an error when it only has a warning
	}
	result.Iterations, result.MatrixPasses = iterations, iterations
	if status == "Iteration limit reached" {
		result.Stop = conic.StopIterationLimit
	}
	if result.X, result.Lambda, err = readHiGHSSolution(h.path("solution.txt")); err != nil {
		return result, status, unchecked(status, err)
	}
	return result, status, nil
}

func unchecked(status string, why error) error {
	return fmt.Errorf("HiGHS ended with the status %q, which is not checked: %w", status, why)
}

// excludeFiles takes off the time of a process that only reads the problem; HiGHS
// prints its own time to a hundredth of a second only. A short attempt, where start-up
// noise and writing the solution would show, is timed again as the best of three.
func (h highsRun) excludeFiles(ctx context.Context, timing *conic.Timing) error {
	const short = 300 * time.Millisecond
	var log strings.Builder
	fastest := func(best conic.Timing, repeats int, flags ...string) conic.Timing {
		for range repeats {
			log.Reset()
			if result, _ := h.call(ctx, &log, flags...); result.Timing.Wall > 0 { // its log tells more than its exit code
				best = conic.Timing{CPU: min(best.CPU, result.Timing.CPU), Wall: min(best.Wall, result.Timing.Wall)}
			}
		}
		return best
	}
	repeats := 1
	if timing.CPU < short {
		repeats = 3
		*timing = fastest(*timing, repeats)
	}
	// HiGHS reads a starting solution after the problem, and exits if the file, which
	// must exist, holds none.
	reading := fastest(*timing, repeats, "--read_solution_file", "options.txt")
	if status, _ := readHiGHSLog(log.String()); status != "" || !strings.Contains(log.String(), "Set option read_solution_file") {
		return cmp.Or(ctx.Err(), errors.New("this HiGHS does not stop after reading the problem, so its solve cannot be timed alone"))
	}
	*timing = conic.Timing{CPU: timing.CPU - reading.CPU, Wall: timing.Wall - reading.Wall}
	return nil
}
