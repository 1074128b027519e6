package model

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/sparse"
)

// A Domain is the set in which a run of variables or rows lies, by its name in CBF.
type Domain struct {
	Name  string
	Size  int
	Alpha []float64 // of a power cone
}

// Cone returns the cone K, and the factor t, for which v lies in the domain if and
// only if t·v ⪯_K 0. It is nil for the free domain.
func (d Domain) Cone() (conic.Cone, float64) {
	switch d.Name {
	case "L=":
		return conic.Zero(d.Size), 1
	case "L-":
		return conic.Nonnegative(d.Size), 1
	case "L+":
		return conic.Nonnegative(d.Size), -1
	case "Q":
		return conic.SecondOrder(d.Size), -1
	case "QR":
		return conic.RotatedSecondOrder(d.Size), -1
	case "EXP":
		return conic.Exponential{}, -1
	case "EXP*":
		return conic.DualExponential{}, -1
	case "POW":
		return conic.Power{Alpha: d.Alpha, Tail: d.Size - len(d.Alpha)}, -1
	case "POW*":
		return conic.DualPower{Alpha: d.Alpha, Tail: d.Size - len(d.Alpha)}, -1
	}
	return nil, 0
}

// AddVariables declares scalar variables and then matrix ones. It returns
// the first column of each matrix variable.
func (b *Builder) AddVariables(domains []Domain, orders []conic.Semidefinite) (firstColumn []int) {
	add := func(size int, lower, upper float64, cone conic.Cone) {
		for range size {
			if cone != nil {
				b.A = append(b.A, sparse.Entry{Row: b.addRow(link{fileRow: -1}, 0), Column: len(b.Box.Lower), Value: -1})
			}
			b.Box.Lower, b.Box.Upper = append(b.Box.Lower, lower), append(b.Box.Upper, upper)
		}
		if cone != nil {
			b.AddCone(cone)
		}
	}
	inf := math.Inf(1)
	for _, d := range domains {
		switch cone, _ := d.Cone(); d.Name {
		case "L+":
			add(d.Size, 0, inf, nil)
		case "L-":
			add(d.Size, -inf, 0, nil)
		case "L=":
			add(d.Size, 0, 0, nil)
		default:
			add(d.Size, -inf, inf, cone)
		}
	}
	b.ColumnFactors = slices.Repeat([]float64{1}, len(b.Box.Lower))
	for _, cone := range orders {
		firstColumn = append(firstColumn, len(b.Box.Lower))
		add(cone.Dim(), -inf, inf, cone)
		for i := range int(cone) {
			b.ColumnFactors = append(append(b.ColumnFactors, slices.Repeat([]float64{math.Sqrt2}, i)...), 1)
		}
	}
	b.C = make([]float64, len(b.Box.Lower))
	return firstColumn
}

// DescribeCone returns a cone's name, with the exponents of a power cone. The name is empty
// for a cone of the user's own.
func DescribeCone(k conic.Cone) (name string, alpha []float64) {
	switch k := k.(type) {
	case conic.Zero:
		return "zero", nil
	case conic.Nonnegative:
		return "nonnegative", nil
	case conic.SecondOrder:
		return "second-order", nil
	case conic.RotatedSecondOrder:
		return "rotated-second-order", nil
	case conic.Semidefinite:
		return "semidefinite", nil
	case conic.Exponential:
		return "exponential", nil
	case conic.DualExponential:
		return "dual-exponential", nil
	case conic.Power:
		return "power", k.Alpha
	case conic.DualPower:
		return "dual-power", k.Alpha
	}
	return "", nil
}
