package fast

import (
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// secants is the memory of the limited-memory BFGS method. Its steps need no exact line
// search, which halves the projections, and they follow a curvature that keeps changing.
type secants struct {
	pairs []secant // the oldest first
	known int
	zero  []float64
	// lasting is whether the secants carry over from one subproblem to the next.
	lasting bool
}

// A secant is a step s in the free variables, and the change y of the gradient.
type secant struct {
	s, y       []float64
	sy, weight float64 // ⟨s, y⟩, and working memory of the two-loop recursion
}

// newSecants returns nil unless K has a semidefinite, exponential or power block. With cheaper
// projections, the memory costs more than it saves.
func newSecants(k conic.Cone, n int) (m *secants) {
	const length, longest, cached = 30, 100, 1 << 16 // a longer memory pays while it stays in the cache
	for _, block := range conic.Blocks(k) {
		if _, semidefinite := block.(conic.Semidefinite); semidefinite {
			return &secants{pairs: make([]secant, length), zero: make([]float64, n)}
		}
		if m == nil && isNonsymmetric(block) {
			m = &secants{pairs: make([]secant, min(max(cached/n, length), longest)), zero: make([]float64, n), lasting: true}
		}
	}
	return m
}

func (m *secants) nextSubproblem() {
	if m != nil && !m.lasting {
		m.known = 0
	}
}

// learn keeps the step between two points, in place of the oldest. The proximal term has
// the curvature mu.
func (m *secants) learn(face *kernel.Face, from, to *evaluation, mu float64) {
	if m.known == len(m.pairs) {
		oldest := m.pairs[0]
		m.known = copy(m.pairs, m.pairs[1:])
		m.pairs[m.known] = oldest
	}
	pair := &m.pairs[m.known]
	if pair.s == nil {
		pair.s, pair.y = make([]float64, len(to.x)), make([]float64, len(to.x))
	}
	for j, x := range to.x {
		pair.s[j], pair.y[j] = 0, 0
		if face.Lower[j] < x && x < face.Upper[j] {
			pair.s[j] = x - from.x[j]
			pair.y[j] = to.gradient[j] - from.gradient[j] + float64(mu*pair.s[j])
		}
	}
	if pair.sy = kernel.Dot(pair.s, pair.y); pair.sy > 0 {
		m.known++
	}
}

// direction is [kernel.Face.Direction] for the quasi-Newton step. Its slope is zero while
// no secant is known.
func (m *secants) direction(face *kernel.Face, p, e []float64, release bool) (slope, squared float64) {
	if m.known == 0 {
		return 0, 0
	}
	pairs := m.pairs[:m.known]
	kernel.Store(p, kernel.Only(e).Scaled(-1))
	for i := len(pairs) - 1; i >= 0; i-- {
		pairs[i].weight = kernel.Dot(pairs[i].s, p) / pairs[i].sy
		kernel.AddScaled(p, -pairs[i].weight, pairs[i].y)
	}
	newest, yy := pairs[len(pairs)-1], 0.0
	for j, y := range newest.y {
		yy += float64(y * y * face.Inverse[j])
	}
	kernel.ScaledStep(p, m.zero, newest.sy/yy, face.Inverse, p)
	for _, pair := range pairs {
		kernel.AddScaled(p, pair.weight-kernel.Dot(pair.y, p)/pair.sy, pair.s)
	}
	// With a preconditioner of zero, Direction only keeps p off the bounds.
	bounds := kernel.Face{X: face.X, Lower: face.Lower, Upper: face.Upper, Inverse: m.zero}
	return bounds.Direction(p, 1, e, release)
}
