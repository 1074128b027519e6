package kernel

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/random"
)

// guarded returns a copy of v between NaNs, which spoil a result if they are read,
// and fails the test if they are overwritten.
func guarded(t *testing.T, v []float64) []float64 {
	const guard, pattern = 11, 0x7ff8dead0000beef
	all := slices.Repeat([]float64{math.Float64frombits(pattern)}, len(v)+2*guard)
	copy(all[guard:], v)
	t.Cleanup(func() {
		for _, g := range slices.Concat(all[:guard], all[guard+len(v):]) {
			if math.Float64bits(g) != pattern {
				t.Fatal("a kernel wrote outside its slice")
			}
		}
	})
	return all[guard : guard+len(v) : guard+len(v)]
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

// checkPaths compares what compute returns with want, and between the two paths.
func checkPaths(t *testing.T, name string, want []float64, compute func() []float64) {
	t.Helper()
	got := compute()
	if !floats.EqualApprox(got, want, 1e-11) {
		t.Errorf("%s differs from the plain loop", name)
	}
	defer func(was bool) { useVector = was }(useVector)
	useVector = false
	if !sameBits(got, compute()) {
		t.Errorf("%s differs between the paths", name)
	}
}

func TestVectorKernels(t *testing.T) {
	r := random.New(1)
	for _, n := range []int{0, 1, 7, 8, 9, 16, 31, 100, 1003} {
		draw := func() []float64 { return guarded(t, r.Normals(n)) }
		p, q, start := Mix{0.3, -1.7, draw(), draw()}, Mix{1.1, 0.4, draw(), draw()}, draw()
		each := func(f func(i int, p, q float64) float64) []float64 {
			v := make([]float64, n)
			for i := range v {
				v[i] = f(i, p.A*p.X[i]+p.B*p.Y[i], q.A*q.X[i]+q.B*q.Y[i])
			}
			return v
		}
		into := func(kernel func(dst []float64)) func() []float64 {
			return func() []float64 {
				dst := guarded(t, start)
				kernel(dst)
				return dst
			}
		}
		checkPaths(t, "Store", each(func(_ int, p, _ float64) float64 { return p }), into(func(dst []float64) { Store(dst, p) }))
		checkPaths(t, "Trail", each(func(i int, _, _ float64) float64 { return 0.9 * (start[i] + p.X[i] - p.Y[i]) }),
			into(func(dst []float64) { Trail(dst, 0.9, p.X, p.Y) }))
		checkPaths(t, "Dot", []float64{floats.Dot(p.X, p.Y)}, func() []float64 { return []float64{Dot(p.X, p.Y)} })

		for _, spread := range []float64{0, 1} {
			lower, upper := guarded(t, r.Uniforms(n, -spread, 0)), guarded(t, r.Uniforms(n, 0.5, 0.5+spread))
			b := NewBounds(lower, upper)
			checkPaths(t, "Project", each(func(i int, p, q float64) float64 { return min(max(p+q, lower[i]), upper[i]) }),
				into(func(dst []float64) { b.Project(dst, p, q) }))

			step := each(func(i int, p, q float64) float64 { return min(max(p-0.2*q, lower[i]), upper[i]) - p })
			qs := each(func(_ int, _, q float64) float64 { return q })
			checkPaths(t, "Step", []float64{floats.Dot(step, step), floats.Dot(step, qs)}, func() []float64 {
				squared, slope := b.Step(p, -0.2, q)
				return []float64{squared, slope}
			})

			u := each(func(i int, p, _ float64) float64 { return 0.75*start[i] + 0.25*p })
			dot := floats.Sum(each(func(_ int, p, q float64) float64 { return p * q }))
			least := floats.Sum(each(func(i int, _, _ float64) float64 { return min(u[i]*lower[i], u[i]*upper[i]) }))
			checkPaths(t, "Average", append(u, dot, least), func() []float64 {
				mean := guarded(t, start)
				dot, least := b.Average(mean, 0.25, p, q)
				return append(mean, dot, least)
			})
		}
	}
}

func TestProjectKeepsNaN(t *testing.T) {
	v := slices.Repeat([]float64{math.NaN()}, 19)
	NewBounds(make([]float64, 19), slices.Repeat([]float64{1}, 19)).Project(v, Only(v), Only(v))
	if slices.ContainsFunc(v, func(x float64) bool { return !math.IsNaN(x) }) {
		t.Errorf("a NaN was clipped into the box: %v", v)
	}
}
