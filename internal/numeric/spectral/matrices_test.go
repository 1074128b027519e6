package spectral

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"ialbench/internal/numeric/random"
)

func pack(a mat.Matrix) (packed []float64) {
	n, _ := a.Dims()
	for i := range n {
		for j := range i {
			packed = append(packed, math.Sqrt2*a.At(i, j))
		}
		packed = append(packed, a.At(i, i))
	}
	return packed
}

func symmetric(n int, entry func(i, j int) float64) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			a.SetSym(i, j, entry(i, j))
		}
	}
	return a
}

func unpacked(n int, packed []float64) *mat.SymDense {
	return symmetric(n, func(i, j int) float64 {
		if i == j {
			return packedRow(packed, i)[i]
		}
		return packedRow(packed, i)[j] / math.Sqrt2
	})
}

// compose returns Q·diag(value)·Qᵀ.
func compose(q mat.Matrix, value func(c int) float64) *mat.SymDense {
	n, _ := q.Dims()
	values := make([]float64, n)
	for c := range values {
		values[c] = value(c)
	}
	var a mat.Dense
	a.Apply(func(_, c int, entry float64) float64 { return entry * values[c] }, q)
	a.Mul(mat.DenseCopyOf(&a), q.T())
	return symmetric(n, a.At)
}

// hardMatrices returns matrices of order n, by name.
func hardMatrices(n int, r random.Source) map[string]*mat.SymDense {
	var factors mat.QR
	var q mat.Dense
	factors.Factorize(mat.NewDense(n, n, r.Normals(n*n)))
	factors.QTo(&q)
	sign := func(c int) float64 { return float64(1 - 2*(c%2)) }
	share := func(c int) float64 { return float64(c) / float64(n) }
	indicator := func(holds bool) float64 { return map[bool]float64{true: 1}[holds] }
	spectra := map[string]func(c int) float64{
		"clustered":         func(c int) float64 { return float64(c%3-1) + 1e-13*r.Normal() },
		"loosely clustered": func(c int) float64 { return float64(c%5-2) + 1e-8*r.Normal() },
		"repeated":          sign,
		"low rank":          func(c int) float64 { return indicator(c < 3) * (sign(c) + share(c)) },
		"semidefinite":      func(c int) float64 { return indicator(c < n/2) * r.Uniform(1, 2) },
		"geometric":         func(c int) float64 { return sign(c) * math.Pow(1e-20, share(c)) },
		"few negative":      func(c int) float64 { return share(c) - 0.15 },
		"few positive":      func(c int) float64 { return 0.15 - share(c) },
		"one huge negative": func(c int) float64 { return r.Uniform(1, 2) - 1e12*indicator(c == 0) },
		"positive definite": func(int) float64 { return r.Uniform(1, 2) },
		"negative definite": func(int) float64 { return -r.Uniform(1, 2) },
	}
	tridiagonal := func(diagonal, off func(i int) float64) func(i, j int) float64 {
		return func(i, j int) float64 { return indicator(i == j)*diagonal(i) + indicator(i == j+1)*off(i) }
	}
	one := func(int) float64 { return 1 }
	entries := map[string]func(i, j int) float64{
		"random":      func(int, int) float64 { return r.Normal() },
		"zero":        func(int, int) float64 { return 0 },
		"ones":        func(int, int) float64 { return -1 },
		"diagonal":    func(i, j int) float64 { return indicator(i == j) * float64(i%4-1) },
		"sparse":      func(int, int) float64 { return indicator(r.Index(n) == 0) * r.Normal() },
		"arrow":       func(i, j int) float64 { return indicator(j == 0 || i == j) },
		"graded down": func(i, j int) float64 { return r.Normal() * math.Pow(1e-40, share(i+j)) },
		"graded up":   func(i, j int) float64 { return r.Normal() * math.Pow(1e12, share(i+j)) },
		"wild":        func(int, int) float64 { return r.Normal() * math.Pow(10, r.Uniform(-60, 0)) },
		"empty row": func(i, j int) float64 {
			return indicator(i != n/2 && j != n/2) * (r.Normal() + indicator(i == j)*math.Sqrt(float64(n)))
		},
		"path":      tridiagonal(func(int) float64 { return 0 }, one),
		"Wilkinson": tridiagonal(func(i int) float64 { return math.Abs(float64(i-n/2)) - 3 }, one),
		"glued": tridiagonal(func(i int) float64 { return math.Abs(float64(i%7-3)) - 1 },
			func(i int) float64 { return max(indicator(i%7 != 0), 1e-9) }),
	}
	all := map[string]*mat.SymDense{}
	for _, name := range slices.Sorted(maps.Keys(spectra)) {
		all[name] = compose(&q, spectra[name])
	}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		all[name] = symmetric(n, entries[name])
	}
	return all
}
