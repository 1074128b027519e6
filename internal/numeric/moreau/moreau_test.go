package moreau

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/random"
)

type splitter interface {
	Split(v, rest []float64, guess float64) float64
}

var cones = []splitter{
	Exponential{}, Exponential{Dual: true},
	Power{Alpha: []float64{0.3, 0.7}}, Power{Alpha: []float64{0.3, 0.7}, Dual: true}, Power{Alpha: []float64{0.001, 0.999}}, Power{Alpha: []float64{1}},
}

// Package conic checks the projections without a guess against the cones' definitions.
func TestAnyGuessGivesTheSameProjection(t *testing.T) {
	for _, k := range cones {
		r := random.New(1)
		for trial := range 2500 {
			v, orders := r.Normals(3), []float64{0, 2, 6, 12, 100}[trial%5]
			for i := range v {
				v[i] *= math.Pow(10, r.Uniform(-orders, orders))
			}
			if trial%3 == 0 { // close to the boundary, on either side
				k.Split(v, nil, NoGuess)
				floats.AddScaled(v, 1e-9*floats.Norm(v, 2), r.Normals(3))
			}
			want, wantRest := slices.Clone(v), make([]float64, 3)
			root := k.Split(want, wantRest, NoGuess)
			near := k.Split(floats.AddScaledTo(make([]float64, 3), v, 1e-7*floats.Norm(v, 2), r.Normals(3)), nil, NoGuess)
			for _, guess := range []float64{root, root + 1.9e-6, root - 1e-2, root + 0.4, near, r.Uniform(-3, 3), r.Uniform(-800, 800)} {
				got, rest := slices.Clone(v), make([]float64, 3)
				k.Split(got, rest, guess)
				if off := max(floats.Distance(got, want, 2), floats.Distance(rest, wantRest, 2)); !(off <= 1e-14*floats.Norm(v, 2)) {
					t.Fatalf("%+v: %v gives %v from the guess %v, and %v at the root %v", k, v, got, guess, want, root)
				}
			}
		}
	}
}

// A wrong second derivative would only slow the iteration, and cost its last step some digits.
func TestTheEquationsHaveTheirDerivatives(t *testing.T) {
	r := random.New(2)
	for range 100 {
		v, at := r.Normals(3), r.Uniform(-5, 5)
		for name, f := range map[string]func(float64) (value, slope, bend float64){
			"exponential": func(rho float64) (float64, float64, float64) {
				return triple{v[0], v[1], v[2]}.equation(rho, math.Exp(-math.Abs(rho)))
			},
			"power": func(t float64) (float64, float64, float64) {
				kept, lost := sharesAt(t)
				return Power{Alpha: []float64{0.3, 0.7}}.equation(v[:2], math.Abs(v[2]), kept, lost)
			},
		} {
			const h = 1e-5
			_, slope, bend := f(at)
			below, slopeBelow, _ := f(at - h)
			above, slopeAbove, _ := f(at + h)
			if math.Abs((above-below)/(2*h)-slope) > 1e-7 || math.Abs((slopeAbove-slopeBelow)/(4*h)-bend) > 1e-7 {
				t.Fatalf("%s: the derivatives of %v at %v are wrong", name, v, at)
			}
		}
	}
}

func TestABatchHasTheBitsOfSingleProjections(t *testing.T) {
	const blocks = 2*batchSize + 7
	var batched DualExponentials
	for i := range blocks {
		batched.Add(4 * i)
	}
	r, roots := random.New(3), slices.Repeat([]float64{NoGuess}, blocks)
	v := r.Normals(4 * blocks)
	for i := range v {
		v[i] *= math.Pow(10, r.Uniform(-1, 1)*[]float64{0, 1, 3, 60}[i/4%4])
	}
	for step := range 100 {
		for i := range v {
			v[i] *= 1 + []float64{0, 1e-6, 1e-3, 0.1, 2}[step%5]*r.Uniform(-1, 1)
		}
		got, want := slices.Clone(v), slices.Clone(v)
		batched.Project(got)
		for i := range roots {
			roots[i] = Exponential{Dual: true}.Split(want[4*i:], nil, roots[i])
		}
		for i := range got {
			if math.Float64bits(got[i]) != math.Float64bits(want[i]) {
				t.Fatalf("step %d, entry %d: got %v, want %v", step, i, got[i], want[i])
			}
		}
	}
}
