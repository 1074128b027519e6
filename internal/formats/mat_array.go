package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"ialbench/internal/system/memory"
	"ialbench/sparse"
)

// The classes of an array, and its flags.
const (
	matStruct    = 2
	matSparse    = 5
	matDouble    = 6
	matLastWhole = 15 // uint64, the last numeric class
	matOpaque    = 17 // an object, which has no dimensions
	matLogical   = 0x200
	matComplex   = 0x800
)

// A matArray is a variable or a field. Its body is decoded only if it is needed.
type matArray struct {
	name          string
	class, flags  uint32
	rows, columns int // further dimensions count as columns
	body          matElement
}

func (e matElement) array() (matArray, error) {
	if e.kind != matMatrix {
		return matArray{}, errMATDamaged
	}
	if len(e.data) == 0 {
		return matArray{class: matDouble}, nil
	}
	flags, err := e.numbers(1)
	if err != nil {
		return matArray{}, err
	}
	a := matArray{class: uint32(flags[0]) & 0xff, flags: uint32(flags[0])}
	if a.class != matOpaque {
		sizes, err := e.numbers(2)
		if err != nil {
			return a, err
		}
		columns := 1.0
		for _, size := range sizes[1:] {
			columns *= size
		}
		if !isIndex(sizes[0], math.MaxInt32) || !isIndex(columns, math.MaxInt32) {
			return a, errMATDamaged
		}
		a.rows, a.columns = int(sizes[0]), int(columns)
	}
	name, err := e.next()
	a.name, a.body = string(name.data), e
	return a, err
}

func (a matArray) size() int64 { return int64(a.rows) * int64(a.columns) }

// entries returns the nonzeros of a real matrix.
func (a matArray) entries() (entries []sparse.Entry, err error) {
	switch {
	case a.class < matSparse || a.class > matLastWhole:
		return nil, fmt.Errorf("%s is not a numeric matrix", a.name)
	case a.flags&matComplex != 0:
		return nil, unsupported("complex numbers, in " + a.name)
	case a.size() == 0:
		return nil, nil
	case a.class == matSparse:
		entries, err = a.sparseEntries()
	default:
		entries, err = a.denseEntries()
	}
	for _, e := range entries {
		if math.IsNaN(e.Value) || math.IsInf(e.Value, 0) {
			return nil, fmt.Errorf("%s(%d, %d) is %v", a.name, e.Row+1, e.Column+1, e.Value)
		}
	}
	return entries, err
}

func (a matArray) denseEntries() (entries []sparse.Entry, err error) {
	values, err := a.body.numbers(0)
	if int64(len(values)) != a.size() {
		return nil, cmp.Or(err, errMATDamaged)
	}
	for k, v := range values {
		if v != 0 {
			entries = append(entries, sparse.Entry{Row: k % a.rows, Column: k / a.rows, Value: v})
		}
	}
	return entries, nil
}

// sparseEntries reads compressed columns.
func (a matArray) sparseEntries() (entries []sparse.Entry, err error) {
	rows, errRows := a.body.numbers(0)
	starts, errStarts := a.body.numbers(a.columns + 1)
	if err := cmp.Or(errRows, errStarts); err != nil {
		return nil, err
	}
	starts = starts[:a.columns+1]
	if starts[0] != 0 || !slices.IsSorted(starts) || !isIndex(starts[a.columns], len(rows)+1) {
		return nil, errMATDamaged
	}
	count := int(starts[a.columns])
	values := slices.Repeat([]float64{1}, count)
	if a.flags&matLogical == 0 { // writers disagree on the type of a logical's values
		if values, err = a.body.numbers(count); err != nil {
			return nil, err
		}
	}
	for j := range a.columns {
		for k := int(starts[j]); k < int(starts[j+1]); k++ {
			if !isIndex(rows[k], a.rows) {
				return nil, errMATDamaged
			}
			entries = append(entries, sparse.Entry{Row: int(rows[k]), Column: j, Value: values[k]})
		}
	}
	return entries, nil
}

// vector returns a row or a column, or a matrix column by column.
func (a matArray) vector() ([]float64, error) {
	if a.size() > 2*maxDimension { // a symmetric matrix has both triangles here
		return nil, fmt.Errorf("%s is %d×%d, above the limit on a vector", a.name, a.rows, a.columns)
	}
	entries, err := a.entries()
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
func (a matArray) fields() (fields []matArray, err error) {
	if a.class != matStruct || a.size() != 1 {
		return nil, errors.New(a.name + " is not a struct")
	}
	width, errWidth := a.body.numbers(1)
	names, errNames := a.body.next()
	if errWidth != nil || errNames != nil || !isIndex(width[0], math.MaxInt32) {
		return nil, errMATDamaged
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
