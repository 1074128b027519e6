package generators

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/portable"
	"ialbench/internal/numeric/random"
)

// ExpPower is min ⟨c, x⟩ subject to b − Ax in a product of exponential and power cones
// of three dimensions, over [−1, 1]ⁿ, with a planted optimum. There the slack is on the
// boundary of two cones in three, and inside the third.
type ExpPower struct {
	N       int     `param:"n" default:"100" range:"[1,1e8]" doc:"variables"`
	Cones   int     `param:"cones" default:"48" range:"[1,1e7]" doc:"cones"`
	Kind    string  `param:"kind" choices:"mixed,exponential,power" doc:"mixed takes both kinds and their duals in turn"`
	Density float64 `param:"density" default:"0.1" range:"(0,1]" doc:"density of A"`
}

func (f *ExpPower) count() float64 { return matrixSize(3*f.Cones, f.N, f.Density) }

// Size implements [Family].
func (f ExpPower) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f ExpPower) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	var cones conic.Product
	var slack, lambda []float64
	for i := range f.Cones {
		draw := exponentialRays
		if f.Kind == "power" || f.Kind == "mixed" && i%2 == 1 {
			draw = powerRays
		}
		own, other := draw(r)
		if f.Kind == "mixed" && i%4 >= 2 {
			own, other = other, own
		}
		s, y := own.point(r.Uniform(0.5, 2)), other.point(r.Uniform(0.1, 1))
		if i%3 == 2 {
			s[0]++
			clear(y)
		}
		cones, slack, lambda = append(cones, own.cone), append(slack, s...), append(lambda, y...)
	}
	return plantLinear(r, f.N, f.Density, cones, slack, lambda)
}

// A boundaryRay is a direction on the boundary of a cone.
type boundaryRay struct {
	cone      conic.Cone
	direction []float64
}

func (b boundaryRay) point(length float64) []float64 {
	t := length / math.Sqrt(dot(b.direction, b.direction))
	return []float64{float64(t * b.direction[0]), t * b.direction[1], t * b.direction[2]}
}

// exponentialRays draws orthogonal rays of the exponential cone and its dual.
func exponentialRays(r random.Source) (primal, dual boundaryRay) {
	rho := r.Uniform(-2, 2)
	return boundaryRay{conic.Exponential{}, []float64{portable.Exp(rho), 1, rho}},
		boundaryRay{conic.DualExponential{}, []float64{portable.Exp(-rho), rho - 1, -1}}
}

// powerRays draws a power cone, and orthogonal rays of it and its dual.
func powerRays(r random.Source) (primal, dual boundaryRay) {
	alpha, t, sign := r.Uniform(0.1, 0.9), r.Uniform(-2, 2), float64(1-2*r.Index(2))
	cone := conic.Power{Alpha: []float64{alpha, 1 - alpha}, Tail: 1}
	x, y := portable.Exp(float64((1-alpha)*t)), portable.Exp(float64(-alpha*t)) // x^α·y^(1−α) = 1
	return boundaryRay{cone, []float64{x, y, sign}}, boundaryRay{conic.DualPower(cone), []float64{alpha / x, (1 - alpha) / y, -sign}}
}
