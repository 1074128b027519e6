package formats

import (
	"ialbench/conic"
	"ialbench/sparse"
)

// assemble puts the scalar variables first and then the matrix ones, and the rows
// in the order: scalar constraints, matrix constraints, cones of variables.
func (r *cbfReader) assemble() (*Model, error) {
	rowOf := make([]int, 0, r.m) // −1 for a free row
	for _, domain := range r.constraints {
		cone, factor := domain.cone()
		for range domain.size {
			row := -1
			if cone != nil {
				row = r.addRow(link{r.fileRows, factor}, 0)
			}
			rowOf = append(rowOf, row)
			r.fileRows++
		}
		if cone != nil {
			r.addCone(cone)
		}
	}
	var firstRow []int
	for _, cone := range r.matrixCon {
		firstRow = append(firstRow, r.addMatrixRows(cone))
	}
	r.fill(rowOf, firstRow, r.addVariables(r.variables, r.matrixVariables))
	return r.build()
}

func (r *cbfReader) fill(rowOf, firstRow, firstColumn []int) {
	scalar := func(i, column int, value float64) {
		if row := rowOf[i]; row >= 0 {
			r.a = append(r.a, sparse.Entry{Row: row, Column: column, Value: r.links[row].factor * value})
		}
	}
	// place finds an entry of a symmetric matrix in its vector.
	place := func(cone conic.Semidefinite, first int, c cbfCoordinate) (int, float64) {
		position, factor := cone.Index(c.k, c.l)
		return first + position, factor * c.value
	}
	for _, c := range r.coordinates["OBJACOORD"] {
		r.c[c.j] = c.value
	}
	for _, c := range r.coordinates["OBJFCOORD"] {
		column, value := place(r.matrixVariables[c.j], firstColumn[c.j], c)
		r.c[column] = value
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
			r.b[row] = -r.links[row].factor * c.value
		}
	}
	for _, c := range r.coordinates["HCOORD"] {
		row, value := place(r.matrixCon[c.i], firstRow[c.i], c)
		r.a = append(r.a, sparse.Entry{Row: row, Column: c.j, Value: -value})
	}
	for _, c := range r.coordinates["DCOORD"] {
		row, value := place(r.matrixCon[c.i], firstRow[c.i], c)
		r.b[row] = value
	}
}
