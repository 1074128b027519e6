package scaling

import (
	"context"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
	"ialbench/sparse"
)

// A solution often lies near an edge of its cone: a term of a geometric program may be 10⁻⁴,
// with a multiplier of 10⁴. No scale of the whole cone helps there, but these cones have linear
// maps onto themselves that take such a point to the middle of the boundary:
//
//	exponential    (v₀, v₁, v₂) ↦ (eᵗv₀, v₁, v₂ + tv₁)
//	power          xᵢ ↦ exp(tᵢ)xᵢ, with Σαᵢtᵢ = 0
//	rotated        the same, with α = (½, ½)

const (
	offCentre     = 1.5  // the mean size of t from which centring pays
	greatestShift = 6    // of any t: a term that tends to zero would ask for no end of it
	shiftStep     = 1.5  // the most that a t changes at a time
	smallSize     = 0.01 // the share of its mean below which a slack or a multiplier sets no weight
)

// CanCentre reports whether [Rescaled.Centre] applies, and has a cone to work on.
func (r Rescaled) CanCentre() bool {
	if !r.separable {
		return false
	}
	for _, block := range conic.Blocks(r.original.K) {
		if hasEdges(block) {
			return true
		}
	}
	return false
}

// hasEdges leaves out the plain second-order cone, which neither boosts nor weights have helped.
func hasEdges(k conic.Cone) bool {
	switch k.(type) {
	case conic.Exponential, conic.DualExponential, conic.Power, conic.DualPower, conic.RotatedSecondOrder:
		return true
	}
	return false
}

// Centre returns a rescaling of the same problem that suits solutions near the pair (x, λ).
// It moves each cone some way towards having the pair in its middle, and weighs the cones so
// that each has a slack and a multiplier of like size. It reports false, and returns r, while
// the pair has always been near the middle.
func (r Rescaled) Centre(ctx context.Context, x, lambda []float64) (Rescaled, bool) {
	p := *r.original
	g := p.G.(conic.Affine)
	slack := make([]float64, len(g.B))
	g.Value(slack, x)
	kernel.Store(slack, kernel.Only(slack).Scaled(-1))

	shifts := wantedShifts(p.K, slack, lambda)
	if r.shifts == nil && !(meanSize(shifts) > offCentre) {
		return r, false
	}
	next := Rescaled{original: r.original, separable: true, shifts: make([]float64, len(shifts))}
	copy(next.shifts, r.shifts)
	for i, wanted := range shifts {
		if !math.IsNaN(wanted) { // early pairs are poor guides, so it goes by steps
			next.shifts[i] += kernel.Clip(wanted-next.shifts[i], -shiftStep, shiftStep)
		}
	}
	s := Identity(&p)
	for from, block := range conic.Blocks(p.K) {
		next.shift(block, from, s.Row[from:])
	}
	var err error
	if p.G, err = sheared(g, next.shears); err != nil { // an entry has overflowed
		return r, false
	}

	s.absorb(&p)
	s.equilibrate(ctx, &p, true, hessian(p.F), ruizSweeps/2)

	next.row, next.column = s.Row, s.Column
	_, lambda = next.Enter(x, lambda)
	for _, h := range next.shears {
		slack[h.to] += float64(h.t * slack[h.from])
	}
	weigh(p.K, s.Row, product(slack, s.Row), lambda)
	s.rebalance(&p)
	next.Problem, next.Sweeps = s.apply(&p, true), s.Sweeps+3
	return next, true
}

// absorb shrinks each column by as much as the row scales have raised its largest entry. A
// variable that only feeds a stretched row so takes that row's units.
func (s Scaling) absorb(p *conic.Problem) {
	a := matrixOf(p)
	rowSize, before, after := make([]float64, a.Rows), make([]float64, a.Columns), make([]float64, a.Columns)
	Identity(p).measure(a, rowSize, before, false)
	s.measure(a, rowSize, after, false)
	for j := range after {
		if after[j] > 0 {
			s.Column[j] = before[j] / after[j]
		}
	}
}

// rebalance fits the columns and the linear rows to the scales of the cones.
func (s *Scaling) rebalance(p *conic.Problem) {
	a, q := matrixOf(p), hessian(p.F)
	rowSize, columnSize := make([]float64, a.Rows), make([]float64, a.Columns)
	for range 2 {
		if s.measure(a, rowSize, columnSize, true); q != nil {
			s.measureHessian(q, columnSize, true)
		}
		shrink(s.Column, columnSize)
		s.measure(a, rowSize, columnSize, true)
		for from, block := range conic.Blocks(p.K) {
			if isFlat(block) {
				shrink(s.Row[from:], rowSize[from:from+block.Dim()])
			}
		}
		s.Sweeps += 2
	}
}

func matrixOf(p *conic.Problem) *kernel.CSR { return (*kernel.Matrix)(p.G.(conic.Affine).A).CSR() }

