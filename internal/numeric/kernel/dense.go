package kernel

// The loops of dense linear algebra. They work on whole vector registers, so their
// callers pad rows with zeros.

// Dense is a matrix by rows: entry (i, j) is Data[i·Stride + j].
type Dense struct {
	Data   []float64
	Stride int
}

// Row returns the first n entries of row i.
func (m Dense) Row(i, n int) []float64 { return m.Data[i*m.Stride:][:n] }

// From returns the part of the matrix that starts at entry (i, j).
func (m Dense) From(i, j int) Dense { return Dense{m.Data[i*m.Stride+j:], m.Stride} }

// A Factor is a matrix by rows or by columns: entry (i, k) is Data[i·Down + k·Across].
type Factor struct {
	Data         []float64
	Down, Across int
}

// AsIs returns m as a factor.
func (m Dense) AsIs() Factor { return Factor{m.Data, m.Stride, 1} }

// Transposed returns mᵀ as a factor.
func (m Dense) Transposed() Factor { return Factor{m.Data, 1, m.Stride} }

// From returns the part of the factor that starts at entry (i, k).
func (a Factor) From(i, k int) Factor { return Factor{a.Data[i*a.Down+k*a.Across:], a.Down, a.Across} }

// The dense loops take BlockRows rows and BlockColumns columns at a time.
const (
	BlockRows    = 4
	BlockColumns = 8
)

// AddBlockProduct sets C += A·B for A of BlockRows × depth and B of depth × columns.
// depth is positive, and columns is a positive multiple of BlockColumns.
func AddBlockProduct(c Dense, a Factor, b Dense, depth, columns int) {
	_, _, _ = c.Row(BlockRows-1, columns), a.Data[(BlockRows-1)*a.Down+(depth-1)*a.Across], b.Row(depth-1, columns)
	if useVector {
		blockProductVector(&c.Data[0], c.Stride, &a.Data[0], a.Down, a.Across, &b.Data[0], b.Stride, depth, columns)
		return
	}
	for i := range BlockRows {
		for j := 0; j < columns; j += BlockColumns {
			var s0, s1, s2, s3, s4, s5, s6, s7 float64
			for k := range depth {
				t, row := a.Data[i*a.Down+k*a.Across], (*[BlockColumns]float64)(b.Data[k*b.Stride+j:])
				s0, s1, s2, s3 = s0+float64(t*row[0]), s1+float64(t*row[1]), s2+float64(t*row[2]), s3+float64(t*row[3])
				s4, s5, s6, s7 = s4+float64(t*row[4]), s5+float64(t*row[5]), s6+float64(t*row[6]), s7+float64(t*row[7])
			}
			for l, sum := range [...]float64{s0, s1, s2, s3, s4, s5, s6, s7} {
				c.Data[i*c.Stride+j+l] += sum
			}
		}
	}
}

// A quad is one vector register. Entry i of a reduction goes to lane i mod 4.
type quad [4]float64

func (q *quad) total() float64 { return (q[0] + q[1]) + (q[2] + q[3]) }

// BothWays reads the first BlockRows rows of A once, to set y += Aᵀ·t and then
// dots = A·x. The length of x is a positive multiple of four. dots may lie in y.
func BothWays(a Dense, t, y, x, dots []float64) {
	n := len(x)
	_, t, y, dots = a.Row(BlockRows-1, n), t[:BlockRows], y[:n], dots[:BlockRows]
	if useVector {
		bothWaysVector(&a.Data[0], a.Stride, &t[0], &y[0], &x[0], &dots[0], n)
		return
	}
	var sums [BlockRows]quad
	r0, r1, r2, r3 := a.Row(0, n), a.Row(1, n), a.Row(2, n), a.Row(3, n)
	for j, v := range x {
		y[j] += (float64(t[0]*r0[j]) + float64(t[1]*r1[j])) + (float64(t[2]*r2[j]) + float64(t[3]*r3[j]))
		sums[0][j&3] += float64(r0[j] * v)
		sums[1][j&3] += float64(r1[j] * v)
		sums[2][j&3] += float64(r2[j] * v)
		sums[3][j&3] += float64(r3[j] * v)
	}
	for i := range sums {
		dots[i] = sums[i].total()
	}
}

// Reflect finishes one Householder reflection of the BlockColumns columns of Z and
// starts the next: it sets Z −= v·wᵀ, and then w = τ·Zᵀ·u. Z is stored by rows, and
// has as many as u, which is not empty.
func Reflect(z []float64, w *[BlockColumns]float64, v, u []float64, tau float64) {
	z, v = z[:BlockColumns*len(u)], v[:len(u)]
	if useVector {
		reflectVector(&z[0], w, &v[0], &u[0], tau, len(u))
		return
	}
	var sums [BlockColumns]float64
	for i := range u {
		row := (*[BlockColumns]float64)(z[BlockColumns*i:])
		for l := range row {
			row[l] -= float64(v[i] * w[l])
			sums[l] += float64(u[i] * row[l])
		}
	}
	for l := range w {
		w[l] = tau * sums[l]
	}
}

// PoleSums are the negative and the positive terms of a sum of poles, added up
// apart, and the derivatives of the two sums.
type PoleSums struct{ Negative, Positive, NegativeSlope, PositiveSlope float64 }

// SumPoles sets rᵢ = 1/((dᵢ − origin) − τ), and adds up the terms wᵢ·rᵢ. The length
// of r is a positive multiple of four.
func SumPoles(r, d, w []float64, origin, tau float64) PoleSums {
	d, w = d[:len(r)], w[:len(r)]
	var total PoleSums
	if useVector {
		sumPolesVector(&total, &r[0], &d[0], &w[0], origin, tau, len(r))
		return total
	}
	var sums, slopes [2]quad
	for i := range r {
		r[i] = 1 / ((d[i] - origin) - tau)
		term, side := float64(w[i]*r[i]), 0
		if term > 0 {
			side = 1
		}
		sums[side][i&3] += term
		slopes[side][i&3] += float64(term * r[i])
	}
	return PoleSums{sums[0].total(), sums[1].total(), slopes[0].total(), slopes[1].total()}
}
