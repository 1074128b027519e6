package generators

import (
	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

// QP is min ½⟨x, Qx⟩ + ⟨c, x⟩ subject to Ax = b over [−1, 1]ⁿ, with a planted optimum.
type QP struct {
	N       int     `param:"n" default:"200" range:"[1,1e8]" doc:"variables"`
	M       int     `param:"m" default:"50" range:"[1,1e8]" doc:"equality constraints"`
	Density float64 `param:"density" default:"0.1" range:"(0,1]" doc:"density of A"`
}

func (f *QP) count() float64 { return matrixSize(f.M, f.N, f.Density) + hessianSize(f.N) }

// Size implements [Family].
func (f QP) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f QP) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	instance, err := plantLinear(r, f.N, f.Density, conic.Zero(f.M), nil, r.Normals(f.M))
	if err != nil {
		return Instance{}, err
	}
	q, err := hessian(r, f.N)
	if err != nil {
		return Instance{}, err
	}
	c := make([]float64, f.N)
	instance.Problem.F.Gradient(c, instance.X)
	addMul(c, -1, q, instance.X)
	instance.Problem.F = conic.Quadratic{Q: q, C: c}
	return instance, nil
}
