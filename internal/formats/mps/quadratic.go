package mps

import (
	"errors"
	"fmt"
	"slices"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// An hessian holds both triangles of a matrix, by row and column.
type hessian map[[2]int]float64

// entries returns factor times the matrix; section names it in an error.
func (h hessian) entries(section string, factor float64) ([]sparse.Entry, error) {
	entries := make([]sparse.Entry, 0, len(h))
	for at, value := range h {
		entries = append(entries, sparse.Entry{Row: at[0], Column: at[1], Value: factor * value})
	}
	entries, symmetric := model.Symmetrized(entries)
	if !symmetric {
		return nil, fmt.Errorf("%s is not symmetric: it must list both triangles, where QUADOBJ lists one", section)
	}
	return entries, nil
}

func (r *reader) startQuadraticRow(name string) error {
	i, err := lookUp("row", r.rowIndex, name)
	switch {
	case err != nil:
		return err
	case name == r.objectiveName:
		return model.Unsupported("a QCMATRIX section for the objective; write it as QMATRIX")
	case r.rows[i].quadratic != nil:
		return fmt.Errorf("a second QCMATRIX section for the row %s", scan.Quote(name))
	}
	r.current = hessian{}
	r.rows[i].quadratic = r.current
	return nil
}

// quadratic reads entries of Q: QMATRIX and QCMATRIX list both triangles, the others one.
func (r *reader) quadratic(fields []string) error {
	if len(fields) != 3 && len(fields) != 5 {
		return fieldCount(r.section, fields, "two columns and a value")
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		i, errI := lookUp("column", r.ColumnIndex, fields[0])
		j, errJ := lookUp("column", r.ColumnIndex, pair[0])
		value, err := scan.Finite(pair[1])
		if err := errors.Join(errI, errJ, err); err != nil {
			return err
		}
		if _, given := r.current[[2]int{i, j}]; given {
			return fmt.Errorf("the entry of Q at %s, %s is given twice (QUADOBJ and QSECTION list one triangle, QMATRIX and QCMATRIX both)", scan.Quote(fields[0]), scan.Quote(pair[0]))
		}
		r.current[[2]int{i, j}] = value
		if r.section == "QUADOBJ" || r.section == "QSECTION" {
			r.current[[2]int{j, i}] = value
		}
	}
	return nil
}
