package generators

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/sparse"
)

// BasisPursuit is min ‖x‖₁ subject to Ax = b over [−2, 2]ⁿ, with a planted sparse
// optimum. The columns of A are scaled so that a drawn λ certifies it.
type BasisPursuit struct {
	N       int     `param:"n" default:"200" range:"[1,1e8]" doc:"variables"`
	M       int     `param:"m" default:"80" range:"[1,1e8]" doc:"measurements"`
	Support int     `param:"support" default:"10" range:"[1,1e8]" doc:"most nonzero entries of the optimum"`
	Density float64 `param:"density" default:"0.2" range:"(0,1]" doc:"density of A"`
}

func (f *BasisPursuit) count() float64 { return matrixSize(f.M, f.N, f.Density) }

// Size implements [Family].
func (f BasisPursuit) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f BasisPursuit) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	drawn, err := unitRows(r, f.M, f.N, f.Density)
	if err != nil {
		return Instance{}, err
	}
	lambda, slope := r.Normals(f.M), make([]float64, f.N)
	addMulTrans(slope, 1, drawn, lambda)

	// Optimality asks for (Aᵀλ)ⱼ = −sign xⱼ on the support, and |Aᵀλ|ⱼ ≤ 1 off it.
	x, scale, support := make([]float64, f.N), make([]float64, f.N), 0
	for j, s := range slope {
		scale[j] = min(1, 0.9/math.Abs(s))
		if support < f.Support && math.Abs(s) > 0.5 {
			support++
			scale[j], x[j] = 1/math.Abs(s), math.Copysign(r.Uniform(0.5, 1.5), -s)
		}
	}
	var entries []sparse.Entry
	for e := range drawn.All() {
		e.Value *= scale[e.Column]
		entries = append(entries, e)
	}
	a, err := sparse.New(f.M, f.N, entries)
	if err != nil {
		return Instance{}, err
	}
	return Instance{Problem: &conic.Problem{
		F: conic.Linear{C: make([]float64, f.N)}, P: conic.L1{Weight: 1, Box: conic.UniformBox(f.N, -2, 2)},
		G: through(a, x, nil), K: conic.Zero(f.M),
	}, X: x, Lambda: lambda}, nil
}
