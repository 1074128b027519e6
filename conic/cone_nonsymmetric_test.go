package conic_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

func power(tail int, alpha ...float64) conic.Power { return conic.Power{Alpha: alpha, Tail: tail} }

// dualPairs are cones and their duals.
var dualPairs = func() (pairs [][2]conic.Cone) {
	pairs = append(pairs, [2]conic.Cone{conic.Exponential{}, conic.DualExponential{}})
	for _, k := range []conic.Power{power(1, 0.3, 0.7), power(1, 0.001, 0.999), power(2, 0.2, 0.5, 0.3), power(2, 1), power(0, 0.5, 0.5)} {
		pairs = append(pairs, [2]conic.Cone{k, conic.DualPower(k)})
	}
	for _, pair := range slices.Clone(pairs) {
		pairs = append(pairs, [2]conic.Cone{pair[1], pair[0]})
	}
	return pairs
}()

// nearMember tests by the cone's definition whether v is in it after a move of about slack.
func nearMember(k conic.Cone, v []float64, slack float64) bool {
	geometric := func(k conic.Power, dual bool) bool {
		mean := 1.0
		for i, alpha := range k.Alpha {
			entry := v[i] + slack
			if dual {
				entry /= alpha
			}
			mean *= math.Pow(entry, alpha)
		}
		return slices.Min(v[:len(k.Alpha)]) >= 0 && mean+slack >= floats.Norm(v[len(k.Alpha):], 2)
	}
	switch k := k.(type) {
	case conic.Exponential:
		a, b, c := v[0]+2*slack, v[1]+slack, v[2]-2*slack
		return min(v[0], v[1]) >= 0 && c <= b*math.Log(a/b)
	case conic.DualExponential:
		return nearMember(conic.Exponential{}, []float64{v[0], -v[2], v[2] - v[1]}, slack)
	case conic.Power:
		return geometric(k, false)
	case conic.DualPower:
		return geometric(conic.Power(k), true)
	}
	return false
}

// graded draws a vector whose entries span the given orders of magnitude; some are zero.
func graded(r random.Source, n int, orders float64) []float64 {
	v := r.Normals(n)
	for i := range v {
		if v[i] *= math.Pow(10, r.Uniform(-orders/2, orders/2)); r.Index(12) == 0 {
			v[i] = 0
		}
	}
	return v
}

func scaled(t float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), t, v) }

// Two orthogonal members of K* and −K that add up to v are its projections.
func TestNonsymmetricProjectionsSatisfyMoreauAtEveryScale(t *testing.T) {
	for _, pair := range dualPairs {
		k, dual := pair[0], pair[1]
		r := random.New(4)
		for trial := range 2000 {
			v := graded(r, k.Dim(), []float64{0, 4, 12, 24, 200}[trial%5])
			if trial%3 == 0 { // close to a boundary
				v = minus(scaled(float64(1-2*r.Index(2)), projected(pair[r.Index(2)], v)), scaled(1e-9*floats.Norm(v, 2), graded(r, k.Dim(), 12)))
			}
			p, q := projected(k, v), projected(dual, scaled(-1, v))
			size := floats.Norm(v, 2)
			if size == 0 {
				continue
			}
			v, p, q = scaled(1/size, v), scaled(1/size, p), scaled(1/size, q)
			const slack = 1e-13
			if !nearMember(dual, p, slack) || !nearMember(k, q, slack) || !(floats.Distance(minus(p, q), v, 2) <= slack) || math.Abs(floats.Dot(p, q)) > slack {
				t.Fatalf("%#v: %v does not split into %v and minus %v", k, v, p, q)
			}
			if distance := k.NormalDistance(scaled(-1, q), p); !(distance <= 1e-10) {
				t.Fatalf("%#v: minus %v is normal at %v, but its distance is %v", k, q, p, distance)
			}
		}
	}
}

func TestNonsymmetricNormalDistanceIsTheProjectionsDerivative(t *testing.T) {
	for _, pair := range dualPairs {
		k, r := pair[0], random.New(5)
		for range 300 {
			const step = 1e-9
			lambda, g := projected(k, r.Normals(k.Dim())), r.Normals(k.Dim())
			if slices.ContainsFunc(lambda, func(v float64) bool { return math.Abs(v) < 1e-3 }) && floats.Norm(lambda, 2) > 0 {
				continue // by an edge the quotient converges too slowly
			}
			want := floats.Distance(projected(k, minus(lambda, scaled(-step, g))), lambda, 2) / step
			for _, scale := range []float64{1e-6, 1, 1e6} {
				if got := k.NormalDistance(g, scaled(scale, lambda)); !(math.Abs(got-want) <= 1e-4) {
					t.Fatalf("%#v, λ = %v, g = %v: got %v, want %v", k, lambda, g, got, want)
				}
			}
			if !nearMember(pair[1], g, 1e-6) && !math.IsInf(k.NormalDistance(lambda, g), 1) {
				t.Fatalf("%#v: %v is outside K* but has a finite distance", k, g)
			}
		}
	}
}

func TestNormalConesAtEdges(t *testing.T) {
	for _, c := range []struct {
		k         conic.Cone
		g, lambda []float64
		want      float64
	}{
		{conic.Exponential{}, []float64{-2, 3, 5}, []float64{0, 1, 0}, 3},
		{conic.Exponential{}, []float64{4, 3, 5}, []float64{1, 1, 0}, 5},
		{conic.DualExponential{}, []float64{-2, -3, 5}, []float64{0, 0, -1}, 5},
		{power(1, 0.5, 0.5), []float64{3, -7, 0}, []float64{1, 0, 0}, 3},
	} {
		if got := c.k.NormalDistance(c.g, c.lambda); !(math.Abs(got-c.want) <= 1e-9) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestNonsymmetricProjectionsPassNaNOnAndDoNotAllocate(t *testing.T) {
	for _, pair := range dualPairs {
		k := pair[0]
		v := make([]float64, k.Dim())
		for _, bad := range []float64{math.NaN(), math.Inf(1)} {
			clear(v)
			v[1] = bad
			if k.ProjectDual(v); !floats.HasNaN(v) {
				t.Errorf("%#v made %v of %v", k, v, bad)
			}
		}
		if allocations := testing.AllocsPerRun(5, func() { copy(v, []float64{-1, 0.5, 2, 1, 1}); k.ProjectDual(v) }); allocations > 0 {
			t.Errorf("%#v allocates", k)
		}
	}
}

func TestBadPowerConesAreRefused(t *testing.T) {
	for want, k := range map[string]conic.Cone{"add up to 2": power(1, 2), "positive": conic.DualPower(power(1, 0, 1)), "tail of -1": power(-1, 0.5, 0.5)} {
		p := line(t, 1, 1, 1, 1)
		p.K = k
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
