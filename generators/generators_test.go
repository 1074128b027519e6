package generators_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
	"ialbench/sparse"
)

// fingerprint hashes every number of an instance; %v prints them exactly.
func fingerprint(instance generators.Instance) string {
	hash, p := sha256.New(), instance.Problem
	var matrices []*sparse.Matrix
	switch f := p.F.(type) {
	case conic.Linear:
		fmt.Fprint(hash, f.C)
	case conic.Quadratic:
		fmt.Fprint(hash, f.C)
		matrices = append(matrices, f.Q)
	case conic.Logistic:
		fmt.Fprint(hash, f.Labels)
		matrices = append(matrices, f.Features)
	}
	switch g := p.G.(type) {
	case conic.Affine:
		fmt.Fprint(hash, g.B)
		matrices = append(matrices, g.A)
	case conic.QuadraticConstraint:
		fmt.Fprint(hash, g.B)
		matrices = append(append(matrices, g.A), g.Q...)
	case conic.LogisticConstraint:
		fmt.Fprint(hash, g.Level)
		matrices = append(matrices, g.Loss.Features)
	}
	for _, a := range matrices {
		for e := range a.All() {
			fmt.Fprint(hash, e)
		}
	}
	fmt.Fprint(hash, p.P, p.K, instance.X, instance.Lambda)
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// A seed gives the same instance in every release: these hashes never change.
func TestInstancesArePinned(t *testing.T) {
	for _, c := range []struct {
		family generators.Family
		want   string
	}{
		{generators.LP{}, "01d4e4c85b9f7c4e"},
		{generators.LP{M: 500, Density: 0.05, Scale: "rows"}, "2dbda807e77d055c"},
		{generators.LP{Scale: "spectral"}, "6ec6e39bcc532159"},
		{generators.QP{}, "0354eec8f0bf589d"},
		{generators.QCQP{}, "e23e918512e4498d"},
		{generators.SOCP{}, "48c82eed8c6638c9"},
		{generators.SDP{}, "f99c5c0db80a5e08"},
		{generators.BasisPursuit{}, "4f2d27b7d32c549e"},
		{generators.Logistic{}, "2491e92e7cb8401d"},
		{generators.NeymanPearson{TestShare: 0.2}, "a2c8408597e6e4a6"},
		{generators.NeymanPearson{TestShare: 0.2, Features: "standardised", Intercept: true}, "280d5a9543b608fa"},
		{generators.Portfolio{TestShare: 0.2}, "dfc3ec39dd876cb0"},
		{generators.Portfolio{TestShare: 0.2, RiskForm: "quadratic"}, "1f8541804040d578"},
		{generators.Transport{}, "df982a508e92ff7e"},
		{generators.Completion{Noise: 0.05}, "44830cba92624bc8"},
	} {
		if got := fingerprint(testkit.Generate(t, c.family, 1)); got != c.want {
			t.Errorf("%#v hashes to %s, want %s", c.family, got, c.want)
		}
	}
}

func TestPlantedPairsAreKKTPoints(t *testing.T) {
	for _, family := range []generators.Family{
		generators.QP{}, generators.QCQP{}, generators.SOCP{}, generators.SDP{}, generators.BasisPursuit{}, generators.Logistic{},
		generators.QP{N: 1, M: 1}, generators.QCQP{N: 1, M: 1}, generators.SOCP{N: 1, Cones: 1, ConeSize: 2},
		generators.SDP{N: 1, Order: 1}, generators.BasisPursuit{N: 1, M: 1}, generators.Logistic{N: 1, M: 1, Samples: 1},
	} {
		for seed := range uint64(10) {
			instance := testkit.Generate(t, family, seed)
			testkit.Check(t, instance.Problem.Validate())
			r, err := instance.Problem.Residuals(instance.X, instance.Lambda, conic.Absolute)
			if err != nil || !r.Within(1e-11) {
				t.Errorf("%#v, seed %d: %+v, %v", family, seed, r, err)
			}
		}
	}
}

func TestLPFollowsThePaper(t *testing.T) {
	for _, scale := range []string{"none", "rows", "spectral"} {
		p := testkit.Generate(t, generators.LP{N: 400, M: 200, Density: 0.1, Scale: scale}, 3).Problem
		a, box := p.G.(conic.Affine).A, p.P.(conic.Box)
		// Distinct positions among 8000 drawn from 80000.
		if want := 80000 * (1 - math.Exp(-0.1)); math.Abs(float64(a.Nonzeros())-want) > 100 {
			t.Errorf("%d nonzeros, want about %.0f", a.Nonzeros(), want)
		}
		if l, u := box.Lower[0], box.Upper[0]; l < -10 || l > -5 || u < 5 || u > 10 {
			t.Errorf("the box is [%v, %v]", l, u)
		}
		squared := make([]float64, 200)
		for e := range a.All() {
			squared[e.Row] += e.Value * e.Value
		}
		for name, deviation := range map[string]float64{
			"none":     math.Abs(floats.Sum(squared)/float64(a.Nonzeros()) - 1),
			"rows":     floats.Max(squared) - floats.Min(squared) + math.Abs(squared[0]-1),
			"spectral": math.Abs(a.Norm() - 1),
		} {
			if (deviation < 0.05) != (name == scale) {
				t.Errorf("scale = %s is %v away from %s", scale, deviation, name)
			}
		}
	}
}

func TestBadParametersAreRefused(t *testing.T) {
	for _, family := range []generators.Family{
		generators.LP{N: -1}, generators.LP{Density: 1.5}, generators.LP{Density: math.NaN()},
		generators.LP{Scale: "row"}, generators.LP{N: 1e7, M: 1e7},
	} {
		if _, err := family.Generate(1); err == nil {
			t.Errorf("%#v was accepted", family)
		}
	}
}
