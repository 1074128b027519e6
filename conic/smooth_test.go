package conic_test

import (
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

func TestGradientsAndConstants(t *testing.T) {
	for _, family := range []generators.Family{generators.QP{N: 12, M: 4, Density: 0.5}, generators.QCQP{N: 12}, generators.Logistic{N: 12}, generators.NeymanPearson{N: 12, Samples: 20}} {
		p, r := testkit.Generate(t, family, 1).Problem, random.New(4)
		m, n := p.G.Dims()
		_, radius := p.P.Extent()
		c := p.G.Constants(radius)
		evaluate := func(x, lambda []float64) (g, cost, pull []float64) {
			g, cost, pull = make([]float64, m), make([]float64, n), make([]float64, n)
			p.G.Value(g, x)
			p.F.Gradient(cost, x)
			p.G.AddGradient(pull, x, lambda)
			return g, cost, pull
		}
		for range 50 {
			x, y, lambda := r.Uniforms(n, -1, 1), r.Uniforms(n, -1, 1), r.Normals(m)
			gx, costX, pullX := evaluate(x, lambda)
			gy, costY, pullY := evaluate(y, lambda)
			central := &fd.Settings{Formula: fd.Central}
			pairing := func(x []float64) float64 {
				g, _, _ := evaluate(x, lambda)
				return floats.Dot(g, lambda)
			}
			if !floats.EqualApprox(costX, fd.Gradient(nil, p.F.Value, x, central), 1e-7) ||
				!floats.EqualApprox(pullX, fd.Gradient(nil, pairing, x, central), 1e-7) {
				t.Fatalf("%T: a gradient differs from finite differences", family)
			}
			d := floats.Distance(x, y, 2)
			if floats.Distance(costX, costY, 2) > p.F.Smoothness()*d || floats.Distance(gx, gy, 2) > c.Lipschitz*d ||
				floats.Distance(pullX, pullY, 2) > c.Smoothness*d*floats.Norm(lambda, 2) || floats.Norm(gx, 2) > c.Bound {
				t.Fatalf("%T: a constant is too small", family)
			}
		}
	}
}
