package baselines

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/system/textio"
)

// externalSolution is the file that the program writes.
type externalSolution struct {
	X            numbers       `json:"x"`
	Lambda       numbers       `json:"lambda"`
	Ray          numbers       `json:"ray"`
	Status       string        `json:"status"`
	Reason       string        `json:"reason"`
	Iterations   float64       `json:"iterations"` // Matlab writes a million as 1E+6
	MatrixPasses float64       `json:"matrix_passes"`
	Seconds      float64       `json:"seconds"`
	Trace        externalTrace `json:"trace"`
}

type externalTrace struct {
	Iterations numbers `json:"iterations"`
	Seconds    numbers `json:"seconds"`
	Primal     numbers `json:"primal_residual"`
	Dual       numbers `json:"dual_residual"`
	Objective  numbers `json:"objective"`
}

// numbers is a JSON array, in which null is NaN. Matlab writes an array of one as that number.
type numbers []float64

func (v *numbers) UnmarshalJSON(data []byte) error {
	if data[0] != '[' && data[0] != 'n' {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	var entries []*float64
	if err := json.Unmarshal(data, &entries); err != nil || entries == nil {
		return err
	}
	*v = make(numbers, len(entries))
	for i, entry := range entries {
		if (*v)[i] = math.NaN(); entry != nil {
			(*v)[i] = *entry
		}
	}
	return nil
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
	if !isCount(solution.Iterations) || !isCount(solution.MatrixPasses) || solution.Seconds < 0 {
		return errors.New("the program reported a negative time, or a count that is negative or not whole")
	}
	trace, err := solution.Trace.points()
	if err != nil {
		return err
	}
	if trace != nil || solution.Seconds > 0 {
		result.Account = &conic.Account{Seconds: solution.Seconds, Trace: trace}
	}
	result.X, result.Lambda, result.Ray = solution.X, solution.Lambda, solution.Ray
	result.Iterations, result.MatrixPasses = int(solution.Iterations), int(solution.MatrixPasses)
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

func isCount(v float64) bool { return v >= 0 && v < 1<<53 && v == math.Trunc(v) }

func (t externalTrace) points() (points []conic.TracePoint, err error) {
	for _, column := range []numbers{t.Seconds, t.Primal, t.Dual, t.Objective} {
		if len(column) != len(t.Iterations) && len(column) != 0 {
			return nil, fmt.Errorf("the program's trace has %d iterations, and a column of %d entries", len(t.Iterations), len(column))
		}
	}
	for i, iterations := range t.Iterations {
		if !isCount(iterations) || i > 0 && iterations < t.Iterations[i-1] {
			return nil, fmt.Errorf("entry %d of the iterations in the program's trace is %v; they must count up", i, iterations)
		}
		points = append(points, conic.TracePoint{
			Iterations: int(iterations), Seconds: t.Seconds.at(i),
			Residuals: conic.Residuals{Primal: t.Primal.at(i), Dual: t.Dual.at(i), Objective: t.Objective.at(i)},
		})
	}
	return points, nil
}

// at is NaN in a column that was left out.
func (v numbers) at(i int) float64 {
	if len(v) == 0 {
		return math.NaN()
	}
	return v[i]
}
