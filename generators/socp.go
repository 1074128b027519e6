package generators

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

// SOCP is min ⟨c, x⟩ subject to b − Ax in a product of second-order cones, over
// [−1, 1]ⁿ, with a planted optimum. There the slack is on the boundary of two cones
// in three, and inside the third.
type SOCP struct {
	N        int     `param:"n" default:"100" range:"[1,1e8]" doc:"variables"`
	Cones    int     `param:"cones" default:"30" range:"[1,1e6]" doc:"second-order cones"`
	ConeSize int     `param:"cone_size" default:"5" range:"[2,1e6]" doc:"dimension of each cone"`
	Density  float64 `param:"density" default:"0.1" range:"(0,1]" doc:"density of A"`
}

func (f *SOCP) count() float64 { return matrixSize(f.Cones*f.ConeSize, f.N, f.Density) }

// Size implements [Family].
func (f SOCP) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f SOCP) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	var cone conic.Product
	var slack, lambda []float64
	for i := range f.Cones {
		tail := r.Normals(f.ConeSize - 1)
		norm := math.Sqrt(dot(tail, tail))
		head, weight := norm, r.Uniform(0.1, 1)/norm
		if i%3 == 2 {
			head, weight = norm+1, 0
		}
		cone = append(cone, conic.SecondOrder(f.ConeSize))
		slack, lambda = append(append(slack, head), tail...), append(lambda, weight*norm)
		for _, v := range tail {
			lambda = append(lambda, -weight*v)
		}
	}
	return plantLinear(r, f.N, f.Density, cone, slack, lambda)
}
