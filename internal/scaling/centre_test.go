package scaling_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/scaling"
	"ialbench/internal/testkit"
)

// Each problem is planted at a pair near an edge of its cone. In the centred problem, that
// pair must still be optimal, and have entries of like size.
func TestCentringKeepsASolutionAndBringsItToTheMiddle(t *testing.T) {
	const rho = -5.0
	e, alpha := math.Exp(rho), []float64{0.25, 0.75}
	type vector = []float64
	exponential, power := [2]vector{{e, 1, rho}, {1 / e, rho - 1, -1}}, [2]vector{{e, math.Cbrt(1 / e), 1}, {0.25 / e, 0.75 * math.Cbrt(e), -1}}
	for _, c := range []struct {
		k             conic.Cone
		slack, lambda vector
	}{
		{conic.Exponential{}, exponential[0], exponential[1]},
		{conic.DualExponential{}, exponential[1], exponential[0]},
		{conic.Power{Alpha: alpha, Tail: 1}, power[0], power[1]},
		{conic.DualPower{Alpha: alpha, Tail: 1}, power[1], power[0]},
		{conic.RotatedSecondOrder(3), vector{e, 1 / e, math.Sqrt2}, vector{1 / e, e, -math.Sqrt2}},
	} {
		r := random.New(1)
		a, x := testkit.Matrix(t, r.Normals(2), r.Normals(2), r.Normals(2)), r.Normals(2)
		b, costs := slices.Clone(c.slack), make(vector, 2)
		a.AddMul(b, x)
		a.AddMulTrans(costs, c.lambda)
		floats.Scale(-1, costs)
		p := &conic.Problem{F: conic.Linear{C: costs}, P: conic.UniformBox(2, -9, 9), G: conic.Affine{A: a, B: b}, K: c.k}

		scaled := scaling.Rescale(t.Context(), p)
		for range 5 {
			scaled, _ = scaled.Centre(t.Context(), x, c.lambda)
		}
		innerX, innerLambda := scaled.Enter(x, c.lambda)
		residuals, err := scaled.Problem.Residuals(innerX, innerLambda, conic.Absolute)
		if testkit.Check(t, err); !residuals.Within(1e-8) || math.Abs(residuals.Objective-floats.Dot(costs, x)) > 1e-9 {
			t.Errorf("%T: the solution has the residuals %+v", c.k, residuals)
		}
		if share := innerLambda[0] / floats.Norm(innerLambda, 2); share < 0.3 || share > 0.8 {
			t.Errorf("%T: λ is %v", c.k, innerLambda)
		}
		backX, backLambda := make(vector, 2), make(vector, 3)
		if scaled.Leave(backX, backLambda, innerX, innerLambda); !floats.EqualApprox(backX, x, 1e-13) || !floats.EqualApprox(backLambda, c.lambda, 1e-13) {
			t.Errorf("%T: the pair comes back as %v and %v", c.k, backX, backLambda)
		}
	}
}
