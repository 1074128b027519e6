package baselines

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"ialbench/conic"
	"ialbench/internal/system/process"
)

// External runs a solver that is another program, in any language. In each word of
// Command these are replaced:
//
//	{problem}         the path of the problem as JSON
//	{mps}, {cbf}      the path of the problem in that format
//	{solution}        the path at which to write {"x": […], "lambda": […]}
//	{epsilon}, {criterion}, {time_limit}, {max_iterations}   the settings
//	{NAME}            the value of that name in Parameters
//
// The program is timed from start to exit. It may also report its own solve time and
// a trace, which become the result's [conic.Account].
type External struct {
	Command []string `param:"command" doc:"the program and its arguments, with {problem} and {solution}"`
	// Dir is the folder to run in. Empty means the current one.
	Dir string
	// Parameters are the values of the command's further placeholders.
	Parameters map[string]string
}

// Solve implements [conic.Method].
func (m External) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if !process.Mentions(m.Command, "solution") {
		return conic.Result{}, errors.New("command: it must name a program, and pass it {solution}")
	}
	return inWorkspace(p, s, func(w workspace) (conic.Result, error) {
		arguments, err := m.prepare(w, p, s)
		if err != nil {
			return conic.Result{}, err
		}
		result, err := runLimited(ctx, s, m.Dir, arguments, nil)
		if err != nil || result.Stop == conic.StopTimeLimit {
			return result, err
		}
		return result, readSolution(w.path("solution.json"), &result)
	})
}

// prepare writes the files that the command mentions, and returns its arguments.
func (m External) prepare(w workspace, p *conic.Problem, s conic.Settings) ([]string, error) {
	values := map[string]string{
		"solution": w.path("solution.json"), "epsilon": fmt.Sprint(s.Epsilon), "criterion": string(cmp.Or(s.Criterion, conic.Absolute)),
		"time_limit": fmt.Sprint(s.TimeLimit.Seconds()), "max_iterations": fmt.Sprint(s.MaxIterations),
	}
	for name, value := range m.Parameters {
		values[name] = cmp.Or(values[name], value)
	}
	for placeholder, name := range map[string]string{"problem": "problem.json", "mps": "problem.mps", "cbf": "problem.cbf"} {
		if process.Mentions(m.Command, placeholder) {
			if err := w.writeProblem(name, p); err != nil {
				return nil, err
			}
			values[placeholder] = w.path(name)
		}
	}
	return process.Fill(m.Command, values), nil
}
