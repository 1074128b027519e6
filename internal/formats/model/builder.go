package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/sparse"
)

// A Builder collects a problem with affine constraints, in the file's own sense.
type Builder struct {
	Model
	Options Options
	// SenseOpen is set if the file does not say whether to minimise.
	SenseOpen bool

	C        []float64
	Constant float64
	Q, A     []sparse.Entry
	rowQ     map[int]*sparse.Matrix // by row of g
	B        []float64
	Box      conic.Box
	cones    conic.Product
}

// Warn adds a warning, unless it is there already or there are many.
func (b *Builder) Warn(message string) {
	const most = 20
	if len(b.Warnings) < most && !slices.Contains(b.Warnings, message) {
		b.Warnings = append(b.Warnings, message)
	}
}

// AddCone appends a cone, merging it with a like neighbour where that is possible.
func (b *Builder) AddCone(cone conic.Cone) {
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
func (b *Builder) addRow(from link, rightHandSide float64) int {
	b.links, b.B = append(b.links, from), append(b.B, rightHandSide)
	return len(b.B) - 1
}

// AddFileRow appends a row of g that is factor times the next row of the file.
func (b *Builder) AddFileRow(factor, rightHandSide float64) int {
	b.FileRows++
	return b.addRow(link{b.FileRows - 1, factor}, rightHandSide)
}

// AddMatrixRows appends the rows for which a symmetric matrix M of the file is
// semidefinite, and returns the first. They become the next rows of the file, and
// the caller fills them with −M.
func (b *Builder) AddMatrixRows(cone conic.Semidefinite) int {
	first := len(b.B)
	for i := range int(cone) {
		for j := range i + 1 {
			_, factor := cone.Index(i, j)
			b.AddFileRow(-1/factor, 0)
		}
	}
	b.AddCone(cone)
	return first
}

// settleSense lets the user's sense overrule the file's.
func (b *Builder) settleSense() {
	if !b.Options.GivesSense() {
		return
	}
	maximize := b.Options.Sense == "max"
	if maximize != b.Maximize && !b.SenseOpen {
		b.Warn("sense=" + b.Options.Sense + " overrules the file's own sense")
	}
	b.Maximize = maximize
}

func (b *Builder) constraint() (conic.Constraint, error) {
	a, err := sparse.New(len(b.B), len(b.C), b.A)
	if len(b.rowQ) == 0 {
		return conic.Affine{A: a, B: b.B}, err
	}
	g := conic.QuadraticConstraint{Q: make([]*sparse.Matrix, len(b.B)), A: a, B: b.B}
	for i, q := range b.rowQ {
		g.Q[i] = q
	}
	return g, err
}

// Build returns the model, whose problem is a minimisation.
func (b *Builder) Build() (*Model, error) {
	g, err := b.constraint()
	if err != nil {
		return nil, err
	}
	b.settleSense()
	sign := b.sign()
	floats.Scale(sign, b.C)
	problem := &conic.Problem{F: conic.Linear{C: b.C, Constant: sign * b.Constant}, P: b.Box, G: g, K: b.cones}
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	q, err := scaledSquare(len(b.C), b.Q, sign)
	if err != nil {
		return nil, err
	}
	if q.Nonzeros() > 0 {
		problem.F = conic.Quadratic{Q: q, C: b.C, Constant: sign * b.Constant}
		if problem.Validate() != nil {
			return nil, Unsupported("a nonconvex problem: Q must be positive semidefinite to minimise, and negative semidefinite to maximise")
		}
	}
	built := b.Model
	built.Problem = problem
	return &built, nil
}
