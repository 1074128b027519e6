package formats

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/sparse"
)

// A domain is the set in which a run of variables or rows lies, by its name in CBF.
type domain struct {
	name  string
	size  int
	alpha []float64 // of a power cone
}

// cone returns the cone K, and the factor t, for which v lies in the domain if and
// only if t·v ⪯_K 0. It is nil for the free domain.
func (d domain) cone() (conic.Cone, float64) {
	switch d.name {
	case "L=":
		return conic.Zero(d.size), 1
	case "L-":
		return conic.Nonnegative(d.size), 1
	case "L+":
		return conic.Nonnegative(d.size), -1
	case "Q":
		return conic.SecondOrder(d.size), -1
	case "QR":
		return conic.RotatedSecondOrder(d.size), -1
	case "EXP":
		return conic.Exponential{}, -1
	case "EXP*":
		return conic.DualExponential{}, -1
	case "POW":
		return conic.Power{Alpha: d.alpha, Tail: d.size - len(d.alpha)}, -1
	case "POW*":
		return conic.DualPower{Alpha: d.alpha, Tail: d.size - len(d.alpha)}, -1
	}
	return nil, 0
}

// addVariables declares scalar variables and then matrix ones. It returns
// the first column of each matrix variable.
func (b *builder) addVariables(domains []domain, orders []conic.Semidefinite) (firstColumn []int) {
	add := func(size int, lower, upper float64, cone conic.Cone) {
		for range size {
			if cone != nil {
				b.a = append(b.a, sparse.Entry{Row: b.addRow(link{fileRow: -1}, 0), Column: len(b.box.Lower), Value: -1})
			}
			b.box.Lower, b.box.Upper = append(b.box.Lower, lower), append(b.box.Upper, upper)
		}
		if cone != nil {
			b.addCone(cone)
		}
	}
	inf := math.Inf(1)
	for _, d := range domains {
		switch cone, _ := d.cone(); d.name {
		case "L+":
			add(d.size, 0, inf, nil)
		case "L-":
			add(d.size, -inf, 0, nil)
		case "L=":
			add(d.size, 0, 0, nil)
		default:
			add(d.size, -inf, inf, cone)
		}
	}
	b.columnFactors = slices.Repeat([]float64{1}, len(b.box.Lower))
	for _, cone := range orders {
		firstColumn = append(firstColumn, len(b.box.Lower))
		add(cone.Dim(), -inf, inf, cone)
		for i := range int(cone) {
			b.columnFactors = append(append(b.columnFactors, slices.Repeat([]float64{math.Sqrt2}, i)...), 1)
		}
	}
	b.c = make([]float64, len(b.box.Lower))
	return firstColumn
}
