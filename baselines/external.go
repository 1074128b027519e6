package baselines

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/system/textio"
)

// External runs a solver that is another program, in any language. In each word of
// Command these are replaced:
//
//	{problem}         the path of the problem as JSON
//	{mps}, {cbf}      the path of the problem in that format
//	{solution}        the path at which to write {"x": […], "lambda": […]}
//	{epsilon}, {criterion}, {time_limit}, {max_iterations}   the settings
//
// The program is timed from start to exit, and its point is judged as it is.
type External struct {
	Command []string `param:"command" doc:"the program and its arguments, with {problem} and {solution}"`
	// Dir is the folder to run in. Empty means the current one.
	Dir string
}

// externalSolution is the file that the program writes.
type externalSolution struct {
	X            []float64 `json:"x"`
	Lambda       []float64 `json:"lambda"`
	Ray          []float64 `json:"ray"`
	Status       string    `json:"status"`
	Reason       string    `json:"reason"`
	Iterations   int       `json:"iterations"`
	MatrixPasses int       `json:"matrix_passes"`
}

// Solve implements [conic.Method].
func (m External) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if !m.mentions("{solution}") {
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

func (m External) mentions(placeholder string) bool {
	return slices.ContainsFunc(m.Command, func(word string) bool { return strings.Contains(word, placeholder) })
}

// prepare writes the files that the command mentions, and returns its arguments.
func (m External) prepare(w workspace, p *conic.Problem, s conic.Settings) ([]string, error) {
	criterion := conic.Absolute
	if s.Criterion != "" {
		criterion = s.Criterion
	}
	replacements := []string{
		"{solution}", w.path("solution.json"), "{epsilon}", fmt.Sprint(s.Epsilon), "{criterion}", string(criterion),
		"{time_limit}", fmt.Sprint(s.TimeLimit.Seconds()), "{max_iterations}", fmt.Sprint(s.MaxIterations),
	}
	for placeholder, name := range map[string]string{"{problem}": "problem.json", "{mps}": "problem.mps", "{cbf}": "problem.cbf"} {
		if m.mentions(placeholder) {
			if err := w.writeProblem(name, p); err != nil {
				return nil, err
			}
			replacements = append(replacements, placeholder, w.path(name))
		}
	}
	replacer, arguments := strings.NewReplacer(replacements...), slices.Clone(m.Command)
	for i, word := range arguments {
		arguments[i] = replacer.Replace(word)
	}
	return arguments, nil
}

func readSolution(path string, result *conic.Result) error {
	text, err := textio.ReadFile(path, formats.MaxBytes)
	if err != nil {
		return fmt.Errorf("the program left no readable solution: %w", err)
	}
	var solution externalSolution
	if err := json.Unmarshal([]byte(text), &solution); err != nil {
		return fmt.Errorf("the program's solution is not valid JSON of finite numbers: %w", err)
	}
	if solution.Iterations < 0 || solution.MatrixPasses < 0 {
		return errors.New("the program reported a negative count")
	}
	result.X, result.Lambda, result.Ray = solution.X, solution.Lambda, solution.Ray
	result.Iterations, result.MatrixPasses = solution.Iterations, solution.MatrixPasses
	switch conic.Status(solution.Status) {
	case conic.Unsupported:
		return fmt.Errorf("%w: %.200s", conic.ErrUnsupported, solution.Reason)
	case conic.IterationLimit:
		result.Stop = conic.StopIterationLimit
	case conic.TimeLimit:
		result.Stop = conic.StopTimeLimit
	case conic.Infeasible:
		result.Stop = conic.StopInfeasible
	case conic.Unbounded:
		result.Stop = conic.StopUnbounded
	default: // any other claim, "solved" included, is left to the judge
	}
	return nil
}
