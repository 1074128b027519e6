package kernel

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ialbench/internal/numeric/random"
)

func TestDenseVectorKernels(t *testing.T) {
	r := random.New(1)
	draw := func(rows, columns int) (Dense, *mat.Dense) {
		data := guarded(t, r.Normals(rows*columns))
		return Dense{data, columns}, mat.NewDense(rows, columns, data)
	}
	for _, size := range [][2]int{{1, 8}, {5, 24}, {33, 40}} {
		depth, n := size[0], size[1]
		at, plainAt := draw(depth, BlockRows)
		b, plainB := draw(depth, n)
		c, plainC := draw(BlockRows, n)
		var product, change mat.Dense
		product.Mul(plainAt.T(), plainB)
		product.Add(&product, plainC)
		for _, a := range []Factor{at.Transposed(), Dense{mat.DenseCopyOf(plainAt.T()).RawMatrix().Data, depth}.AsIs()} {
			checkPaths(t, "AddBlockProduct", product.RawMatrix().Data, func() []float64 {
				sum := Dense{guarded(t, c.Data), n}
				AddBlockProduct(sum, a, b, depth, n)
				return sum.Data
			})
		}

		x, y, weights := guarded(t, r.Normals(n)), guarded(t, r.Normals(n)), guarded(t, r.Normals(BlockRows))
		times := func(a mat.Matrix, v []float64) []float64 {
			var image mat.VecDense
			image.MulVec(a, mat.NewVecDense(len(v), v))
			return image.RawVector().Data
		}
		checkPaths(t, "BothWays", append(floats.AddTo(make([]float64, n), y, times(plainC.T(), weights)), times(plainC, x)...), func() []float64 {
			y, dots := guarded(t, y), guarded(t, weights)
			BothWays(c, weights, y, x, dots)
			return slices.Concat(y, dots)
		})

		z, plainZ := draw(n, BlockColumns)
		w := r.Normals(BlockColumns)
		change.RankOne(plainZ, -1, mat.NewVecDense(n, x), mat.NewVecDense(len(w), w))
		checkPaths(t, "Reflect", append(floats.ScaleTo(make([]float64, len(w)), 0.3, times(change.T(), y)), change.RawMatrix().Data...), func() []float64 {
			z, w := guarded(t, z.Data), [BlockColumns]float64(w)
			Reflect(z, &w, x, y, 0.3)
			return append(w[:], z...)
		})

		positive, want := guarded(t, r.Uniforms(n, 0.1, 1)), make([]float64, n+4)
		for i, pole := range x {
			want[i] = 1 / (pole - 0.25)
			side := map[bool]int{true: 1}[pole > 0.25]
			want[n+side] += positive[i] * want[i]
			want[n+2+side] += positive[i] * want[i] * want[i]
		}
		checkPaths(t, "SumPoles", want, func() []float64 {
			reciprocals := guarded(t, y)
			s := SumPoles(reciprocals, x, positive, 0.5, -0.25)
			return append(reciprocals, s.Negative, s.Positive, s.NegativeSlope, s.PositiveSlope)
		})
	}
}
