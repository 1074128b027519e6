package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/runner"
	"ialbench/internal/run/spec"
	"ialbench/internal/system/atomicfile"
	"ialbench/internal/system/memory"
)

type solveCommand struct {
	session
	method, epsilon, timeLimit, solution string
	overrides                            []string
}

func defineSolve(s session, flags *pflag.FlagSet) action {
	c := &solveCommand{session: s}
	flags.StringVar(&c.method, "method", "", "use method `M` (default: pdhg for a linear objective, else alg2-fast)")
	flags.StringVar(&c.epsilon, "epsilon", "1e-6", "the tolerance `E`")
	flags.StringVar(&c.timeLimit, "time-limit", "0", "stop after `TIME`, such as 30s; 0 for no limit")
	flags.StringArrayVar(&c.overrides, "set", nil, "set criterion, max_iterations, integers, sense or a parameter of the method (`KEY=V`; may be repeated)")
	flags.StringVar(&c.solution, "solution", "", "write the result to `OUT.json`, whatever its status")
	return c.solve
}

// assignments reads the flags as parameters of the run, the file and the method.
func (c *solveCommand) assignments(method catalog.Method) (param.Set, error) {
	runParams := slices.DeleteFunc(param.Declared[spec.Run](), func(p param.Param) bool { return p.Name == "seeds" || slices.Contains(spec.TaskKeys, p.Name) })
	params := slices.Concat(runParams, catalog.File.Params, method.Params)
	given, err := spec.Assignments(append([]string{"epsilon=" + c.epsilon, "time_limit=" + c.timeLimit}, c.overrides...), method.Name, params)
	if err != nil {
		return nil, errors.New(strings.NewReplacer("--set epsilon=", "--epsilon ", "--set time_limit=", "--time-limit ").Replace(err.Error()))
	}
	set := param.Defaults(params)
	maps.Copy(set, given)
	return set, nil
}

// read checks the flags before a large file is read, and again once the method is known.
func (c *solveCommand) read(path string) (model *formats.Model, method catalog.Method, set param.Set, err error) {
	if c.method == "" {
		for _, m := range catalog.Methods {
			if slices.Contains(catalog.DefaultMethods, m.Name) {
				method.Params = append(method.Params, m.Params...)
			}
		}
	} else if method, err = catalog.FindMethod(c.method); err != nil {
		return nil, method, nil, err
	} else if method.Name == catalog.External {
		return nil, method, nil, errors.New("the method external needs an experiment file, with files = [...], and bench run")
	}
	if set, err = c.assignments(method); err != nil {
		return nil, method, nil, err
	}
	options, err := param.Build[formats.Options](set)
	if err != nil {
		return nil, method, nil, err
	}
	if model, err = formats.Read(path, options); err != nil || c.method != "" {
		return model, method, set, err
	}
	if method, err = catalog.FindMethod(catalog.DefaultMethod(model.Problem)); err == nil {
		set, err = c.assignments(method)
	}
	return model, method, set, err
}

func (c *solveCommand) solve(ctx context.Context, path string) error {
	if err := checkReplaceable(c.solution); err != nil {
		return badInput(err)
	}
	model, method, set, err := c.read(path)
	if errors.Is(err, conic.ErrUnsupported) {
		return errors.Join(badInput(err), c.writeSolution(solution{Status: conic.Unsupported, Reason: err.Error()}.withoutPoint()))
	} else if err != nil {
		return badInput(err)
	}
	solver, err := method.New(set)
	if err != nil {
		return badInput(err)
	}
	if c.solution != "" { // find out now, not after the work
		if err := atomicfile.Probe(c.solution); err != nil {
			return err
		}
	}
	for _, warning := range model.Warnings {
		fmt.Fprintf(c.log, "Warning: %s\n", warning)
	}
	m, n := model.Problem.G.Dims()
	settings := c.target(set).Settings()
	fmt.Fprintf(c.log, "%d variables, %d rows; %s to ε = %g, %s.\n", n, m, method.Name, settings.Epsilon, settings.Criterion)
	if _, err := runner.Prepare(model.Problem); errors.Is(err, memory.ErrShort) {
		return err
	} else if err != nil {
		return badInput(err)
	}
	settings.Observer = c.observer(model, settings.Criterion)
	r, result := runner.Alone(ctx, solver, model, settings, runtime.GOMAXPROCS(0))
	c.summarise(method.Name, settings.Criterion, r)
	if err := errors.Join(c.writeSolution(newSolution(method.Name, model, r, result)), ctx.Err()); err != nil || r.Status == conic.Solved {
		return err
	}
	if r.Status == conic.Failed {
		return errors.New(r.Reason)
	}
	return exitError{exitNoPoint, fmt.Errorf("no ε-KKT point: %s", r.Status)}
}

