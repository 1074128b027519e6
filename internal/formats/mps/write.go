package mps

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/numeric/kernel"
)

// Write writes free MPS, with QUADOBJ for a quadratic objective.
func Write(w *bufio.Writer, p *conic.Problem) error {
	f, quadratic := p.F.(conic.Quadratic)
	linear, isLinear := p.F.(conic.Linear)
	if isLinear {
		f = conic.Quadratic{C: linear.C, Constant: linear.Constant}
	}
	g, affine := p.G.(conic.Affine)
	box, boxed := p.P.(conic.Box)
	kinds, polyhedral := rowKinds(p.K)
	if !quadratic && !isLinear || !affine || !boxed || !polyhedral {
		return model.Unsupported("MPS holds linear and quadratic programs only")
	}

	fmt.Fprint(w, "NAME problem\nROWS\n N cost\n")
	for i, kind := range kinds {
		fmt.Fprintf(w, " %s r%d\n", kind, i)
	}
	fmt.Fprint(w, "COLUMNS\n")
	byColumn := (*kernel.Matrix)(g.A).CSR().Transposed()
	for j, cost := range f.C {
		fmt.Fprintf(w, " x%d cost %v\n", j, cost)
		rows, values := byColumn.Row(j)
		for k, i := range rows {
			fmt.Fprintf(w, " x%d r%d %v\n", j, i, values[k])
		}
	}
	fmt.Fprint(w, "RHS\n")
	if f.Constant != 0 {
		fmt.Fprintf(w, " rhs cost %v\n", -f.Constant)
	}
	for i, b := range g.B {
		fmt.Fprintf(w, " rhs r%d %v\n", i, b)
	}
	writeBounds(w, box)
	if quadratic {
		fmt.Fprint(w, "QUADOBJ\n")
		for e := range f.Q.All() {
			if e.Row <= e.Column {
				fmt.Fprintf(w, " x%d x%d %v\n", e.Row, e.Column, e.Value)
			}
		}
	}
	fmt.Fprint(w, "ENDATA\n")
	return nil
}

func rowKinds(k conic.Cone) (kinds []string, polyhedral bool) {
	for _, block := range conic.Blocks(k) {
		kind := "E"
		if _, inequality := block.(conic.Nonnegative); inequality {
			kind = "L"
		} else if !conic.IsZero(block) {
			return nil, false
		}
		kinds = append(kinds, slices.Repeat([]string{kind}, block.Dim())...)
	}
	return kinds, true
}

// writeBounds states each lower bound, since readers disagree on the default
// beside a negative upper bound.
func writeBounds(w *bufio.Writer, box conic.Box) {
	fmt.Fprint(w, "BOUNDS\n")
	for j, lower := range box.Lower {
		if math.IsInf(lower, -1) {
			fmt.Fprintf(w, " MI bounds x%d\n", j)
		} else {
			fmt.Fprintf(w, " LO bounds x%d %v\n", j, lower)
		}
		if !math.IsInf(box.Upper[j], 1) {
			fmt.Fprintf(w, " UP bounds x%d %v\n", j, box.Upper[j])
		}
	}
}
