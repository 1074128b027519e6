package cbf

import (
	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/sparse"
)

// assemble puts the scalar variables first and then the matrix ones, and the rows
// in the order: scalar constraints, matrix constraints, cones of variables.
func (r *reader) assemble() (*model.Model, error) {
	rowOf := make([]int, 0, r.m) // −1 for a free row
	for _, domain := range r.constraints {
		cone, factor := domain.Cone()
		for range domain.Size {
			row := -1
			if cone != nil {
				row = r.AddFileRow(factor, 0)
			} else {
				r.FileRows++
			}
			rowOf = append(rowOf, row)
		}
		if cone != nil {
			r.AddCone(cone)
		}
	}
	var firstRow []int
	for _, cone := range r.matrixCon {
		firstRow = append(firstRow, r.AddMatrixRows(cone))
	}
	r.fill(rowOf, firstRow, r.AddVariables(r.variables, r.matrixVariables))
	return r.Build()
}

func (r *reader) fill(rowOf, firstRow, firstColumn []int) {
	scalar := func(i, column int, value float64) {
		if row := rowOf[i]; row >= 0 {
			r.A = append(r.A, sparse.Entry{Row: row, Column: column, Value: r.RowFactor(row) * value})
		}
	}
	// place finds an entry of a symmetric matrix in its vector.
	place := func(cone conic.Semidefinite, first int, c coordinate) (int, float64) {
		position, factor := cone.Index(c.k, c.l)
		return first + position, factor * c.value
	}
	for _, c := range r.coordinates["OBJACOORD"] {
		r.C[c.j] = c.value
	}
	for _, c := range r.coordinates["OBJFCOORD"] {
		column, value := place(r.matrixVariables[c.j], firstColumn[c.j], c)
		r.C[column] = value
	}
	for _, c := range r.coordinates["ACOORD"] {
		scalar(c.i, c.j, c.value)
	}
	for _, c := range r.coordinates["FCOORD"] {
		column, value := place(r.matrixVariables[c.j], firstColumn[c.j], c)
		scalar(c.i, column, value)
	}
	for _, c := range r.coordinates["BCOORD"] {
		if row := rowOf[c.i]; row >= 0 {
			r.B[row] = -r.RowFactor(row) * c.value
		}
	}
	for _, c := range r.coordinates["HCOORD"] {
		row, value := place(r.matrixCon[c.i], firstRow[c.i], c)
		r.A = append(r.A, sparse.Entry{Row: row, Column: c.j, Value: -value})
	}
	for _, c := range r.coordinates["DCOORD"] {
		row, value := place(r.matrixCon[c.i], firstRow[c.i], c)
		r.B[row] = value
	}
}
