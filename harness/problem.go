package harness

import (
	"errors"
	"fmt"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/param"
	"ialbench/internal/run/spec"
)

// File is a problem that was read from a file.
type File struct {
	// Problem is always a minimisation. If Maximize is set, its objective is the
	// negative of the file's.
	Problem  *conic.Problem
	Maximize bool
	// ColumnNames and RowNames are nil for a format without names.
	ColumnNames, RowNames []string
	// Warnings name the choices that were made where the file left room for doubt.
	Warnings []string

	model *formats.Model
}

// ReadProblem reads a file of any format that bench solve does. The options are those of
// its --set, such as "integers=relax". For a well-formed problem outside the class, the
// error wraps [conic.ErrUnsupported].
func ReadProblem(path string, options ...string) (*File, error) {
	set, err := spec.Assignments(options, "file", param.Declared[formats.Options]())
	if err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "--set "))
	}
	chosen, err := param.Build[formats.Options](set)
	if err != nil {
		return nil, err
	}
	m, err := formats.Read(path, chosen)
	if err != nil {
		return nil, err
	}
	return &File{m.Problem, m.Maximize, m.ColumnNames, m.RowNames, m.Warnings, m}, nil
}

// Solution returns a pair of the problem in the file's terms: a value for each of its
// variables, and a multiplier for each of its rows.
func (f *File) Solution(x, lambda []float64) (variables, multipliers []float64, err error) {
	if f.model == nil {
		return nil, nil, errors.New("harness: the file was not made by ReadProblem")
	}
	if m, n := f.model.Problem.G.Dims(); len(x) != n || len(lambda) != m {
		return nil, nil, fmt.Errorf("harness: x and λ have %d and %d entries, but the problem needs %d and %d", len(x), len(lambda), n, m)
	}
	return f.model.Variables(x), f.model.Multipliers(lambda), nil
}
