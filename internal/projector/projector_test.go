package projector_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/random"
	"ialbench/internal/projector"
)

func TestItFollowsTheConeAlongAWalk(t *testing.T) {
	power := conic.Power{Alpha: []float64{0.2, 0.5, 0.3}, Tail: 2}
	k := conic.Product{
		conic.Zero(2), conic.Exponential{}, conic.Product{conic.DualExponential{}, conic.Nonnegative(2), power},
		conic.SecondOrder(3), conic.DualPower(power),
	}
	p, r := projector.New(k), random.New(1)
	v := r.Normals(k.Dim())
	for step := range 2000 {
		kernel.Store(v, kernel.Mix{A: 0.99, X: v, B: []float64{1e-7, 1e-3, 0.1, 1}[step%4], Y: r.Normals(len(v))})
		got, want := slices.Clone(v), slices.Clone(v)
		p.ProjectDual(got)
		if k.ProjectDual(want); !(floats.Distance(got, want, 2) <= 1e-14*floats.Norm(v, 2)) {
			t.Fatalf("step %d: got %v, want %v", step, got, want)
		}
	}
}