// target leaves out the keys of a task, since a method's parameters may have their names.
func (c *solveCommand) target(set param.Set) record.Target {
	set = maps.Clone(set)
	maps.DeleteFunc(set, func(key string, _ param.Value) bool { return slices.Contains(spec.TaskKeys, key) })
	return plan.TargetOf(set)
}

// observer prints the first outer iterations, and then one a second.
func (c *solveCommand) observer(model *formats.Model, criterion conic.Criterion) func(conic.Progress) {
	const first = 10
	began, last := time.Now(), time.Now()
	return func(p conic.Progress) {
		heading, gap := "", ""
		if criterion == conic.Relative {
			heading, gap = fmt.Sprintf(" %10s", "gap"), fmt.Sprintf(" %10.2e", p.Residuals.Gap)
		}
		if p.Outer == 1 {
			fmt.Fprintf(c.log, "%6s %11s %17s %10s %10s%s %8s\n", "outer", "iterations", "objective", "primal", "dual", heading, "seconds")
		}
		if p.Outer <= first || time.Since(last) > time.Second {
			last = time.Now()
			fmt.Fprintf(c.log, "%6d %11d %17.9g %10.2e %10.2e%s %8.2f\n", p.Outer, p.Iterations,
				model.Objective(p.Residuals.Objective), p.Residuals.Primal, p.Residuals.Dual, gap, time.Since(began).Seconds())
		}
	}
}

func (c *solveCommand) summarise(method string, criterion conic.Criterion, r *record.Record) {
	line := func(label, text string) {
		if text != "" && text != "NaN" {
			fmt.Fprintf(c.out, "%-16s %s\n", label, text)
		}
	}
	line("status", string(r.Status))
	line("reason", r.Reason)
	for _, warning := range r.Warnings {
		line("warning", warning)
	}
	line("method", method)
	line("outside theory", strings.Join(r.OutsideTheory, "; "))
	if r.Status == conic.Solved {
		line("objective", fmt.Sprintf("%.10g", r.Of(measure.Objective)))
	} else if !r.Answered() {
		line("last objective", fmt.Sprintf("%.10g", r.Of(measure.Objective)))
	}
	line("primal residual", fmt.Sprintf("%.3g", r.Of(measure.PrimalResidual)))
	line("dual residual", fmt.Sprintf("%.3g", r.Of(measure.DualResidual)))
	if criterion == conic.Relative {
		line("gap", fmt.Sprintf("%.3g", r.Of(measure.Gap)))
	}
	line("worst violation", fmt.Sprintf("%.3g", r.Of(measure.WorstViolation)))
	line("iterations", fmt.Sprintf("%.0f, in %.0f outer", r.Of(measure.Iterations), r.Of(measure.OuterIterations)))
	line("matrix passes", fmt.Sprintf("%.0f", r.Of(measure.MatrixPasses)))
	line("CPU seconds", fmt.Sprintf("%.3g", r.Of(measure.CPUSeconds)))
}

func (c *solveCommand) writeSolution(s solution) error {
	if c.solution == "" {
		return nil
	}
	return atomicfile.Write(c.solution, true, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(s)
	})
}
