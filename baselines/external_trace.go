package baselines

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"ialbench/conic"
)

// externalTrace is a program's trace, a column for each quantity.
type externalTrace struct {
	Iterations numbers `json:"iterations"`
	Seconds    numbers `json:"seconds"`
	Primal     numbers `json:"primal_residual"`
	Dual       numbers `json:"dual_residual"`
	Gap        numbers `json:"gap"`
	Objective  numbers `json:"objective"`
	// X and Lambda have an array for each point. They are read with the further columns.
	X      json.RawMessage `json:"x"`
	Lambda json.RawMessage `json:"lambda"`
}

// readTrace fills in the account's trace. A fault in the iterates or in a column of the
// program's own costs only that, with a warning.
func readTrace(text []byte, p *conic.Problem, account *conic.Account) error {
	var t externalTrace
	further, err := decodeObject(text, &t)
	if err != nil {
		return fmt.Errorf("the program's trace: %w", err)
	}
	if account.Trace, err = t.points(); err != nil {
		return err
	}
	count := len(account.Trace)
	m, n := p.G.Dims()
	x, lambda := flatten(t.X), flatten(t.Lambda)
	paired := len(x) == count*n && len(lambda) == count*m
	if !paired && (t.X != nil || t.Lambda != nil) {
		account.Warnings = append(account.Warnings, fmt.Sprintf("the trace's iterates are dropped: each of its %d points needs an x of %d entries and a lambda of %d", count, n, m))
	}
	for i := range account.Trace {
		iterate := &conic.Iterate{Measures: map[string]float64{}}
		if account.Trace[i].Iterate = iterate; paired {
			iterate.X, iterate.Lambda = x[i*n:][:n:n], lambda[i*m:][:m:m]
		}
	}
	for _, name := range slices.Sorted(maps.Keys(further)) {
		var column numbers
		if json.Unmarshal(further[name], &column) != nil || len(column) != count {
			account.Warnings = append(account.Warnings, fmt.Sprintf("the trace's column %.40q is dropped: it needs %d numbers", name, count))
			continue
		}
		for i, value := range column {
			if !math.IsNaN(value) {
				account.Trace[i].Iterate.Measures[name] = value
			}
		}
	}
	return nil
}

// flatten returns the numbers in nested arrays, since Matlab drops the brackets around one
// item. It returns none if there is anything else.
func flatten(text json.RawMessage) []float64 {
	flat := []float64{}
	for entry := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r <= ' ' || r == '[' || r == ']' || r == ',' }) {
		value, err := strconv.ParseFloat(strings.Replace(entry, "null", "NaN", 1), 64)
		if err != nil {
			return nil
		}
		flat = append(flat, value)
	}
	return flat
}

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
		if len(t.Gap) == len(t.Iterations) {
			points[i].Residuals.Gap = t.Gap[i]
		}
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
