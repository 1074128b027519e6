package mat

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// readSeDuMi reads min ⟨c, x⟩ subject to Ax = b and x ∈ K.
func readSeDuMi(w *workspace, options model.Options) (*model.Model, error) {
	a, b, c := w.take("A", "At"), w.take("b"), w.take("c", "C")
	if w.missing != nil {
		return nil, w.missing
	}
	r := &sedumiReader{model.Builder{Options: options}}
	domains, orders, err := r.cones(w, a, b)
	if err != nil {
		return nil, err
	}
	w.warnOfTheRest(&r.Builder)
	if err := r.read(a, b, c, domains, orders); err != nil {
		return nil, err
	}
	return r.Build()
}

type sedumiReader struct{ model.Builder }

// cones reads K, without which SeDuMi takes all variables to be nonnegative.
func (r *sedumiReader) cones(w *workspace, a, b array) ([]model.Domain, []conic.Semidefinite, error) {
	if k, found := w.optional("K"); found {
		return sedumiCones(k)
	}
	if w.has("lb", "ub", "Aeq", "beq") {
		return nil, nil, model.Unsupported("the arguments of linprog, where A and b are inequalities; save the problem as Q, c, A, rl, ru, lb, ub")
	}
	r.Warn("there is no K, so the problem is Ax = b with x ≥ 0, as in SeDuMi")
	n := a.columns
	if int64(a.rows) != b.size() {
		n = a.rows
	}
	return []model.Domain{{Name: "L+", Size: n}}, nil, model.CheckDeclared(n)
}

func (r *sedumiReader) read(a, b, c array, domains []model.Domain, orders []conic.Semidefinite) error {
	m, n := int(min(b.size(), model.MaxDimension+1)), 0
	for _, d := range domains {
		n += d.Size
	}
	for _, order := range orders {
		n += int(order * order)
	}
	// SeDuMi takes A either way round, so only a square one needs its name.
	transposed := a.rows == n && a.columns == m && (m != n || strings.HasSuffix(a.name, "At"))
	switch {
	case c.size() != int64(n) && c.size() != 1:
		return fmt.Errorf("%s has %d entries, but there are %d variables", c.name, c.size(), n)
	case !transposed && (a.rows != m || a.columns != n) && (m > 0 || a.size() > 0):
		return fmt.Errorf("%s is %d×%d, but b has %d entries and there are %d variables", a.name, a.rows, a.columns, b.size(), n)
	}
	entries, errA := a.entries()
	rightHandSide, errB := b.vector()
	costs, errC := c.vector()
	if err := cmp.Or(errA, errB, errC, model.CheckDeclared(m)); err != nil {
		return err
	}
	if m == n && !transposed {
		if _, symmetric := model.Symmetrized(slices.Clone(entries)); !symmetric {
			r.Warn("A is square, and is read as it stands, whereas SeDuMi would transpose it; name it At for that")
		}
	}
	if len(costs) != n && costs[0] != 0 { // c = 0 is SeDuMi's way to ask for any feasible point
		return fmt.Errorf("%s is one number, but there are %d variables", c.name, n)
	}
	for _, value := range rightHandSide {
		r.AddFileRow(1, value)
	}
	r.AddCone(conic.Zero(m))
	r.mapColumns(orders, r.AddVariables(domains, orders))
	for j, column := range r.FileColumns[:min(len(costs), n)] {
		r.C[column] += costs[j] / r.ColumnFactors[column]
	}
	for _, e := range entries {
		if transposed {
			e.Row, e.Column = e.Column, e.Row
		}
		column := r.FileColumns[e.Column]
		r.A = append(r.A, sparse.Entry{Row: e.Row, Column: column, Value: e.Value / r.ColumnFactors[column]})
	}
	return nil
}

// mapColumns sends both triangles of each matrix variable to the one that we keep.
func (r *sedumiReader) mapColumns(orders []conic.Semidefinite, firstColumn []int) {
	for j := range append(firstColumn, len(r.C))[0] {
		r.FileColumns = append(r.FileColumns, j)
	}
	for block, cone := range orders {
		for j := range int(cone) {
			for i := range int(cone) {
				position, _ := cone.Index(i, j)
				r.FileColumns = append(r.FileColumns, firstColumn[block]+position)
			}
		}
	}
}

// sedumiCones returns the parts of K in SeDuMi's order: f, l, q, r and s.
func sedumiCones(k array) (domains []model.Domain, orders []conic.Semidefinite, err error) {
	fields, err := k.fields()
	if err != nil {
		return nil, nil, err
	}
	sizes, total := map[string][]int{}, 0
	for _, field := range fields {
		values, err := field.vector()
		if err != nil {
			return nil, nil, err
		}
		part := "K" + strings.TrimPrefix(field.name, k.name)
		for _, size := range values {
			switch {
			case size == 0:
				continue
			case !slices.Contains([]string{"K.f", "K.l", "K.q", "K.r", "K.s"}, part):
				return nil, nil, model.Unsupported("the field " + scan.Quote(field.name))
			case !scan.IsIndex(size, math.MaxInt32), part == "K.r" && size < 2:
				return nil, nil, fmt.Errorf("%s holds %v, which is not the size of such a cone", field.name, size)
			case part == "K.s" && size > model.MaxOrder:
				return nil, nil, model.CheckOrder(int(size))
			case size > model.MaxDimension:
				return nil, nil, model.CheckDeclared(int(size))
			case part == "K.s":
				total += conic.Semidefinite(size).Dim()
			default:
				total += int(size)
			}
			if err := model.CheckDeclared(total); err != nil {
				return nil, nil, err
			}
			sizes[part] = append(sizes[part], int(size))
		}
	}
	for _, kind := range [][2]string{{"K.f", "F"}, {"K.l", "L+"}, {"K.q", "Q"}, {"K.r", "QR"}} {
		for _, size := range sizes[kind[0]] {
			domains = append(domains, model.Domain{Name: kind[1], Size: size})
		}
	}
	for _, order := range sizes["K.s"] {
		orders = append(orders, conic.Semidefinite(order))
	}
	return domains, orders, nil
}