// wantedShifts returns the shifts that would centre the multiplier, or the slack where that is
// zero. Each stands in the row that it scales. It is NaN in other rows, and if neither tells.
func wantedShifts(k conic.Cone, slacks, lambdas []float64) []float64 {
	shifts := slices.Repeat([]float64{math.NaN()}, len(slacks))
	for from, block := range conic.Blocks(k) {
		t, slack, lambda := shifts[from:], slacks[from:], lambdas[from:]
		switch block.(type) {
		case conic.Exponential:
			// A point on the boundary has the slack (eᵖ, 1, ρ) and the multiplier (e⁻ᵖ, ρ − 1, −1).
			t[0] = firstKnown(logRatio(lambda[0], -lambda[2]), logRatio(slack[1], slack[0]))
		case conic.DualExponential:
			t[0] = firstKnown(logRatio(lambda[0], lambda[1]), logRatio(-slack[2], slack[0]))
		default:
			alpha := exponents(block)
			meanLambda, meanSlack := 0.0, 0.0
			for i, a := range alpha {
				meanLambda += float64(a * logRatio(lambda[i], 1))
				meanSlack += float64(a * logRatio(slack[i], 1))
			}
			for i := range alpha {
				t[i] = firstKnown(logRatio(lambda[i], 1)-meanLambda, meanSlack-logRatio(slack[i], 1))
			}
		}
	}
	return shifts
}

// exponents returns the α of a power or a rotated cone, and nil for any other.
func exponents(k conic.Cone) []float64 {
	switch k := k.(type) {
	case conic.Power:
		return k.Alpha
	case conic.DualPower:
		return k.Alpha
	case conic.RotatedSecondOrder:
		return halves
	}
	return nil
}

var halves = []float64{0.5, 0.5}

// logRatio returns log(a/b), or NaN unless both are positive.
func logRatio(a, b float64) float64 {
	if a > 0 && b > 0 {
		return portable.QuickLog(a / b)
	}
	return math.NaN()
}

func firstKnown(shift, otherwise float64) float64 {
	if math.IsNaN(shift) {
		shift = otherwise
	}
	return kernel.Clip(shift, -greatestShift, greatestShift)
}

// meanSize leaves out NaN.
func meanSize(shifts []float64) float64 {
	sum, count := 0.0, 0.0
	for _, t := range shifts {
		if !math.IsNaN(t) {
			sum, count = sum+math.Abs(t), count+1
		}
	}
	return sum / count
}

// shift sets the scales of a cone's rows, and its shear, by its shifts.
func (r *Rescaled) shift(k conic.Cone, from int, scales []float64) {
	t := r.shifts[from:]
	switch k.(type) {
	case conic.Exponential:
		scales[0], r.shears = portable.QuickExp(t[0]), append(r.shears, shear{from + 1, from + 2, t[0]})
	case conic.DualExponential:
		scales[0], r.shears = portable.QuickExp(t[0]), append(r.shears, shear{from + 2, from + 1, t[0]})
	default:
		alpha := exponents(k)
		mean := kernel.Dot(alpha, t[:len(alpha)])
		for i := range alpha {
			t[i] -= mean
			scales[i] = portable.QuickExp(t[i])
		}
	}
}

// weigh multiplies the rows of each centred cone by the root of ‖λ‖/‖slack‖, each taken
// relative to its mean over these cones.
func weigh(k conic.Cone, scales, slack, lambda []float64) {
	type sizes struct {
		scales        []float64
		slack, lambda float64
	}
	var cones []sizes
	var sum sizes
	for from, block := range conic.Blocks(k) {
		if to := from + block.Dim(); hasEdges(block) {
			c := sizes{scales[from:to], kernel.Norm(slack[from:to]), kernel.Norm(lambda[from:to])}
			cones, sum.slack, sum.lambda = append(cones, c), sum.slack+c.slack, sum.lambda+c.lambda
		}
	}
	for _, c := range cones {
		floor := smallSize / float64(len(cones))
		if ratio := (c.lambda/sum.lambda + floor) / (c.slack/sum.slack + floor); ratio > 0 {
			kernel.Store(c.scales, kernel.Only(c.scales).Scaled(math.Sqrt(ratio)))
		}
	}
}

// A shear adds t times one row to another.
type shear struct {
	from, to int
	t        float64
}

// sheared returns g after the shears.
func sheared(g conic.Affine, shears []shear) (conic.Affine, error) {
	a, b := (*kernel.Matrix)(g.A).CSR(), slices.Clone(g.B)
	var added []sparse.Entry
	for _, h := range shears {
		b[h.to] += float64(h.t * b[h.from])
		columns, values := a.Row(h.from)
		for k, j := range columns {
			added = append(added, sparse.Entry{Row: h.to, Column: int(j), Value: h.t * values[k]})
		}
	}
	if len(added) == 0 { // the rows are constants, as in most models
		return conic.Affine{A: g.A, B: b}, nil
	}
	matrix, err := sparse.New(a.Rows, a.Columns, slices.AppendSeq(added, g.A.All()))
	return conic.Affine{A: matrix, B: b}, err
}
