package conic

import (
	"math"
	"slices"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// farkasRays returns the y ∈ K* for which ⟨y, Ax − B⟩ is positive on all of dom P.
func (p *Problem) farkasRays(g Affine) rays {
	domain := p.P
	switch set := domain.(type) {
	case L1:
		domain = set.Box
	case Box, Ball, Simplex, NuclearBall:
	default: // MinimizeLinear would add P's own values
		return rays{}
	}
	gains := func(y []float64, tolerance float64) bool {
		slope := make([]float64, domain.Dim())
		g.A.AddMulTrans(slope, y)
		absorbed := slices.Clone(slope)
		residual := absorb(domain, absorbed)
		margin := domain.MinimizeLinear(absorbed) - kernel.Dot(y, g.B)
		if !(margin > 0 && residual <= tolerance*margin) {
			return false
		}
		terms := absoluteProduct(g.A, y, true)
		kernel.AddScaled(slope, -1, absorbed)
		return (math.IsInf(tolerance, 1) || cancels(slope, terms, tolerance)) &&
			margin > proofMargin*(absoluteDot(y, g.B)+reach(domain, absorbed, terms))
	}
	return rays{
		project: p.K.ProjectDual, promises: gains, cone: p.K,
		gains:  func(y []float64) bool { return gains(y, math.Inf(1)) },
		system: func() system { return farkasSystem(g.A, p.K, domain) },
	}
}

// farkasSystem states that y ∈ K*, and that ⟨Aᵀy, ·⟩ is bounded below on the domain.
func farkasSystem(a *sparse.Matrix, k Cone, domain Regularizer) system {
	m, n := a.Dims()
	// Row j holds (Aᵀy)ⱼ to the sign that an infinite bound asks for, and is empty without one.
	var cones Product
	signs := make([]float64, n)
	box, boxed := domain.(Box)
	for j := range n {
		cone := Cone(Nonnegative(1))
		switch below, above := boxed && math.IsInf(box.Lower[j], -1), boxed && math.IsInf(box.Upper[j], 1); {
		case below && above:
			signs[j], cone = 1, Zero(1)
		case below:
			signs[j] = 1
		case above:
			signs[j] = -1
		}
		cones = append(cones, cone)
	}
	var entries []sparse.Entry
	for e := range a.All() {
		entries = append(entries, sparse.Entry{Row: e.Column, Column: e.Row, Value: signs[e.Column] * e.Value})
	}
	directions, rows := UniformBox(m, math.Inf(-1), math.Inf(1)), n
	for from, block := range Blocks(k) {
		switch block.(type) {
		case Zero:
		case Nonnegative:
			clear(directions.Lower[from : from+block.Dim()])
		default:
			for i := range block.Dim() {
				entries = append(entries, sparse.Entry{Row: rows + i, Column: from + i, Value: -1})
			}
			cones, rows = append(cones, dualOf(block)), rows+block.Dim()
		}
	}
	return homogeneous(entries, cones, directions)
}

// reach bounds the size of the terms that add up to the minimum of ⟨slope, ·⟩ over
// the domain, given that of the terms that add up to each slope.
func reach(domain Regularizer, slope, terms []float64) float64 {
	box, ok := domain.(Box)
	if !ok {
		_, radius := domain.Extent()
		return kernel.Norm(terms) * radius
	}
	sum := 0.0
	for j, size := range terms {
		// A slope within rounding of zero may belong to either bound.
		if slope[j] >= -proofMargin*size && !math.IsInf(box.Lower[j], 0) {
			sum += math.Abs(size * box.Lower[j])
		}
		if slope[j] <= proofMargin*size && !math.IsInf(box.Upper[j], 0) {
			sum += math.Abs(size * box.Upper[j])
		}
	}
	return sum
}

func dualOf(k Cone) Cone {
	switch k := k.(type) {
	case SecondOrder, RotatedSecondOrder, Semidefinite:
		return k
	case Exponential:
		return DualExponential{}
	case DualExponential:
		return Exponential{}
	case Power:
		return DualPower(k)
	case DualPower:
		return Power(k)
	}
	return foreignDual{k}
}

// foreignDual is the dual of a cone from another package, as far as a system needs it.
type foreignDual struct{ Cone }

// ProjectDual projects onto the cone itself, by Moreau's identity.
func (k foreignDual) ProjectDual(v []float64) {
	rest := make([]float64, len(v))
	kernel.AddScaled(rest, -1, v)
	k.Cone.ProjectDual(rest)
	kernel.AddScaled(v, 1, rest)
}
