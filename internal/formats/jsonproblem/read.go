package jsonproblem

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// Parse reads the text of a JSON problem.
func Parse(text string, options model.Options) (*model.Model, error) {
	if options.Sense == "max" {
		return nil, model.Unsupported("sense=max for a JSON problem, which is always a minimisation")
	}
	var in problem
	if err := decodeStrictly([]byte(text), &in); err != nil {
		return nil, explain(text, err)
	}
	if err := in.checkSizes(); err != nil {
		return nil, err
	}
	f, errF := in.objective()
	p, errP := in.regularizer()
	g, errG := in.constraint()
	k, errK := in.cone()
	if err := cmp.Or(errF, errP, errG, errK); err != nil {
		return nil, err
	}
	m := model.Direct(&conic.Problem{F: f, P: p, G: g, K: k})
	m.Optimum = in.Optimum
	if in.X != nil {
		m.Planted = &model.Pair{X: in.X, Lambda: in.Lambda}
	}
	return m, model.Validate(m.Problem)
}

func (in *problem) checkSizes() error {
	if in.N < 1 {
		return errors.New("n, the number of variables, is missing or not positive")
	}
	check := func(key string, length int, given bool, size string, want int) error {
		if given && length != want {
			return fmt.Errorf("%s has %d entries, but %s is %d", key, length, size, want)
		}
		return nil
	}
	return cmp.Or(
		model.CheckDeclared(in.N),
		check("c", len(in.C), in.Features == nil || in.C != nil, "n", in.N),
		check("lower", len(in.Lower), in.Lower != nil, "n", in.N),
		check("upper", len(in.Upper), in.Upper != nil, "n", in.N),
		check("b", len(in.B), in.Loss == nil, "m", in.M),
		check("row_Q", len(in.RowQ), in.RowQ != nil, "m", in.M),
		check("x", len(in.X), in.X != nil || in.Lambda != nil, "n", in.N),
		check("lambda", len(in.Lambda), in.Lambda != nil, "m", in.M),
	)
}

func (t *matrix) matrix(key string, rows, columns int) (*sparse.Matrix, error) {
	if len(t.Row) != len(t.Value) || len(t.Column) != len(t.Value) {
		return nil, fmt.Errorf("%s has %d rows, %d columns and %d values, but needs one of each for every entry", key, len(t.Row), len(t.Column), len(t.Value))
	}
	entries := make([]sparse.Entry, len(t.Value))
	for k, value := range t.Value {
		if !scan.IsIndex(t.Row[k], rows) || !scan.IsIndex(t.Column[k], columns) {
			return nil, fmt.Errorf("%s is %d×%d and counts from 0, but has an entry at %v, %v", key, rows, columns, t.Row[k], t.Column[k])
		}
		entries[k] = sparse.Entry{Row: int(t.Row[k]), Column: int(t.Column[k]), Value: value}
	}
	return sparse.New(rows, columns, entries)
}

func (t *matrix) hessian(key string, n int) (*sparse.Matrix, error) {
	q, err := t.matrix(key, n, n)
	if err != nil {
		return nil, err
	}
	entries, symmetric := model.Symmetrized(slices.Collect(q.All()))
	if !symmetric {
		return nil, fmt.Errorf("%s is not symmetric: it must list both triangles", key)
	}
	return sparse.New(n, n, entries)
}

func (in *problem) objective() (conic.Objective, error) {
	switch {
	case (in.Features == nil) != (in.Labels == nil):
		return nil, errors.New("features and labels must be given together")
	case in.Features != nil:
		if in.Q != nil || in.Constant != 0 || slices.ContainsFunc(in.C, func(cost float64) bool { return cost != 0 }) {
			return nil, model.Unsupported("a logistic loss together with c, constant or Q")
		}
		features, err := in.Features.matrix("features", len(in.Labels), in.N)
		return conic.Logistic{Features: features, Labels: in.Labels}, err
	case in.Q != nil:
		q, err := in.Q.hessian("Q", in.N)
		return conic.Quadratic{Q: q, C: in.C, Constant: in.Constant}, err
	}
	return conic.Linear{C: in.C, Constant: in.Constant}, nil
}

func (in *problem) regularizer() (conic.Regularizer, error) {
	if in.Domain != nil {
		if in.L1Weight != 0 || slices.ContainsFunc(slices.Concat(in.Lower, in.Upper), func(bound *float64) bool { return bound != nil }) {
			return nil, model.Unsupported("a domain together with lower, upper or l1_weight; write the bounds as rows")
		}
		return in.Domain.indicator(in.N)
	}
	box := conic.Box{Lower: infiniteIfNull(in.Lower, in.N, -1), Upper: infiniteIfNull(in.Upper, in.N, 1)}
	if in.L1Weight != 0 {
		return conic.L1{Weight: in.L1Weight, Box: box}, nil
	}
	return box, nil
}

func (in *problem) lossConstraint() (conic.Constraint, error) {
	switch {
	case in.A != nil || in.B != nil || in.RowQ != nil:
		return nil, model.Unsupported("a loss_constraint together with A, b or row_Q")
	case in.M != 1:
		return nil, fmt.Errorf("a loss_constraint is one row, but m is %d", in.M)
	case in.Loss.Features == nil || in.Loss.Labels == nil || in.Loss.Level == nil:
		return nil, errors.New("a loss_constraint needs features, labels and level")
	}
	features, err := in.Loss.Features.matrix("loss_constraint.features", len(in.Loss.Labels), in.N)
	return conic.LogisticConstraint{Loss: conic.Logistic{Features: features, Labels: in.Loss.Labels}, Level: *in.Loss.Level}, err
}

func (in *problem) constraint() (conic.Constraint, error) {
	if in.Loss != nil {
		return in.lossConstraint()
	}
	if in.A == nil && in.M > 0 {
		return nil, errors.New("the matrix A is missing")
	}
	a, err := cmp.Or(in.A, &matrix{}).matrix("A", in.M, in.N)
	if err != nil || in.RowQ == nil {
		return conic.Affine{A: a, B: in.B}, err
	}
	g := conic.QuadraticConstraint{Q: make([]*sparse.Matrix, in.M), A: a, B: in.B}
	held := 0
	for i, q := range in.RowQ {
		if q == nil {
			continue
		}
		held++
		if err := model.CheckQuadraticRows(held, in.N); err != nil {
			return nil, err
		}
		if g.Q[i], err = q.hessian(fmt.Sprintf("row_Q[%d]", i), in.N); err != nil {
			return nil, err
		}
	}
	return g, nil
}

func (in *problem) cone() (conic.Cone, error) {
	product := conic.Product{}
	for i, c := range in.Cones {
		if c.Rows < 0 || c.Rows > in.M {
			return nil, fmt.Errorf("cones[%d] has %d rows, but m is %d", i, c.Rows, in.M)
		}
		cone, err := c.cone()
		if err != nil {
			return nil, fmt.Errorf("cones[%d]: %w", i, err)
		}
		if cone.Dim() != c.Rows {
			return nil, fmt.Errorf("cones[%d]: a cone of type %s cannot have %d rows", i, c.Type, c.Rows)
		}
		product = append(product, cone)
	}
	if product.Dim() != in.M {
		return nil, fmt.Errorf("the cones have %d rows, but m is %d", product.Dim(), in.M)
	}
	if len(product) == 1 {
		return product[0], nil
	}
	return product, nil
}
