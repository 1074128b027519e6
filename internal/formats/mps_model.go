package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"ialbench/conic"
	"ialbench/sparse"
)

// interval returns the values that a row's activity may take.
func (row mpsRow) interval() (lower, upper float64) {
	width := math.Inf(1)
	if row.hasRange || row.kind == "E" {
		width = math.Abs(row.span)
	}
	switch below := row.kind == "L" || row.kind == "E" && row.span < 0; {
	case below && math.IsInf(width, 1):
		return -width, row.rhs
	case below:
		return row.rhs - width, row.rhs
	case math.IsInf(width, 1):
		return row.rhs, width
	}
	return row.rhs, row.rhs + width
}

// assemble turns each row into an equality, or into an inequality for each finite side.
func (r *mpsReader) assemble() (*Model, error) {
	if len(r.ColumnNames) == 0 {
		return nil, errors.New("the file has no columns")
	}
	objective, declared := r.rowIndex[r.objectiveName]
	if r.objectiveName != "" && (!declared || r.rows[objective].kind != "N") {
		return nil, fmt.Errorf("OBJNAME %s is not a row of type N", quote(r.objectiveName))
	}
	sides, err := r.addRows()
	if err != nil {
		return nil, err
	}
	r.c = make([]float64, len(r.ColumnNames))
	if declared {
		r.constant -= r.rows[objective].rhs
	}
	for _, e := range r.coefficient {
		if declared && e.row == objective {
			r.c[e.column] = e.value
		}
		for _, i := range sides[e.row] {
			r.a = append(r.a, sparse.Entry{Row: i, Column: e.column, Value: r.links[i].factor * e.value})
		}
	}
	r.settleBounds()
	if r.senseComment && !r.senseGiven {
		r.Maximize = true
		r.warn("maximising, as the comment *SENSE:Maximize says")
	}
	for at, value := range r.hessian {
		r.q = append(r.q, sparse.Entry{Row: at[0], Column: at[1], Value: value})
		if r.hessian[[2]int{at[1], at[0]}] != value {
			return nil, errors.New("QMATRIX is not symmetric: it must list both triangles, where QUADOBJ lists one")
		}
	}
	return r.build()
}

// addRows returns the rows of g that each row of the file became.
func (r *mpsReader) addRows() ([][]int, error) {
	sides := make([][]int, len(r.rows))
	for i, row := range r.rows {
		if row.kind == "N" {
			continue
		}
		add := func(cone conic.Cone, factor, bound float64) {
			if !math.IsInf(bound, 0) {
				sides[i] = append(sides[i], r.addRow(link{r.fileRows, factor}, factor*bound))
				r.addCone(cone)
			}
		}
		switch lower, upper := row.interval(); {
		case math.IsInf(lower, 1) || math.IsInf(upper, -1):
			return nil, fmt.Errorf("row %s is given no finite value", quote(row.name))
		case lower == upper:
			add(conic.Zero(1), 1, upper)
		default:
			add(conic.Nonnegative(1), 1, upper)
			add(conic.Nonnegative(1), -1, lower)
		}
		r.RowNames = append(r.RowNames, strings.Clone(row.name))
		r.fileRows++
	}
	return sides, nil
}

// settleBounds follows Clp on a negative upper bound. It moves a crossed bound to a
// row, so that dom P is not empty and a method can prove the problem infeasible.
func (r *mpsReader) settleBounds() {
	for j, upper := range r.box.Upper {
		if upper < 0 && !r.lowerGiven[j] {
			r.box.Lower[j] = math.Inf(-1)
			r.warn(fmt.Sprintf("column %s has a negative upper bound and no lower bound, which is taken as −∞", quote(r.ColumnNames[j])))
		}
		if r.box.Lower[j] > upper {
			r.warn(fmt.Sprintf("column %s has its lower bound above its upper bound", quote(r.ColumnNames[j])))
			r.a = append(r.a, sparse.Entry{Row: r.addRow(link{fileRow: -1}, upper), Column: j, Value: 1})
			r.addCone(conic.Nonnegative(1))
			r.box.Upper[j] = r.box.Lower[j]
		}
	}
}
