package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// A table is what MPS and LP files state: named columns with bounds, and named rows
// that each lie in an interval.
type table struct {
	builder
	columnIndex map[string]int
	intervals   []tableRow
	entries     []sparse.Entry // Row indexes intervals
}

// A tableRow is lower ≤ ⟨a, x⟩ + ½⟨x, Qx⟩ ≤ upper.
type tableRow struct {
	name         string
	lower, upper float64
	q            []sparse.Entry
}

func newTable(options Options) table {
	return table{builder: builder{options: options}, columnIndex: map[string]int{}}
}

// addColumn appends a nonnegative variable of no cost, and returns its index.
func (t *table) addColumn(name string) int {
	j := len(t.ColumnNames)
	t.columnIndex[name] = j
	t.ColumnNames, t.c = append(t.ColumnNames, strings.Clone(name)), append(t.c, 0)
	t.box.Lower, t.box.Upper = append(t.box.Lower, 0), append(t.box.Upper, math.Inf(1))
	return j
}

func (t *table) checkBounds(j int) error {
	if math.IsInf(t.box.Lower[j], 1) || math.IsInf(t.box.Upper[j], -1) {
		return fmt.Errorf("column %s is given no finite value", quote(t.ColumnNames[j]))
	}
	return nil
}

func (t *table) model() (*Model, error) {
	if len(t.ColumnNames) == 0 {
		return nil, errors.New("the file has no columns")
	}
	sides := make([][]int, len(t.intervals))
	for i, row := range t.intervals {
		var err error
		if sides[i], err = t.addSides(row); err != nil {
			return nil, err
		}
		t.RowNames = append(t.RowNames, strings.Clone(row.name))
		t.fileRows++
	}
	for _, e := range t.entries {
		for _, i := range sides[e.Row] {
			t.a = append(t.a, sparse.Entry{Row: i, Column: e.Column, Value: t.links[i].factor * e.Value})
		}
	}
	t.uncrossBounds()
	return t.build()
}

// addSides turns a row into an equality, or into an inequality for each finite side,
// and returns those rows of g.
func (t *table) addSides(row tableRow) (sides []int, err error) {
	add := func(cone conic.Cone, factor, bound float64) {
		if err == nil && !math.IsInf(bound, 0) {
			i := t.addRow(link{t.fileRows, factor}, factor*bound)
			t.addCone(cone)
			sides, err = append(sides, i), t.addQuadraticPart(i, row)
		}
	}
	switch {
	case math.IsInf(row.lower, 1) || math.IsInf(row.upper, -1):
		return nil, fmt.Errorf("row %s is given no finite value", quote(row.name))
	case row.lower == row.upper:
		add(conic.Zero(1), 1, row.upper)
	default:
		add(conic.Nonnegative(1), 1, row.upper)
		add(conic.Nonnegative(1), -1, row.lower)
	}
	return sides, err
}

func (t *table) addQuadraticPart(i int, row tableRow) error {
	if len(row.q) == 0 {
		return nil
	}
	if err := checkQuadraticRows(len(t.rowQ)+1, len(t.c)); err != nil {
		return err
	}
	q, err := scaledSquare(len(t.c), row.q, t.links[i].factor)
	switch {
	case err != nil || q.Nonzeros() == 0:
		return err
	case !math.IsInf(row.lower, 0) && !math.IsInf(row.upper, 0):
		return unsupported(fmt.Sprintf("a nonconvex problem: the quadratic row %s is an equality or a range", quote(row.name)))
	case !(*kernel.Matrix)(q).IsSemidefinite():
		return unsupported(fmt.Sprintf("a nonconvex quadratic row, %s; if it stands for a second-order cone, write the problem as CBF", quote(row.name)))
	}
	if t.rowQ == nil {
		t.rowQ = map[int]*sparse.Matrix{}
	}
	t.rowQ[i] = q
	return nil
}

// uncrossBounds moves a crossed bound to a row, so that dom P is not empty and a
// method can prove the problem infeasible.
func (t *table) uncrossBounds() {
	for j, upper := range t.box.Upper {
		if t.box.Lower[j] > upper {
			t.warn(fmt.Sprintf("column %s has its lower bound above its upper bound", quote(t.ColumnNames[j])))
			t.a = append(t.a, sparse.Entry{Row: t.addRow(link{fileRow: -1}, upper), Column: j, Value: 1})
			t.addCone(conic.Nonnegative(1))
			t.box.Upper[j] = t.box.Lower[j]
		}
	}
}
