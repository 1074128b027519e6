package generators

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/sparse"
)

// Completion fits a nonnegative m×n matrix to the observed entries Ω of a noisy one M:
//
//	min ½ Σ_Ω (Xᵢⱼ − Mᵢⱼ)²  subject to  X ≥ 0,  ‖X‖_* ≤ shrinkage·Σₖ ‖uₖ‖‖vₖ‖,
//
// where M is Σₖ uₖvₖᵀ and noise, and x holds X row by row. About half of each factor is zero, so
// X ≥ 0 binds. rank counts the singular values above 1/1000 of the largest, and held_out_error
// is ‖X − M‖/‖M‖ over the other entries.
type Completion struct {
	M         int     `param:"m" default:"15" range:"[1,1e4]" doc:"rows"`
	N         int     `param:"n" default:"15" range:"[1,1e4]" doc:"columns"`
	Factors   int     `param:"factors" default:"2" range:"[1,1e4]" doc:"rank before the noise"`
	Observed  float64 `param:"observed" default:"0.6" range:"(0,1]" doc:"share of the entries that is observed"`
	Noise     float64 `param:"noise" default:"0.05" range:"[0,inf)" doc:"its standard deviation; the factors' entries are of order 1"`
	Shrinkage float64 `param:"shrinkage" default:"0.9" range:"(0,inf)" doc:"the ball's radius, over a bound on the nuclear norm before the noise"`
}

func (f *Completion) count() float64 {
	return float64(12*float64(f.M)*float64(f.N)) + float64(f.Factors*(f.M+f.N))
}

// Size implements [Family].
func (f Completion) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f Completion) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r, size := random.New(seed), f.M*f.N
	matrix, bound := make([]float64, size), 0.0
	for range f.Factors {
		u, v := sparseFactor(r, f.M), sparseFactor(r, f.N)
		bound += math.Sqrt(dot(u, u) * dot(v, v))
		for k := range matrix {
			matrix[k] += float64(u[k/f.N] * v[k%f.N])
		}
	}
	negation := make([]sparse.Entry, size)
	for k := range matrix {
		matrix[k] += float64(f.Noise * r.Normal())
		negation[k] = sparse.Entry{Row: k, Column: k, Value: -1}
	}
	observed, held := holdOut(r, upTo(size), 1-f.Observed, 1)
	mask, c := make([]sparse.Entry, len(observed)), make([]float64, size)
	for i, k := range observed {
		mask[i], c[k] = sparse.Entry{Row: k, Column: k, Value: 1}, -matrix[k]
	}
	q, qErr := sparse.New(size, size, mask)
	a, aErr := sparse.New(size, size, negation)
	return Instance{
		Problem: &conic.Problem{
			F: conic.Quadratic{Q: q, C: c, Constant: dot(c, c) / 2}, P: conic.NuclearBall{Rows: f.M, Columns: f.N, Radius: f.Shrinkage * bound},
			G: conic.Affine{A: a, B: make([]float64, size)}, K: conic.Nonnegative(size),
		},
		Measures: []Measure{
			ofX("rank", "Rank", f.rank),
			ofX("held_out_error", "Held-out error", func(x []float64) float64 { return relativeError(x, matrix, held) }),
		},
	}, errors.Join(qErr, aErr)
}

// sparseFactor draws entries from [0.5, 1.5), and makes each but one zero with probability ½.
func sparseFactor(r random.Source, n int) []float64 {
	factor, kept := r.Uniforms(n, 0.5, 1.5), r.Index(n)
	for i := range factor {
		if r.Index(2) == 0 && i != kept {
			factor[i] = 0
		}
	}
	return factor
}

func (f Completion) rank(x []float64) float64 {
	var svd mat.SVD
	if !(dot(x, x) < math.Inf(1)) || !svd.Factorize(mat.NewDense(f.M, f.N, x), mat.SVDNone) {
		return math.NaN()
	}
	values := svd.Values(nil)
	return float64(floats.Count(func(sigma float64) bool { return sigma > values[0]/1000 }, values))
}

func relativeError(x, truth []float64, entries []int) float64 {
	var misfit, size float64
	for _, k := range entries {
		misfit += float64((x[k] - truth[k]) * (x[k] - truth[k]))
		size += float64(truth[k] * truth[k])
	}
	return math.Sqrt(misfit / size)
}
