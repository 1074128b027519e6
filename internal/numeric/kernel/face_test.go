package kernel

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/random"
)

// randomFace has entries that are free, at either bound, fixed, and without bounds.
func randomFace(t *testing.T, r random.Source, n int) *Face {
	f := &Face{guarded(t, r.Normals(n)), guarded(t, make([]float64, n)), guarded(t, make([]float64, n)), guarded(t, r.Uniforms(n, 0.5, 2))}
	room := []float64{0, 0.3, math.Inf(1)}
	for j, x := range f.X {
		f.Lower[j], f.Upper[j] = x-room[r.Index(3)], x+room[r.Index(3)]
	}
	return f
}

func entrywise(a, b []float64) []float64 { return floats.MulTo(make([]float64, len(a)), a, b) }

func TestFaceVectorKernels(t *testing.T) {
	r := random.New(1)
	for _, n := range []int{0, 1, 7, 8, 9, 31, 1003} {
		f, gradient, center, earlier := randomFace(t, r, n), guarded(t, r.Normals(n)), guarded(t, r.Normals(n)), guarded(t, r.Normals(n))
		// moves reports whether a short step from entry j along v stays in the box.
		moves := func(j int, v float64) bool { return f.X[j]+1e-9*v >= f.Lower[j] && f.X[j]+1e-9*v <= f.Upper[j] }
		e, free := guarded(t, make([]float64, n)), guarded(t, make([]float64, n))
		for j := range n {
			if v := gradient[j] + 0.3*(f.X[j]-center[j]); moves(j, -v) {
				e[j] = v
			}
			if moves(j, 1) && moves(j, -1) {
				free[j] = 1
			}
		}
		z := entrywise(e, f.Inverse)
		onFree := floats.Dot(entrywise(e, free), z)
		checkPaths(t, "ProjectGradient", append(e, floats.Dot(e, e), floats.Dot(e, z)-onFree, onFree, floats.Dot(entrywise(earlier, free), z)), func() []float64 {
			e := guarded(t, earlier)
			s := f.ProjectGradient(e, gradient, 0.3, center)
			return append(e, s.Squared, s.Bound, s.Free, s.Cross)
		})

		for _, release := range []bool{false, true} {
			p := make([]float64, n)
			for j := range p {
				if v := 0.7*earlier[j] - z[j]; free[j] == 1 || release && e[j] != 0 && moves(j, v) {
					p[j] = v
				}
			}
			checkPaths(t, "Direction", append(p, floats.Dot(p, e), floats.Dot(p, p)), func() []float64 {
				p := guarded(t, earlier)
				slope, squared := f.Direction(p, 0.7, e, release)
				return append(p, slope, squared)
			})
		}

		want := append(floats.AddScaledTo(make([]float64, n), f.X, 0.4, gradient), -1)
		for j, v := range want[:n] {
			if Clip(v, f.Lower[j], f.Upper[j]) != v {
				want = append(want, float64(j))
			}
		}
		checkPaths(t, "Face.Step", want, func() []float64 {
			dst := guarded(t, earlier)
			for _, j := range f.Step(dst, 0.4, gradient, []int32{-1}) {
				dst = append(dst, float64(j))
			}
			return dst
		})

		d := floats.SubTo(make([]float64, n), gradient, center)
		checkPaths(t, "sums", []float64{floats.Dot(d, d), floats.Dot(earlier, d), floats.Dot(entrywise(earlier, free), earlier)}, func() []float64 {
			return []float64{SquaredDistance(gradient, center), DotDifference(earlier, gradient, center), SquaredNormWhere(earlier, free)}
		})
	}
}

func TestClearNegativeIsMax(t *testing.T) {
	minusZero := math.Copysign(0, -1)
	v := guarded(t, slices.Repeat([]float64{-1, 2, minusZero, math.NaN(), math.Inf(-1)}, 5))
	if ClearNegative(v); fmt.Sprint(v) != fmt.Sprint(slices.Repeat([]float64{0, 2, 0, math.NaN(), 0}, 5)) {
		t.Errorf("got %v", v)
	}
}
