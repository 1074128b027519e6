package formats

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/sparse"
)

// A builder collects a problem with affine constraints, in the file's own sense.
type builder struct {
	Model
	options Options
	// senseOpen is set if the file does not say whether to minimise.
	senseOpen bool

	c        []float64
	constant float64
	q, a     []sparse.Entry
	rowQ     map[int]*sparse.Matrix // by row of g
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

// settleSense lets the user's sense overrule the file's.
func (b *builder) settleSense() {
	if !b.options.givesSense() {
		return
	}
	maximize := b.options.Sense == "max"
	if maximize != b.Maximize && !b.senseOpen {
		b.warn("sense=" + b.options.Sense + " overrules the file's own sense")
	}
	b.Maximize = maximize
}

func (b *builder) constraint() (conic.Constraint, error) {
	a, err := sparse.New(len(b.b), len(b.c), b.a)
	if len(b.rowQ) == 0 {
		return conic.Affine{A: a, B: b.b}, err
	}
	g := conic.QuadraticConstraint{Q: make([]*sparse.Matrix, len(b.b)), A: a, B: b.b}
	for i, q := range b.rowQ {
		g.Q[i] = q
	}
	return g, err
}

func (b *builder) build() (*Model, error) {
	g, err := b.constraint()
	if err != nil {
		return nil, err
	}
	b.settleSense()
	sign := b.sign()
	floats.Scale(sign, b.c)
	problem := &conic.Problem{F: conic.Linear{C: b.c, Constant: sign * b.constant}, P: b.box, G: g, K: b.cones}
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	q, err := scaledSquare(len(b.c), b.q, sign)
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
