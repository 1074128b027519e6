package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"ialbench/internal/measure"
)

// Trace follows a run, with a column for each measure that was recorded.
type Trace struct {
	Iterations []int
	CPUSeconds []Float
	Primal     []Float
	Dual       []Float
	Objective  []Float
	more       map[string][]Float
}

// NewTrace returns the trace of some columns.
func NewTrace(columns map[string][]Float) Trace {
	t := Trace{CPUSeconds: columns[measure.CPUSeconds], Primal: columns[measure.PrimalResidual], Dual: columns[measure.DualResidual], Objective: columns[measure.Objective], more: columns}
	for _, v := range columns[measure.Iterations] {
		t.Iterations = append(t.Iterations, int(v))
	}
	return t
}

// Columns returns all the columns.
func (t Trace) Columns() map[string][]Float {
	columns := map[string][]Float{}
	for name, column := range t.more {
		columns[name] = column
	}
	var iterations []Float
	for _, v := range t.Iterations {
		iterations = append(iterations, Float(v))
	}
	for name, column := range map[string][]Float{measure.Iterations: iterations, measure.CPUSeconds: t.CPUSeconds, measure.PrimalResidual: t.Primal, measure.DualResidual: t.Dual, measure.Objective: t.Objective} {
		if columns[name] = column; column == nil {
			delete(columns, name)
		}
	}
	return columns
}

// Column returns a measure along the run, or nil.
func (t Trace) Column(name string) []Float { return t.Columns()[name] }

// Len returns the number of points.
func (t Trace) Len() int { return len(t.Iterations) }

// MarshalJSON implements [json.Marshaler].
func (t Trace) MarshalJSON() ([]byte, error) {
	columns, first := t.Columns(), []string{measure.Iterations, measure.CPUSeconds, measure.PrimalResidual, measure.DualResidual, measure.Objective}
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(columns)), func(name string) bool { return slices.Contains(first, name) })
	var members [][]byte
	for _, name := range slices.Concat(first, others) {
		if column, has := columns[name]; has {
			member, err := json.Marshal(map[string][]Float{name: column})
			if err != nil {
				return nil, err
			}
			members = append(members, member[1:len(member)-1])
		}
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (t *Trace) UnmarshalJSON(data []byte) error {
	var columns map[string][]Float
	if err := json.Unmarshal(data, &columns); err != nil {
		return err
	}
	*t = NewTrace(columns)
	for _, column := range columns {
		if len(column) != t.Len() {
			return errors.New("the columns of its trace differ in length")
		}
	}
	return nil
}

// Points returns the measures at each moment.
func (t Trace) Points() []measure.Values {
	points := make([]measure.Values, t.Len())
	for name, column := range t.Columns() {
		for i, v := range column {
			if points[i] == nil {
				points[i] = measure.Values{}
			}
			points[i][name] = float64(v)
		}
	}
	return points
}
