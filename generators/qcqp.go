package generators

import (
	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/sparse"
)

// QCQP is min ⟨c, x⟩ subject to ½⟨x, Qᵢx⟩ + ⟨aᵢ, x⟩ ≤ bᵢ over [−1, 1]ⁿ, with a planted
// optimum at which every other constraint is active.
type QCQP struct {
	N       int     `param:"n" default:"50" range:"[1,1e8]" doc:"variables"`
	M       int     `param:"m" default:"5" range:"[1,1e8]" doc:"quadratic constraints"`
	Density float64 `param:"density" default:"0.2" range:"(0,1]" doc:"density of the linear terms"`
}

func (f *QCQP) count() float64 {
	return matrixSize(f.M, f.N, f.Density) + float64(float64(f.M)*hessianSize(f.N))
}

// Size implements [Family].
func (f QCQP) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f QCQP) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	a, err := unitRows(r, f.M, f.N, f.Density)
	if err != nil {
		return Instance{}, err
	}
	x, c := boxPoint(r, f.N)
	slack, lambda := complementary(r, f.M)
	addMulTrans(c, -1, a, lambda)
	g := conic.QuadraticConstraint{Q: make([]*sparse.Matrix, f.M), A: a, B: through(a, x, slack).B}
	for i := range g.Q {
		if g.Q[i], err = hessian(r, f.N); err != nil {
			return Instance{}, err
		}
		image := make([]float64, f.N)
		addMul(image, 0.5, g.Q[i], x)
		g.B[i] += dot(image, x)
		addMul(c, -lambda[i], g.Q[i], x)
	}
	problem := &conic.Problem{F: conic.Linear{C: c}, P: conic.UniformBox(f.N, -1, 1), G: g, K: conic.Nonnegative(f.M)}
	return Instance{Problem: problem, X: x, Lambda: lambda}, nil
}
