package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"

	"ialbench/internal/numeric/kernel"
)

// The residuals take a pair within boundaryTolerance of a curved boundary to be on it.
// If the pair is huge, that is far enough to hide a wrong answer. So the judge settles
// the pair on the boundary, and measures it there too.

// A settler is a cone with a curved boundary.
type settler interface {
	// settle is NormalDistance, for which λ is on a face that it is within the relative
	// tolerance of. Unless settled is nil, that copy of λ is moved onto the face.
	settle(g, lambda []float64, tolerance float64, settled []float64) float64
}

// settledResiduals returns those of the settled pair, given those of (x, λ). A small
// eigenvalue may be meant, so it tries ever tighter tolerances until the pair passes.
func (p *Problem) settledResiduals(x, lambda []float64, r Residuals, criterion Criterion, epsilon float64) Residuals {
	point := settlePoint(p.P, x)
	g := make([]float64, len(lambda))
	p.G.Value(g, point)
	for _, tolerance := range []float64{boundaryTolerance, 1e-14, 0} {
		settled, distance := slices.Clone(lambda), 0.0
		for from, block := range Blocks(p.K) {
			to := from + block.Dim()
			if curved, ok := block.(settler); ok {
				distance = math.Hypot(distance, curved.settle(g[from:to], lambda[from:to], tolerance, settled[from:to]))
			} else {
				distance = math.Hypot(distance, block.NormalDistance(g[from:to], lambda[from:to]))
			}
		}
		if tolerance == boundaryTolerance && slices.Equal(point, x) && slices.Equal(settled, lambda) {
			break
		}
		if r, _ = p.Residuals(point, settled, criterion); criterion != Relative { // the sizes are those that gave r
			r.Primal = distance
		}
		if r.Within(epsilon) {
			break
		}
	}
	return r
}

// settlePoint returns x, moved onto the face of dom P that Stationarity takes it to be on.
func settlePoint(domain Regularizer, x []float64) []float64 {
	x = slices.Clone(x)
	stretch := func(size, target float64) {
		if size >= target*(1-boundaryTolerance) {
			floats.Scale(target/size, x)
		}
	}
	switch set := domain.(type) {
	case Ball:
		stretch(kernel.Norm(x), set.Radius)
	case Simplex:
		stretch(floats.Sum(x), set.Total)
	case NuclearBall:
		svd := decompose(x, set.Rows, set.Columns, lapack.SVDStore)
		defer svd.memory.release()
		if floats.Sum(svd.values) >= set.Radius*(1-boundaryTolerance) {
			for k := svd.rank(); k < len(svd.values); k++ {
				svd.addTerm(x, k, -svd.values[k])
			}
			floats.Scale(set.Radius/floats.Sum(svd.values[:svd.rank()]), x)
		}
	}
	return x
}

// uncertainty estimates how far rounding error in the curved blocks of λ could move the
// gradient of the Lagrangian, relative to 1 + ‖∇f(x)‖. No residual shows an error below that.
func (p *Problem) uncertainty(x, lambda []float64) float64 {
	rounding, effect, cost := make([]float64, len(lambda)), make([]float64, len(x)), make([]float64, len(x))
	for from, block := range curvedBlocks(p.K) {
		size := 0x1p-53 * kernel.Norm(lambda[from:from+block.Dim()])
		for i := from; i < from+block.Dim(); i++ {
			rounding[i] = size * (1 + math.Mod(float64(i)*math.Phi, 1)) // uneven, so that rows do not cancel
		}
	}
	p.G.AddGradient(effect, x, rounding)
	p.F.Gradient(cost, x)
	return kernel.Norm(effect) / (1 + kernel.Norm(cost))
}
