package spectral

import (
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ialbench/internal/numeric/random"
)

func lapack(t *testing.T, a *mat.SymDense) ([]float64, *mat.Dense) {
	t.Helper()
	var e mat.EigenSym
	var q mat.Dense
	if !e.Factorize(a, true) {
		t.Fatal("LAPACK failed")
	}
	e.VectorsTo(&q)
	return e.Values(nil), &q
}

// poison fills the memory that the next call will borrow, which must not matter.
func poison(n int) {
	s := borrow(n)
	fillNaN(s.memory)
	solvers.Put(s)
}

func projected(n int, packed []float64) []float64 {
	packed = slices.Clone(packed)
	poison(n)
	Project(context.Background(), n, packed)
	return packed
}

func TestAgainstLAPACK(t *testing.T) {
	orders := []int{1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 24, 33, 50, 101}
	if os.Getenv("CI") != "" {
		orders = append(orders, 64, 129, 250)
	}
	for _, n := range orders {
		for name, a := range hardMatrices(n, random.New(uint64(n))) {
			t.Run(fmt.Sprint(name, " ", n), func(t *testing.T) {
				values, q := lapack(t, a)
				checkDecomposition(t, a, values)
				checkProjection(t, a, compose(q, func(c int) float64 { return max(values[c], 0) }))
			})
		}
	}
}

func check(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if distance := floats.Distance(got, want, 2); !(distance <= tolerance) {
		t.Errorf("%s: off by %.3g, above %.3g", what, distance, tolerance)
	}
}

func tolerance(n int) float64 { return 4 * float64(n+8) * roundoff }

func checkDecomposition(t *testing.T, a *mat.SymDense, values []float64) {
	n, packed := a.SymmetricDim(), pack(a)
	allowed := tolerance(n) * floats.Norm(packed, 2)
	poison(n)
	d := Decompose(t.Context(), n, packed)
	defer d.Release()
	q := mat.NewDense(n, n, nil)
	for c := range n {
		q.SetCol(c, d.Vector(c))
	}
	check(t, "values", d.Values, values, allowed)
	check(t, "QΛQᵀ", pack(compose(q, func(c int) float64 { return d.Values[c] })), packed, allowed)
	identity := mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))
	check(t, "QQᵀ", pack(compose(q, func(int) float64 { return 1 })), pack(identity), 2*tolerance(n))

	g := random.New(1).Normals(len(packed))
	var want mat.Dense
	want.Product(q.T(), unpacked(n, g), q)
	check(t, "QᵀGQ", d.Rotate(t.Context(), g), pack(&want), tolerance(n)*floats.Norm(g, 2))
}

func checkProjection(t *testing.T, a, want *mat.SymDense) {
	n, packed := a.SymmetricDim(), pack(a)
	got := projected(n, packed)
	check(t, "projection", got, pack(want), tolerance(n)*floats.Norm(packed, 2))
	if slices.Equal(got, packed) {
		return
	}
	// What was changed lies in the cone at the scale of each of its own rows.
	p := unpacked(n, got)
	unit := symmetric(n, func(i, j int) float64 {
		if i == j {
			return 1 + 1e-11
		}
		return p.At(i, j) / math.Sqrt(p.At(i, i)+1e-290) / math.Sqrt(p.At(j, j)+1e-290)
	})
	if !new(mat.Cholesky).Factorize(unit) {
		t.Error("the projection is outside the cone")
	}
}

func TestScaleDoesNotMatter(t *testing.T) {
	for _, n := range []int{3, 30} {
		packed := random.New(1).Normals(n * (n + 1) / 2)
		want := projected(n, packed)
		for _, scale := range []float64{0x1p-900, 0x1p-520, 0x1p520, 0x1p1000} {
			got := projected(n, floats.ScaleTo(make([]float64, len(packed)), scale, packed))
			floats.Scale(1/scale, got)
			check(t, fmt.Sprint("order ", n, " at scale ", scale), got, want, 1e-13)
		}
	}
}

