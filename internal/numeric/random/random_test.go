package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestNormalPassesKolmogorovSmirnov(t *testing.T) {
	const n = 50000
	sample := New(1).Normals(n)
	slices.Sort(sample)
	for i, x := range sample {
		if d := math.Abs(distuv.UnitNormal.CDF(x) - float64(i)/n); d > 1.95/math.Sqrt(n) {
			t.Fatalf("the empirical law is %g from the normal one at %g", d, x)
		}
	}
}
