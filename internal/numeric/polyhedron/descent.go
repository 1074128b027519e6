package polyhedron

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// Descent minimises half the squared violation of the bounds of a scaled set, by Newton's
// method (S.-P. Han, 1980) with conjugate gradients inside. Where the least violation is
// not zero, that of the rows proves the set empty.
//
// Its variables are z = C⁻¹x, and w = (RACz, z) is what the bounds apply to.
type Descent struct {
	scales       Scales
	a            *sparse.Matrix // RAC
	lower, upper []float64
	step         func() bool

	z, gradient  []float64
	w, violation []float64
}

// NewDescent starts at x. It calls step before each pair of products with A and Aᵀ, and
// gives up when that returns false. It returns nil then, or if the scaled matrix is not finite.
func NewDescent(s Set, scales Scales, x []float64, step func() bool) *Descent {
	entries := make([]sparse.Entry, len(s.Entries))
	for k, e := range s.Entries {
		e.Value *= scales.Row[e.Row] * scales.Column[e.Column]
		entries[k] = e
	}
	a, err := sparse.New(s.Rows, s.Columns, entries)
	if err != nil || !step() {
		return nil
	}
	size := s.Rows + s.Columns
	d := &Descent{
		scales: scales, a: a, step: step, lower: make([]float64, size), upper: make([]float64, size),
		z: make([]float64, s.Columns), gradient: make([]float64, s.Columns), w: make([]float64, size), violation: make([]float64, size),
	}
	for i, scale := range scales.Row {
		d.lower[i], d.upper[i] = s.Lower[i]*scale, s.Upper[i]*scale
	}
	for j, scale := range scales.Column {
		if i := s.Rows + j; scale > 0 {
			d.z[j], d.lower[i], d.upper[i] = x[j]/scale, s.Lower[i]/scale, s.Upper[i]/scale
		}
	}
	d.measure()
	return d
}

// Point returns x without the entries of z below a share of the largest. It may lie
// outside its bounds.
func (d *Descent) Point(share float64) []float64 {
	x, least := make([]float64, len(d.z)), share*floats.Norm(d.z, math.Inf(1))
	for j, v := range d.z {
		if math.Abs(v) >= least {
			x[j] = v * d.scales.Column[j]
		}
	}
	return x
}

// Multipliers returns those of the rows of A: positive above Upper, and negative below Lower.
func (d *Descent) Multipliers() []float64 {
	rows := len(d.scales.Row)
	return floats.MulTo(make([]float64, rows), d.violation[:rows], d.scales.Row)
}

// Violation returns that of the bounds, relative to the size of w. It is NaN if both are zero.
func (d *Descent) Violation() float64 { return kernel.Norm(d.violation) / kernel.Norm(d.w) }

// Slope returns the gradient's norm over the violation's. It is zero at a proof.
func (d *Descent) Slope() float64 { return kernel.Norm(d.gradient) / kernel.Norm(d.violation) }

// image sets dst = (RACv, v).
func (d *Descent) image(dst, v []float64) {
	rows := dst[:len(dst)-len(v)]
	clear(rows)
	d.a.AddMul(rows, v)
	copy(dst[len(rows):], v)
}

// pullBack is the transpose of image.
func (d *Descent) pullBack(dst, v []float64) {
	rows := len(v) - len(dst)
	copy(dst, v[rows:])
	d.a.AddMulTrans(dst, v[:rows])
}

// excess returns how far v lies beyond the bounds of entry i of w.
func (d *Descent) excess(i int, v float64) float64 {
	switch {
	case v < d.lower[i]:
		return v - d.lower[i]
	case v > d.upper[i]:
		return v - d.upper[i]
	}
	return 0
}

func (d *Descent) measure() {
	d.image(d.w, d.z)
	for i, v := range d.w {
		d.violation[i] = d.excess(i, v)
	}
	d.pullBack(d.gradient, d.violation)
}

// Step takes one Newton step, and reports whether it has moved.
func (d *Descent) Step() bool {
	direction, image := d.direction()
	t := d.bestLength(image)
	if !(t*kernel.Norm(direction) > 0x1p-60*kernel.Norm(d.z)) || !d.step() {
		return false
	}
	kernel.AddScaled(d.z, t, direction)
	d.measure()
	return true
}

// direction solves the least-squares problem of the violated bounds, and returns the move
// in z and in w. It stops early once the move breaks other bounds by far more than it gains.
func (d *Descent) direction() (move, image []float64) {
	const (
		reduction = 1e-8 // of the squared gradient
		overshoot = 8
	)
	n, size := len(d.z), len(d.w)
	move, image = make([]float64, n), make([]float64, size)
	active := make([]float64, size)
	for i, v := range d.violation {
		if v != 0 || d.lower[i] == d.upper[i] {
			active[i] = 1
		}
	}
	gradient, p, q := slices.Clone(d.gradient), make([]float64, n), make([]float64, size)
	residual := slices.Clone(d.violation)
	first := kernel.Dot(gradient, gradient)
	squared, beta, gain := first, 0.0, 0.0
	for k := 1; k <= 100+20*n && squared > reduction*first && d.step(); k++ {
		kernel.Store(p, kernel.Mix{A: beta, X: p, B: -1, Y: gradient})
		d.image(q, p)
		t := squared / kernel.SquaredNormWhere(q, active)
		if !(t < math.Inf(1)) {
			break
		}
		kernel.AddScaled(move, t, p)
		kernel.AddScaled(image, t, q)
		kernel.ScaledStep(residual, residual, t, active, q)
		d.pullBack(gradient, residual)
		next := kernel.Dot(gradient, gradient)
		squared, beta, gain = next, next/squared, gain+float64(t*squared)
		if k%4 == 0 && d.newViolation(image, active) > overshoot*gain {
			break
		}
	}
	return move, image
}

// newViolation returns the squared violation, after a move, of the bounds that are not active.
func (d *Descent) newViolation(move, active []float64) (sum float64) {
	for i, v := range move {
		if active[i] == 0 {
			excess := d.excess(i, d.w[i]+v)
			sum += float64(excess * excess)
		}
	}
	return sum
}

// bestLength returns the multiple of a move in w that violates least, by Newton's method
// in a bracket.
func (d *Descent) bestLength(move []float64) float64 {
	t, low, high, first := 0.0, 0.0, math.Inf(1), 0.0
	for k := range 40 {
		var slope, curvature float64
		for i, v := range move {
			if excess := d.excess(i, d.w[i]+float64(t*v)); excess != 0 || d.lower[i] == d.upper[i] {
				slope, curvature = slope+float64(excess*v), curvature+float64(v*v)
			}
		}
		if k == 0 {
			first = slope
		}
		if !(first < 0) || math.Abs(slope) <= -1e-8*first {
			return t
		}
		if slope < 0 {
			low = t
		} else {
			high = t
		}
		if t -= slope / curvature; !(t > low && t < high) {
			t = (low + min(high, 4*low)) / 2
			if low == 0 {
				t = high / 2
			}
		}
	}
	return low
}
