package main

import (
	"math"
	"math/rand/v2"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/sparse"
)

// Lasso is min ½‖x‖² + ⟨c, x⟩ + w‖x‖₁ subject to Ax = b, over [−2, 2]ⁿ.
type Lasso struct {
	N      int     `param:"n" default:"200" range:"[1,1e7]" doc:"variables"`
	M      int     `param:"m" default:"50" range:"[1,1e7]" doc:"equality constraints"`
	Weight float64 `param:"weight" default:"0.5" range:"(0,inf)" doc:"weight w of ‖x‖₁"`
}

const entriesPerRow = 10

// Size implements [generators.Family]: about how many numbers an instance holds.
func (f Lasso) Size() (float64, error) {
	err := outer.Resolve(&f)
	return float64(entriesPerRow*f.M + 4*f.N), err
}

// Generate implements [generators.Family]. It draws the optimal pair first, and then the b
// and c that make it optimal. A family that knows no optimum leaves X and Lambda nil.
func (f Lasso) Generate(seed uint64) (generators.Instance, error) {
	if err := outer.Resolve(&f); err != nil {
		return generators.Instance{}, err
	}
	r := rand.New(rand.NewPCG(seed, 0))
	x, lambda, b, c := make([]float64, f.N), make([]float64, f.M), make([]float64, f.M), make([]float64, f.N)
	var entries, identity []sparse.Entry
	for j := range x {
		subgradient := 2*r.Float64() - 1
		if j%5 == 0 {
			x[j], subgradient = subgradient, math.Copysign(1, subgradient)
		}
		c[j], identity = -x[j]-f.Weight*subgradient, append(identity, sparse.Entry{Row: j, Column: j, Value: 1})
	}
	for i := range lambda {
		lambda[i] = r.NormFloat64()
		for range entriesPerRow {
			j, value := r.IntN(f.N), r.NormFloat64()/math.Sqrt(entriesPerRow)
			entries = append(entries, sparse.Entry{Row: i, Column: j, Value: value})
			b[i] += value * x[j]
			c[j] -= value * lambda[i]
		}
	}
	a, err := sparse.New(f.M, f.N, entries)
	if err != nil {
		return generators.Instance{}, err
	}
	q, err := sparse.New(f.N, f.N, identity)
	problem := &conic.Problem{
		F: conic.Quadratic{Q: q, C: c},
		P: conic.L1{Weight: f.Weight, Box: conic.UniformBox(f.N, -2, 2)},
		G: conic.Affine{A: a, B: b},
		K: conic.Zero(f.M),
	}
	// A measure is a column of runs.csv, and can be tabulated, drawn and tuned for.
	errors := generators.Measure{Name: "support_errors", Title: "Errors in the support", Of: func(found, _ []float64) (wrong float64) {
		for j := range x {
			if (found[j] == 0) != (x[j] == 0) {
				wrong++
			}
		}
		return wrong
	}}
	return generators.Instance{Problem: problem, X: x, Lambda: lambda, Measures: []generators.Measure{errors}}, err
}
