package formats

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/sparse"
)

// Model is a problem, with what is needed to state a solution in its file's terms.
type Model struct {
	// Problem is always a minimisation.
	Problem  *conic.Problem
	Maximize bool
	// ColumnNames and RowNames are nil for a format without names.
	ColumnNames, RowNames []string
	Warnings              []string
	// Planted is the optimal pair that a JSON problem states, unchecked; or nil.
	Planted *Pair

	columnFactors []float64 // nil if all are 1
	fileRows      int
	links         []link // for each row of g
}

// Pair is a point with its multipliers. Lambda is nil if they are not known.
type Pair struct{ X, Lambda []float64 }

// A link says that a row of g is factor times a row of the file; of none if that
// is negative.
type link struct {
	fileRow int
	factor  float64
}

func (m *Model) sign() float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

// Objective returns a value of the problem's objective in the file's own sense.
func (m *Model) Objective(value float64) float64 { return m.sign() * value }

// Variables returns the file's variables at x.
func (m *Model) Variables(x []float64) []float64 {
	x = slices.Clone(x)
	if m.columnFactors != nil {
		floats.Div(x, m.columnFactors)
	}
	return x
}

// Multipliers returns a multiplier for each row of the file, signed so that
// c + Aᵀλ, with the file's own c and A, is the gradient of the Lagrangian.
func (m *Model) Multipliers(lambda []float64) []float64 {
	multipliers := make([]float64, m.fileRows)
	for i, l := range m.links {
		if l.fileRow >= 0 {
			multipliers[l.fileRow] += m.sign() * l.factor * lambda[i]
		}
	}
	return multipliers
}

// A builder collects a problem with affine constraints, in the file's own sense.
type builder struct {
	Model
	c        []float64
	constant float64
	q, a     []sparse.Entry
	b        []float64
	box      conic.Box
	cones    conic.Product
}

func (b *builder) warn(message string) {
	const most = 20
	if len(b.Warnings) < most && !slices.Contains(b.Warnings, message) {
		b.Warnings = append(b.Warnings, message)
	}
}

// addCone appends a cone, merging it with a like neighbour where that is possible.
func (b *builder) addCone(cone conic.Cone) {
	if cone.Dim() == 0 {
		return
	}
	if last := len(b.cones) - 1; last >= 0 {
		switch previous := b.cones[last].(type) {
		case conic.Zero:
			if next, ok := cone.(conic.Zero); ok {
				b.cones[last] = previous + next
				return
			}
		case conic.Nonnegative:
			if next, ok := cone.(conic.Nonnegative); ok {
				b.cones[last] = previous + next
				return
			}
		}
	}
	b.cones = append(b.cones, cone)
}

// addRow appends a row of g = Ax − b, and returns its index.
func (b *builder) addRow(from link, rightHandSide float64) int {
	b.links, b.b = append(b.links, from), append(b.b, rightHandSide)
	return len(b.b) - 1
}

// addMatrixRows appends the rows for which a symmetric matrix M of the file is
// semidefinite, and returns the first. They become the next rows of the file, and
// the caller fills them with −M.
func (b *builder) addMatrixRows(cone conic.Semidefinite) int {
	first := len(b.b)
	for i := range int(cone) {
		for j := range i + 1 {
			_, factor := cone.Index(i, j)
			b.addRow(link{b.fileRows, -1 / factor}, 0)
			b.fileRows++
		}
	}
	b.addCone(cone)
	return first
}

func (b *builder) build() (*Model, error) {
	n := len(b.c)
	a, err := sparse.New(len(b.b), n, b.a)
	if err != nil {
		return nil, err
	}
	sign := b.sign()
	floats.Scale(sign, b.c)
	problem := &conic.Problem{F: conic.Linear{C: b.c, Constant: sign * b.constant}, P: b.box, G: conic.Affine{A: a, B: b.b}, K: b.cones}
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	for k := range b.q {
		b.q[k].Value *= sign
	}
	q, err := sparse.New(n, n, b.q)
	if err != nil {
		return nil, err
	}
	if q.Nonzeros() > 0 {
		problem.F = conic.Quadratic{Q: q, C: b.c, Constant: sign * b.constant}
		if problem.Validate() != nil {
			return nil, unsupported("a nonconvex problem: Q must be positive semidefinite to minimise, and negative semidefinite to maximise")
		}
	}
	model := b.Model
	model.Problem = problem
	return &model, nil
}
