package generators

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

// SDP is min ⟨c, x⟩ subject to B − Σ xᵢAᵢ ⪰ 0 over [−1, 1]ⁿ, with a planted optimum at
// which the multiplier has about a third of the full rank and the slack the rest.
type SDP struct {
	N       int     `param:"n" default:"40" range:"[1,1e8]" doc:"variables"`
	Order   int     `param:"order" default:"12" range:"[1,2000]" doc:"order of the matrices"`
	Density float64 `param:"density" default:"0.2" range:"(0,1]" doc:"density of the matrices Aᵢ"`
}

func (f *SDP) count() float64 { return matrixSize(conic.Semidefinite(f.Order).Dim(), f.N, f.Density) }

// Size implements [Family].
func (f SDP) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f SDP) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r, cone := random.New(seed), conic.Semidefinite(f.Order)
	slack, lambda := make([]float64, cone.Dim()), make([]float64, cone.Dim())
	for k, q := range orthonormal(r, f.Order) {
		target, weight := slack, r.Uniform(0.1, 1)
		if k%3 == 0 {
			target = lambda
		}
		for i := range q {
			for j := range i + 1 {
				position, factor := cone.Index(i, j)
				target[position] += float64(weight * factor * q[i] * q[j])
			}
		}
	}
	return plantLinear(r, f.N, f.Density, cone, slack, lambda)
}

// orthonormal draws an orthonormal basis, by Gram–Schmidt done twice.
func orthonormal(r random.Source, n int) [][]float64 {
	basis := make([][]float64, n)
	for k := range basis {
		q := r.Normals(n)
		for range 2 {
			for _, earlier := range basis[:k] {
				t := dot(q, earlier)
				for i := range q {
					q[i] -= float64(t * earlier[i])
				}
			}
		}
		norm := math.Sqrt(dot(q, q))
		for i := range q {
			q[i] /= norm
		}
		basis[k] = q
	}
	return basis
}
