package baselines

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/system/textio"
)

// externalSolution is the file that the program writes.
type externalSolution struct {
	X            numbers         `json:"x"`
	Lambda       numbers         `json:"lambda"`
	Ray          numbers         `json:"ray"`
	Status       string          `json:"status"`
	Reason       string          `json:"reason"`
	Iterations   float64         `json:"iterations"` // Matlab writes a million as 1E+6
	Outer        float64         `json:"outer_iterations"`
	MatrixPasses float64         `json:"matrix_passes"`
	Seconds      float64         `json:"seconds"`
	Trace        json.RawMessage `json:"trace"`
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

func readSolution(t task, result *conic.Result) error {
	text, err := textio.ReadFile(t.solution, formats.MaxBytes)
	if err != nil {
		return fmt.Errorf("the program left no readable solution: %w", err)
	}
	var solution externalSolution
	further, err := decodeObject([]byte(text), &solution)
	if err != nil {
		return fmt.Errorf("the program's solution is not valid JSON of finite numbers: %w", err)
	}
	if !isCount(solution.Iterations) || !isCount(solution.Outer) || !isCount(solution.MatrixPasses) || solution.Seconds < 0 {
		return errors.New("the program reported a negative time, or a count that is negative or not whole")
	}
	account := &conic.Account{Seconds: solution.Seconds}
	if solution.Trace != nil {
		if err := readTrace(solution.Trace, t.problem, account); err != nil {
			return err
		}
	}
	if result.Measures = readNotes(further, account); account.Trace != nil || account.Seconds > 0 || account.Warnings != nil {
		result.Account = account
	}
	result.X, result.Lambda, result.Ray = solution.X, solution.Lambda, solution.Ray
	result.OuterIterations, result.Iterations, result.MatrixPasses = int(solution.Outer), int(solution.Iterations), int(solution.MatrixPasses)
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

// decodeObject fills in a struct, and returns the keys that it has no field for.
func decodeObject[Struct externalSolution | externalTrace](text []byte, into *Struct) (further map[string]json.RawMessage, err error) {
	if err := cmp.Or(json.Unmarshal(text, into), json.Unmarshal(text, &further)); err != nil {
		return nil, err
	}
	for field := range reflect.TypeFor[Struct]().Fields() {
		maps.DeleteFunc(further, func(key string, _ json.RawMessage) bool { return strings.EqualFold(key, field.Tag.Get("json")) })
	}
	return further, nil
}

// readNotes returns the program's own numbers. It warns of a key that holds something else.
func readNotes(further map[string]json.RawMessage, account *conic.Account) map[string]float64 {
	notes := map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(further)) {
		var value *float64
		if json.Unmarshal(further[name], &value) != nil {
			account.Warnings = append(account.Warnings, fmt.Sprintf("the answer's key %.40q is dropped: it is not known, and holds no number", name))
		} else if value != nil {
			notes[name] = *value
		}
	}
	return notes
}
