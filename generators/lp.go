package generators

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/random"
	"ialbench/sparse"
)

// LP is the paper's problem (Section 6): min ⟨c, x⟩ subject to Ax = b, l ≤ x ≤ u.
// A is sparse and normal, b = Ax for an x uniform on [−5, 5]ⁿ, c is normal, and the
// scalars l and u are uniform on [−10, −5] and [5, 10].
type LP struct {
	N       int     `param:"n" default:"1000" range:"[1,1e8]" doc:"variables"`
	M       int     `param:"m" default:"100" range:"[1,1e8]" doc:"equality constraints"`
	Density float64 `param:"density" default:"0.01" range:"(0,1]" doc:"density ζ of A"`
	Scale   string  `param:"scale" choices:"none,rows,spectral" doc:"scales A and b to unit rows, or to ‖A‖₂ = 1"`
}

func (f *LP) count() float64 { return matrixSize(f.M, f.N, f.Density) }

// Size implements [Family].
func (f LP) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f LP) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	entries, err := sprandn(r, f.M, f.N, f.Density)
	if err != nil {
		return Instance{}, err
	}
	switch f.Scale {
	case "rows":
		normaliseRows(entries, f.M)
	case "spectral":
		normaliseSpectrum(entries, f.M, f.N)
	}
	a, err := sparse.New(f.M, f.N, entries)
	if err != nil {
		return Instance{}, err
	}
	g := through(a, r.Uniforms(f.N, -5, 5), nil)
	c := r.Normals(f.N)
	box := conic.UniformBox(f.N, r.Uniform(-10, -5), r.Uniform(5, 10))
	return Instance{Problem: &conic.Problem{F: conic.Linear{C: c}, P: box, G: g, K: conic.Zero(f.M)}}, nil
}

func normaliseSpectrum(entries []sparse.Entry, m, n int) {
	const lanczosSteps = 150
	image := make([]float64, m)
	norm := math.Sqrt(kernel.LargestEigenvalue(n, lanczosSteps, func(dst, x []float64) {
		clear(image)
		clear(dst)
		for _, e := range entries {
			image[e.Row] += float64(e.Value * x[e.Column])
		}
		for _, e := range entries {
			dst[e.Column] += float64(e.Value * image[e.Row])
		}
	}))
	for k := range entries {
		entries[k].Value /= norm
	}
}
