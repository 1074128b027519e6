package formats

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/sparse"
)

// cone returns the cone K, and the factor t, for which v lies in the domain if and
// only if t·v ⪯_K 0. It is nil for the free domain.
func (d cbfDomain) cone() (conic.Cone, float64) {
	switch d.name {
	case "L=":
		return conic.Zero(d.size), 1
	case "L-":
		return conic.Nonnegative(d.size), 1
	case "L+":
		return conic.Nonnegative(d.size), -1
	case "Q":
		return conic.SecondOrder(d.size), -1
	case "QR":
		return conic.RotatedSecondOrder(d.size), -1
	}
	return nil, 0
}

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
	r.fill(rowOf, firstRow, r.addVariables())
	return r.build()
}

// addVariables returns the first column of each matrix variable.
func (r *cbfReader) addVariables() (firstColumn []int) {
	add := func(size int, lower, upper float64, cone conic.Cone) {
		for range size {
			if cone != nil {
				r.a = append(r.a, sparse.Entry{Row: r.addRow(link{fileRow: -1}, 0), Column: len(r.box.Lower), Value: -1})
			}
			r.box.Lower, r.box.Upper = append(r.box.Lower, lower), append(r.box.Upper, upper)
		}
		if cone != nil {
			r.addCone(cone)
		}
	}
	inf := math.Inf(1)
	for _, domain := range r.variables {
		switch cone, _ := domain.cone(); domain.name {
		case "L+":
			add(domain.size, 0, inf, nil)
		case "L-":
			add(domain.size, -inf, 0, nil)
		case "L=":
			add(domain.size, 0, 0, nil)
		default:
			add(domain.size, -inf, inf, cone)
		}
	}
	r.columnFactors = slices.Repeat([]float64{1}, r.n)
	for _, cone := range r.matrixVariables {
		firstColumn = append(firstColumn, len(r.box.Lower))
		add(cone.Dim(), -inf, inf, cone)
		for i := range int(cone) {
			r.columnFactors = append(append(r.columnFactors, slices.Repeat([]float64{math.Sqrt2}, i)...), 1)
		}
	}
	r.c = make([]float64, len(r.box.Lower))
	return firstColumn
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
