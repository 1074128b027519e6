package mat

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// Parse reads min ⟨c, x⟩ subject to Ax = b and x ∈ K from a MAT-file.
func Parse(text string, options model.Options) (*model.Model, error) {
	variables, err := variablesOf(text)
	if err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(variables))
	find := func(spellings ...string) array {
		for _, name := range spellings {
			if array, ok := variables[name]; ok {
				delete(variables, name)
				return array
			}
		}
		err = cmp.Or(err, fmt.Errorf("a SeDuMi problem needs A or At, b, c and K, but %s is not among %.40q", spellings[0], names[:min(len(names), 20)]))
		return array{}
	}
	a, b, c, k := find("A", "At"), find("b"), find("c", "C"), find("K")
	if err != nil {
		return nil, err
	}
	r := &sedumiReader{model.Builder{Options: options}}
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		if name != "" && name != "pars" { // MATLAB's own data, and SeDuMi's options
			r.Warn(fmt.Sprintf("the variable %s is not used", scan.Quote(name)))
		}
	}
	if err := r.read(a, b, c, k); err != nil {
		return nil, err
	}
	return r.Build()
}

type sedumiReader struct{ model.Builder }

func (r *sedumiReader) read(a, b, c, k array) error {
	domains, orders, err := sedumiCones(k)
	if err != nil {
		return err
	}
	m, n := int(min(b.size(), model.MaxDimension+1)), 0
	for _, d := range domains {
		n += d.Size
	}
	for _, order := range orders {
		n += int(order * order)
	}
	// SeDuMi takes A either way round, so only a square one needs its name.
	transposed := a.rows == n && a.columns == m && (m != n || a.name == "At")
	switch {
	case c.size() != int64(n) && c.size() != 1:
		return fmt.Errorf("%s has %d entries, but K describes %d", c.name, c.size(), n)
	case !transposed && (a.rows != m || a.columns != n) && (m > 0 || a.size() > 0):
		return fmt.Errorf("%s is %d×%d, but b has %d entries and K describes %d", a.name, a.rows, a.columns, b.size(), n)
	}
	entries, errA := a.entries()
	rightHandSide, errB := b.vector()
	costs, errC := c.vector()
	if err := cmp.Or(errA, errB, errC, model.CheckDeclared(m)); err != nil {
		return err
	}
	if len(costs) != n && costs[0] != 0 { // c = 0 is SeDuMi's way to ask for any feasible point
		return fmt.Errorf("%s is one number, but K describes %d", c.name, n)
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
		for _, size := range values {
			switch {
			case size == 0:
				continue
			case !slices.Contains([]string{"K.f", "K.l", "K.q", "K.r", "K.s"}, field.name):
				return nil, nil, model.Unsupported("the field " + scan.Quote(field.name))
			case !scan.IsIndex(size, model.MaxDimension+1), field.name == "K.r" && size < 2, field.name == "K.s" && size > model.MaxOrder:
				return nil, nil, fmt.Errorf("%s holds %v, which is not the size of such a cone, or is above the limit", field.name, size)
			case field.name == "K.s":
				total += conic.Semidefinite(size).Dim()
			default:
				total += int(size)
			}
			if err := model.CheckDeclared(total); err != nil {
				return nil, nil, err
			}
			sizes[field.name] = append(sizes[field.name], int(size))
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
