package spectral

import (
	"math"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// leafOrder is the order up to which dividing does not pay.
const leafOrder = 16

// solveLeaf diagonalises a small tridiagonal matrix by implicit QR steps. It leaves
// the eigenvalues in d, and the eigenvectors in the rows of q, which must be zero.
func solveLeaf(d, off []float64, q kernel.Dense) {
	for i := range d {
		q.Data[i*q.Stride+i] = 1
	}
	for last := len(d) - 1; last > 0; last-- {
		// Small eigenvalues are asked to be accurate beside their neighbours, but in the
		// end only beside the norm, which is what the shift guarantees.
		for floor := negligible; ; floor = min(4*floor, roundoff) {
			first := last
			for first > 0 && math.Abs(off[first-1]) > floor+float64(roundoff*(math.Abs(d[first-1])+math.Abs(d[first]))) {
				first--
			}
			if first > 0 {
				off[first-1] = 0
			}
			if first == last {
				break
			}
			qrStep(d[first:last+1], off[first:last], q.From(first, 0), len(d))
		}
	}
}

// qrStep chases the bulge of Wilkinson's shift down an unreduced tridiagonal matrix.
func qrStep(d, off []float64, q kernel.Dense, width int) {
	last := len(off)
	half, b := float64((d[last-1]-d[last])/2), off[last-1]
	shift := d[last] - b*b/(half+math.Copysign(portable.Hypot(half, b), half))
	x, bulge := d[0]-shift, off[0]
	for k := range last {
		r := portable.Hypot(x, bulge)
		c, s := x/r, bulge/r
		if r < 0x1p-500 { // the squares underflow
			r, c, s = x, 1, 0
		}
		if k > 0 {
			off[k-1] = r
		}
		t := float64(s*(d[k+1]-d[k])) + float64(2*c*off[k])
		d[k], d[k+1] = d[k]+float64(s*t), d[k+1]-float64(s*t)
		x = float64(c*t) - off[k]
		off[k] = x
		if k+1 < last {
			bulge, off[k+1] = s*off[k+1], c*off[k+1]
		}
		rotate(q.Row(k, width), q.Row(k+1, width), c, s)
	}
}

// rotate sets (x, y) = (c·x + s·y, c·y − s·x).
func rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	for i, a := range x {
		b := y[i]
		x[i], y[i] = float64(c*a)+float64(s*b), float64(c*b)-float64(s*a)
	}
}