func TestAHugeEntryHidesNoOtherBlock(t *testing.T) {
	for _, n := range []int{4, 12, 40} {
		packed := random.New(1).Normals(n * (n + 1) / 2)
		clear(packedRow(packed, n-1))
		want, last := projected(n, packed), len(packed)-1
		packed[last] = 1e20
		check(t, fmt.Sprint("order ", n), projected(n, packed)[:last], want[:last], 1e-12)
	}
}

func allNaN(v []float64) bool {
	return !slices.ContainsFunc(v, func(x float64) bool { return !math.IsNaN(x) })
}

func TestWhatIsNotFiniteGivesNaN(t *testing.T) {
	for _, n := range []int{1, 3, 20} {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			packed := random.New(1).Normals(n * (n + 1) / 2)
			packed[len(packed)/2] = bad
			if d := Decompose(t.Context(), n, packed); !allNaN(d.Values) || !allNaN(d.Rotate(t.Context(), packed)) || !allNaN(projected(n, packed)) {
				t.Errorf("order %d: an entry of %v left numbers", n, bad)
			}
		}
	}
}

// A countdown is a context that ends once it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnInterruptionAtAnyPointGivesNaN(t *testing.T) {
	const n = 40
	for _, name := range []string{"few negative", "few positive", "one huge negative"} {
		packed := pack(hardMatrices(n, random.New(1))[name])
		for name, work := range map[string]func(context.Context) []float64{
			"Project": func(ctx context.Context) []float64 {
				v := slices.Clone(packed)
				Project(ctx, n, v)
				return v
			},
			"Decompose and Rotate": func(ctx context.Context) []float64 { return Decompose(ctx, n, packed).Rotate(ctx, packed) },
		} {
			for checks := 0; ; checks++ {
				ctx := &countdown{t.Context(), checks}
				got := work(ctx)
				if ctx.left >= 0 {
					if checks < n || !slices.Equal(got, work(t.Context())) {
						t.Errorf("%s looked at the context %d times, or was changed by it", name, checks)
					}
					break
				}
				if !allNaN(got) {
					t.Fatalf("%s left numbers when it was interrupted at check %d", name, checks)
				}
			}
		}
	}
}

// The checks also run this with the portable kernels, and on arm64.
func TestBitsArePinned(t *testing.T) {
	hash := fnv.New64a()
	for _, n := range []int{2, 4, 11, 70, 130} {
		packed := random.New(1).Normals(n * (n + 1) / 2)
		fmt.Fprint(hash, Decompose(t.Context(), n, packed).Values, projected(n, packed))
		for i := range n {
			packedRow(packed, i)[i] += math.Sqrt(float64(n))
		}
		fmt.Fprint(hash, projected(n, packed), projected(n, projected(n, packed)))
	}
	if got, want := hash.Sum64(), uint64(0xa692b8e6fc468dac); got != want {
		t.Errorf("the hash is %#x, not %#x", got, want)
	}
}

func TestProjectAllocatesNothing(t *testing.T) {
	s := borrow(40) // the pool may drop it, so it is held here
	packed := random.New(1).Normals(40 * 41 / 2)
	v := slices.Clone(packed)
	if count := testing.AllocsPerRun(3, func() {
		copy(v, packed)
		s.project(context.Background(), v)
		Project(context.Background(), smallOrder, v[:smallOrder*(smallOrder+1)/2])
	}); count > 0 {
		t.Errorf("%v allocations", count)
	}
}

func BenchmarkProject(b *testing.B) {
	for _, n := range []int{1, 2, 3, 4, 5, 8, 16, 32, 100, 250, 500} {
		packed := random.New(1).Normals(n * (n + 1) / 2)
		v := slices.Clone(packed)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				copy(v, packed)
				Project(context.Background(), n, v)
			}
		})
	}
}
