package mat

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/internal/system/memory"
	"ialbench/sparse"
)

// The classes of an array, and its flags.
const (
	classStruct    = 2
	classText      = 4
	classSparse    = 5
	classDouble    = 6
	classLastWhole = 15 // uint64, the last numeric class
	classOpaque    = 17 // an object, which has no dimensions
	flagLogical    = 0x200
	flagComplex    = 0x800
)

// A array is a variable or a field. Its body is decoded only if it is needed.
type array struct {
	name          string
	class, flags  uint32
	rows, columns int // further dimensions count as columns
	body          element
}

func (e element) array() (array, error) {
	if e.kind != typeMatrix {
		return array{}, errDamaged
	}
	if len(e.data) == 0 {
		return array{class: classDouble}, nil
	}
	flags, err := e.numbers(1)
	if err != nil {
		return array{}, err
	}
	a := array{class: uint32(flags[0]) & 0xff, flags: uint32(flags[0])}
	if a.class != classOpaque {
		sizes, err := e.numbers(2)
		if err != nil {
			return a, err
		}
		columns := 1.0
		for _, size := range sizes[1:] {
			columns *= size
		}
		if !scan.IsIndex(sizes[0], math.MaxInt32) || !scan.IsIndex(columns, math.MaxInt32) {
			return a, errDamaged
		}
		a.rows, a.columns = int(sizes[0]), int(columns)
	}
	name, err := e.next()
	a.name, a.body = string(name.data), e
	return a, err
}

func (a array) size() int64 { return int64(a.rows) * int64(a.columns) }

// entries returns the nonzeros of a real matrix.
func (a array) entries() ([]sparse.Entry, error) { return a.nonzeros(false) }

func (a array) nonzeros(mayBeInfinite bool) (entries []sparse.Entry, err error) {
	switch {
	case a.class < classSparse || a.class > classLastWhole:
		return nil, fmt.Errorf("%s is not a numeric matrix", a.name)
	case a.flags&flagComplex != 0:
		return nil, model.Unsupported("complex numbers, in " + a.name)
	case a.size() == 0:
		return nil, nil
	case a.class == classSparse:
		entries, err = a.sparseEntries()
	default:
		entries, err = a.denseEntries()
	}
	for _, e := range entries {
		if math.IsNaN(e.Value) || math.IsInf(e.Value, 0) && !mayBeInfinite {
			return nil, fmt.Errorf("%s(%d, %d) is %v", a.name, e.Row+1, e.Column+1, e.Value)
		}
	}
	return entries, err
}

func (a array) denseEntries() (entries []sparse.Entry, err error) {
	values, err := a.body.numbers(0)
	if int64(len(values)) != a.size() {
		return nil, cmp.Or(err, errDamaged)
	}
	for k, v := range values {
		if v != 0 {
			entries = append(entries, sparse.Entry{Row: k % a.rows, Column: k / a.rows, Value: v})
		}
	}
	return entries, nil
}

// sparseEntries reads compressed columns.
func (a array) sparseEntries() (entries []sparse.Entry, err error) {
	rows, errRows := a.body.numbers(0)
	starts, errStarts := a.body.numbers(a.columns + 1)
	if err := cmp.Or(errRows, errStarts); err != nil {
		return nil, err
	}
	starts = starts[:a.columns+1]
	if starts[0] != 0 || !slices.IsSorted(starts) || !scan.IsIndex(starts[a.columns], len(rows)+1) {
		return nil, errDamaged
	}
	count := int(starts[a.columns])
	values := slices.Repeat([]float64{1}, count)
	if a.flags&flagLogical == 0 { // writers disagree on the type of a logical's values
		if values, err = a.body.numbers(count); err != nil {
			return nil, err
		}
	}
	for j := range a.columns {
		for k := int(starts[j]); k < int(starts[j+1]); k++ {
			if !scan.IsIndex(rows[k], a.rows) {
				return nil, errDamaged
			}
			entries = append(entries, sparse.Entry{Row: int(rows[k]), Column: j, Value: values[k]})
		}
	}
	return entries, nil
}

// vector returns a row or a column, or a matrix column by column.
func (a array) vector() ([]float64, error) { return a.dense(false) }

// scalar returns a single number, and 0 for an empty array.
func (a array) scalar() (float64, error) {
	if a.size() > 1 {
		return 0, fmt.Errorf("%s is %d×%d, not one number", a.name, a.rows, a.columns)
	}
	v, err := a.vector()
	return append(v, 0)[0], err
}

// bounds is vector for bounds, which are infinite from about 10²⁰: the Maros–Mészáros files
// have had other bounds added to that.
func (a array) bounds() ([]float64, error) {
	const infinite = 0.999999e20
	v, err := a.dense(true)
	for i, bound := range v {
		if math.Abs(bound) >= infinite {
			v[i] = math.Copysign(math.Inf(1), bound)
		}
	}
	return v, err
}

func (a array) dense(mayBeInfinite bool) ([]float64, error) {
	if a.size() > 2*model.MaxDimension { // a symmetric matrix has both triangles here
		return nil, model.AboveLimit("the length of "+a.name, 2*model.MaxDimension)
	}
	entries, err := a.nonzeros(mayBeInfinite)
	if err := cmp.Or(err, memory.Check(8*float64(a.size()))); err != nil {
		return nil, err
	}
	v := make([]float64, a.size())
	for _, e := range entries {
		v[e.Column*a.rows+e.Row] = e.Value
	}
	return v, nil
}

// fields returns the fields of a single struct, each named as in K.s.
func (a array) fields() (fields []array, err error) {
	if a.class != classStruct || a.size() != 1 {
		return nil, errors.New(a.name + " is not a struct")
	}
	width, errWidth := a.body.numbers(1)
	names, errNames := a.body.next()
	if errWidth != nil || errNames != nil || !scan.IsIndex(width[0], math.MaxInt32) {
		return nil, errDamaged
	}
	for name := range slices.Chunk(names.data, max(int(width[0]), 1)) {
		e, err := a.body.next()
		if err != nil {
			return nil, err
		}
		field, err := e.array()
		if err != nil {
			return nil, err
		}
		name, _, _ = bytes.Cut(name, []byte{0})
		field.name = a.name + "." + string(name)
		fields = append(fields, field)
	}
	return fields, nil
}
