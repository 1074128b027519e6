package kernel

import (
	"slices"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"ialbench/internal/numeric/random"
)

func randomCSR(rows, columns int, length func(row int) int) *CSR {
	r := random.New(uint64(rows))
	c := &CSR{Rows: rows, Columns: columns, Start: []int{0}}
	for i := range rows {
		index := make([]int32, length(i))
		for k := range index {
			index[k] = int32(r.Index(columns))
		}
		slices.Sort(index)
		index = slices.Compact(index)
		c.Index, c.Value = append(c.Index, index...), append(c.Value, r.Normals(len(index))...)
		c.Start = append(c.Start, len(c.Index))
	}
	return c
}

var shapes = map[string]*CSR{
	"empty":      randomCSR(5, 3, func(int) int { return 0 }),
	"one entry":  randomCSR(1, 1, func(int) int { return 1 }),
	"empty rows": randomCSR(1001, 300, func(i int) int { return i % 3 * 4 }),
	"panels":     randomCSR(700, 6000, func(int) int { return 150 }),
	"wide":       randomCSR(3000, 200_000, func(int) int { return 30 }),
	"tall":       randomCSR(70_000, 40, func(int) int { return 2 }),
	"long rows":  randomCSR(20_000, 70_000, func(i int) int { return 3 + 60_000*(1-min(1, i%7000)) }),
	"one copy":   randomCSR(2500, 3000, func(i int) int { return 500 * min(1, i%100) }),
}

func TestProductsOnEveryPathAndTeam(t *testing.T) {
	for name, c := range shapes {
		t.Run(name, func(t *testing.T) {
			a, r := NewMatrix(c), random.New(2)
			x, s0, d0 := guarded(t, r.Normals(c.Columns)), r.Normals(c.Rows), r.Normals(c.Columns)
			s, d := slices.Clone(s0), slices.Clone(d0)
			plainProducts(c, s, x, d)
			both := func(team *Team) []float64 {
				s, d := guarded(t, s0), guarded(t, d0)
				a.AddBoth(team, s, 0.5, x, d)
				return slices.Concat(s, d)
			}
			checkPaths(t, "AddBoth", slices.Concat(s, d), func() []float64 { return both(nil) })
			if a.oneCopy != (name == "one copy") {
				t.Errorf("oneCopy = %v", a.oneCopy)
			}

			s, d = guarded(t, s0), guarded(t, d0)
			a.AddMul(nil, s, 0.5, x)
			a.AddMulTrans(nil, d, s)
			if !sameBits(slices.Concat(s, d), both(nil)) {
				t.Error("two products differ from AddBoth")
			}

			var team Team
			var helpers sync.WaitGroup
			helpers.Go(team.Help)
			for !team.helped() {
				continue
			}
			for range 10 {
				if !sameBits(both(&team), both(nil)) {
					t.Error("a helper changed the result")
				}
			}
			team.Dismiss()
			helpers.Wait()
		})
	}
}

func TestLongRowsAddLittlePadding(t *testing.T) {
	c, stored := shapes["long rows"], 0
	for _, b := range layOut(c) {
		for _, tile := range b {
			stored += len(tile.value)
		}
	}
	if stored > len(c.Value)*5/4 {
		t.Errorf("%d entries take %d places", len(c.Value), stored)
	}
}

func TestNormIsATightUpperBound(t *testing.T) {
	for _, c := range []*CSR{shapes["one entry"], shapes["empty rows"], randomCSR(90, 100, func(int) int { return 3 })} {
		dense := mat.NewDense(c.Rows, c.Columns, nil)
		for i := range c.Rows {
			columns, values := c.Row(i)
			for k, j := range columns {
				dense.Set(i, int(j), values[k])
			}
		}
		var svd mat.SVD
		svd.Factorize(dense, mat.SVDNone)
		if got, want := NewMatrix(c).Norm(), svd.Values(nil)[0]; got < want || got > 1.0051*want {
			t.Errorf("Norm = %v, but ‖A‖ = %v", got, want)
		}
	}
}

func TestIsSemidefinite(t *testing.T) {
	// The tridiagonal matrix (−1, d, −1) is semidefinite for d = 2, but not for 1.9.
	for _, n := range []int{50, 2500} {
		for d, want := range map[float64]bool{2: true, 1.9: false} {
			c := &CSR{Rows: n, Columns: n, Start: []int{0}}
			for i := range n {
				for j := max(i-1, 0); j < min(i+2, n); j++ {
					c.Index, c.Value = append(c.Index, int32(j)), append(c.Value, map[bool]float64{true: d, false: -1}[i == j])
				}
				c.Start = append(c.Start, len(c.Index))
			}
			if got := NewMatrix(c).IsSemidefinite(); got != want {
				t.Errorf("n = %d, d = %v: got %v", n, d, got)
			}
		}
	}
}

func TestNormAtExtremeScales(t *testing.T) {
	for _, scale := range []float64{1e-200, 1e-90, 1e80, 1e200} {
		a := NewMatrix(&CSR{Rows: 2, Columns: 2, Start: []int{0, 1, 2}, Index: []int32{0, 1}, Value: []float64{scale, -3 * scale}})
		if ratio := a.Norm() / (3 * scale); !(ratio >= 1 && ratio < 1.0051) {
			t.Errorf("at scale %g the bound is %v times the norm", scale, ratio)
		}
	}
}

// BenchmarkAwkwardShapes reports how many times as fast the product pair is as a
// plain loop over compressed rows.
func BenchmarkAwkwardShapes(b *testing.B) {
	for _, name := range []string{"empty rows", "wide", "tall", "long rows"} {
		b.Run(name, func(b *testing.B) {
			c := shapes[name]
			a, x, s, d := NewMatrix(c), random.New(1).Normals(c.Columns), make([]float64, c.Rows), make([]float64, c.Columns)
			a.Prepare()
			var ours, plain time.Duration
			for b.Loop() {
				began := time.Now()
				a.AddBoth(nil, s, 0.5, x, d)
				between := time.Now()
				plainProducts(c, s, x, d)
				ours, plain = ours+between.Sub(began), plain+time.Since(between)
			}
			b.ReportMetric(plain.Seconds()/ours.Seconds(), "plain/ours")
		})
	}
}

// plainProducts sets s += A·x/2 and d += Aᵀ·s.
func plainProducts(c *CSR, s, x, d []float64) {
	for i := range c.Rows {
		columns, values := c.Row(i)
		sum := 0.0
		for k, j := range columns {
			sum += values[k] * x[j]
		}
		s[i] += sum / 2
		sum = s[i]
		for k, j := range columns {
			d[j] += values[k] * sum
		}
	}
}
