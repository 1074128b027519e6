package model

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/scan"
	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// A Table is what MPS, LP and most MAT-files state: columns with bounds, and rows
// that each lie in an interval.
type Table struct {
	Builder
	ColumnIndex map[string]int
	Intervals   []Row
	Entries     []sparse.Entry // Row indexes intervals
}

// A Row is lower ≤ ⟨a, x⟩ + ½⟨x, Qx⟩ ≤ upper.
type Row struct {
	Name         string
	Lower, Upper float64
	Q            []sparse.Entry
}

// NewTable returns an empty table.
func NewTable(options Options) Table {
	return Table{Builder: Builder{Options: options}, ColumnIndex: map[string]int{}}
}

// AddColumn appends a nonnegative variable of no cost, and returns its index.
func (t *Table) AddColumn(name string) int {
	j := len(t.ColumnNames)
	t.ColumnIndex[name] = j
	t.ColumnNames, t.C = append(t.ColumnNames, strings.Clone(name)), append(t.C, 0)
	t.Box.Lower, t.Box.Upper = append(t.Box.Lower, 0), append(t.Box.Upper, math.Inf(1))
	return j
}

// columnName is for messages. Columns without names are counted from 1, as in MATLAB.
func (t *Table) columnName(j int) string {
	if t.ColumnNames == nil {
		return strconv.Itoa(j + 1)
	}
	return scan.Quote(t.ColumnNames[j])
}

// CheckBounds refuses bounds that leave column j only an infinite value.
func (t *Table) CheckBounds(j int) error {
	if math.IsInf(t.Box.Lower[j], 1) || math.IsInf(t.Box.Upper[j], -1) {
		return fmt.Errorf("column %s is given no finite value", t.columnName(j))
	}
	return nil
}

// Build returns the model, with a row of g for each finite side of each row.
func (t *Table) Build() (*Model, error) {
	if len(t.C) == 0 {
		return nil, errors.New("the file has no columns")
	}
	sides := make([][]int, len(t.Intervals))
	for i, row := range t.Intervals {
		var err error
		if sides[i], err = t.addSides(row); err != nil {
			return nil, err
		}
		if t.ColumnNames != nil {
			t.RowNames = append(t.RowNames, strings.Clone(row.Name))
		}
		t.FileRows++
	}
	for _, e := range t.Entries {
		for _, i := range sides[e.Row] {
			t.A = append(t.A, sparse.Entry{Row: i, Column: e.Column, Value: t.links[i].factor * e.Value})
		}
	}
	t.uncrossBounds()
	return t.Builder.Build()
}

// addSides turns a row into an equality, or into an inequality for each finite side,
// and returns those rows of g.
func (t *Table) addSides(row Row) (sides []int, err error) {
	add := func(cone conic.Cone, factor, bound float64) {
		if err == nil && !math.IsInf(bound, 0) {
			i := t.addRow(link{t.FileRows, factor}, factor*bound)
			t.AddCone(cone)
			sides, err = append(sides, i), t.addQuadraticPart(i, row)
		}
	}
	switch {
	case math.IsInf(row.Lower, 1) || math.IsInf(row.Upper, -1):
		return nil, fmt.Errorf("row %s is given no finite value", scan.Quote(row.Name))
	case row.Lower == row.Upper:
		add(conic.Zero(1), 1, row.Upper)
	default:
		add(conic.Nonnegative(1), 1, row.Upper)
		add(conic.Nonnegative(1), -1, row.Lower)
	}
	return sides, err
}

func (t *Table) addQuadraticPart(i int, row Row) error {
	if len(row.Q) == 0 {
		return nil
	}
	if err := CheckQuadraticRows(len(t.rowQ)+1, len(t.C)); err != nil {
		return err
	}
	q, err := scaledSquare(len(t.C), row.Q, t.links[i].factor)
	switch {
	case err != nil || q.Nonzeros() == 0:
		return err
	case !math.IsInf(row.Lower, 0) && !math.IsInf(row.Upper, 0):
		return Unsupported(fmt.Sprintf("a nonconvex problem: the quadratic row %s is an equality or a range", scan.Quote(row.Name)))
	case !(*kernel.Matrix)(q).IsSemidefinite():
		return Unsupported(fmt.Sprintf("a nonconvex quadratic row, %s; if it stands for a second-order cone, write the problem as CBF", scan.Quote(row.Name)))
	}
	if t.rowQ == nil {
		t.rowQ = map[int]*sparse.Matrix{}
	}
	t.rowQ[i] = q
	return nil
}

// uncrossBounds moves a crossed bound to a row, so that dom P is not empty and a
// method can prove the problem infeasible.
func (t *Table) uncrossBounds() {
	for j, upper := range t.Box.Upper {
		if t.Box.Lower[j] > upper {
			t.Warn(fmt.Sprintf("column %s has its lower bound above its upper bound", t.columnName(j)))
			t.A = append(t.A, sparse.Entry{Row: t.addRow(link{fileRow: -1}, upper), Column: j, Value: 1})
			t.AddCone(conic.Nonnegative(1))
			t.Box.Upper[j] = t.Box.Lower[j]
		}
	}
}
