package conic_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

// member tests membership from each cone's definition, not by its projection.
func member(k conic.Cone, v []float64, dual bool) bool {
	const slack = 1e-9
	switch k := k.(type) {
	case conic.Zero:
		return dual || floats.Norm(v, 2) < slack
	case conic.Nonnegative:
		return slices.Min(v) > -slack
	case conic.SecondOrder:
		return v[0]+slack > floats.Norm(v[1:], 2)
	case conic.RotatedSecondOrder:
		return min(v[0], v[1]) > -slack && 2*v[0]*v[1]+slack > floats.Dot(v[2:], v[2:])
	case conic.Semidefinite:
		dense := mat.NewSymDense(int(k), nil)
		for i := range int(k) {
			for j := range i + 1 {
				position, factor := k.Index(i, j)
				dense.SetSym(i, j, v[position]/factor)
			}
			dense.SetSym(i, i, dense.At(i, i)+slack)
		}
		return new(mat.Cholesky).Factorize(dense)
	}
	for from, block := range conic.Blocks(k) {
		if !member(block, v[from:from+block.Dim()], dual) {
			return false
		}
	}
	return true
}

var cones = []conic.Cone{
	conic.Zero(3), conic.Nonnegative(5), conic.SecondOrder(1), conic.SecondOrder(4),
	conic.RotatedSecondOrder(2), conic.RotatedSecondOrder(4), conic.Semidefinite(1), conic.Semidefinite(5),
	conic.Product{conic.Zero(1), conic.Product{conic.SecondOrder(3), conic.Semidefinite(2)}, conic.Nonnegative(2)},
}

func projected(k conic.Cone, v []float64) []float64 {
	v = slices.Clone(v)
	k.ProjectDual(v)
	return v
}

func minus(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

func TestProjectionsSatisfyMoreauAndAreNonexpansive(t *testing.T) {
	for _, k := range cones {
		r := random.New(1)
		for range 200 {
			v, w := r.Normals(k.Dim()), r.Normals(k.Dim())
			p := projected(k, v)
			if rest := minus(p, v); !member(k, p, true) || !member(k, rest, false) || math.Abs(floats.Dot(p, rest)) > 1e-10 {
				t.Fatalf("%#v: %v does not split into K* and −K at %v", k, v, p)
			}
			if floats.Distance(p, projected(k, w), 2) > floats.Distance(v, w, 2)+1e-12 {
				t.Fatalf("%#v expands %v and %v", k, v, w)
			}
		}
	}
}

// dist(g, N(λ)) is the speed at which Π(λ + tg) leaves λ.
func TestNormalDistanceIsTheProjectionsDerivative(t *testing.T) {
	for _, k := range cones {
		t.Run(fmt.Sprintf("%T", k), func(t *testing.T) {
			r := random.New(2)
			for range 200 {
				const step = 1e-8
				lambda, g := projected(k, r.Normals(k.Dim())), r.Normals(k.Dim())
				moved := projected(k, floats.AddScaledTo(make([]float64, len(g)), lambda, step, g))
				if got, want := k.NormalDistance(g, lambda), floats.Distance(moved, lambda, 2)/step; math.Abs(got-want) > 1e-4 {
					t.Fatalf("λ = %v, g = %v: got %v, want %v", lambda, g, got, want)
				}
				if !member(k, g, true) && !math.IsInf(k.NormalDistance(lambda, g), 1) {
					t.Fatalf("%v is outside K* but has a finite distance", g)
				}
			}
		})
	}
}
