package kernel

import "math"

// Mix is the vector A·X + B·Y, left unevaluated so that a kernel can form it
// in registers.
type Mix struct {
	A, B float64
	X, Y []float64
}

// Scaled returns t times the mix.
func (m Mix) Scaled(t float64) Mix { return Mix{t * m.A, t * m.B, m.X, m.Y} }

// Part returns entries from to to−1 of the mix.
func (m Mix) Part(from, to int) Mix { return Mix{m.A, m.B, m.X[from:to], m.Y[from:to]} }

// Only returns v as a mix.
func Only(v []float64) Mix { return Mix{1, 0, v, v} }

func (m *Mix) at(i int) float64 { return float64(m.A*m.X[i]) + float64(m.B*m.Y[i]) }

// require panics unless the assembly loops may read n entries of the mix.
func (m *Mix) require(n int) { _, _ = m.X[:n], m.Y[:n] }

// sums holds a reduction's partial sums; entry i of a vector goes to lane i mod 8.
type sums [lanes]float64

func (s *sums) total() float64 {
	return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
}

// vectorPart is how many of n entries the assembly loops take.
func vectorPart(n int) int {
	if useVector {
		return n &^ (lanes - 1)
	}
	return 0
}

// Store sets dst = m. dst may be m.X or m.Y.
func Store(dst []float64, m Mix) {
	m.require(len(dst))
	done := vectorPart(len(dst))
	if done > 0 {
		storeVector(&dst[0], &m, done)
	}
	a, b, x, y := m.A, m.B, m.X[:len(dst)], m.Y[:len(dst)]
	for i := done; i < len(dst); i++ {
		dst[i] = float64(a*x[i]) + float64(b*y[i])
	}
}

// AddScaled sets dst += t·v.
func AddScaled(dst []float64, t float64, v []float64) { Store(dst, Mix{1, t, dst, v}) }

// Trail sets d = a·(d + from − to).
func Trail(d []float64, a float64, from, to []float64) {
	from, to = from[:len(d)], to[:len(d)]
	done := vectorPart(len(d))
	if done > 0 {
		trailVector(&d[0], a, &from[0], &to[0], done)
	}
	for i := done; i < len(d); i++ {
		d[i] = a * (d[i] + (from[i] - to[i]))
	}
}

// Dot returns ⟨x, y⟩.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var s sums
	i := vectorPart(len(x))
	if i > 0 {
		dotVector(&s, &x[0], &y[0], i)
	} else {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for ; i+lanes <= len(x); i += lanes {
			p, q := (*[lanes]float64)(x[i:]), (*[lanes]float64)(y[i:])
			s0, s1 = s0+float64(p[0]*q[0]), s1+float64(p[1]*q[1])
			s2, s3 = s2+float64(p[2]*q[2]), s3+float64(p[3]*q[3])
			s4, s5 = s4+float64(p[4]*q[4]), s5+float64(p[5]*q[5])
			s6, s7 = s6+float64(p[6]*q[6]), s7+float64(p[7]*q[7])
		}
		s = sums{s0, s1, s2, s3, s4, s5, s6, s7}
	}
	for ; i < len(x); i++ {
		s[i%lanes] += float64(x[i] * y[i])
	}
	return s.total()
}

// Norm returns ‖x‖.
func Norm(x []float64) float64 { return math.Sqrt(Dot(x, x)) }

// Indistinguishable reports whether two points differ by rounding error at most.
func Indistinguishable(x, y []float64) bool { return Distance(x, y) <= 0x1p-50*Norm(x) }

// Distance returns ‖x − y‖.
func Distance(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		d := v - y[i]
		sum += float64(d * d)
	}
	return math.Sqrt(sum)
}

// ScaledStep sets dst = x + t·scales∘direction, entry by entry.
func ScaledStep(dst, x []float64, t float64, scales, direction []float64) {
	x, scales, direction = x[:len(dst)], scales[:len(dst)], direction[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + float64(t*scales[i]*direction[i])
	}
}

// SquaredDistance returns ‖x − y‖². It sums in lanes, so its bits are not those of Distance.
func SquaredDistance(x, y []float64) float64 { return dotDifferences(x, y, 1, x, y) }

// DotDifference returns ⟨v, a − b⟩.
func DotDifference(v, a, b []float64) float64 { return dotDifferences(v, v, 0, a, b) }

// dotDifferences returns ⟨x − t·y, a − b⟩.
func dotDifferences(x, y []float64, t float64, a, b []float64) float64 {
	y, a, b = y[:len(x)], a[:len(x)], b[:len(x)]
	var s sums
	done := vectorPart(len(x))
	if done > 0 {
		dotDifferencesVector(&s, &x[0], &y[0], t, &a[0], &b[0], done)
	}
	for i := done; i < len(x); i++ {
		s[uint(i)%lanes] += float64((x[i] - float64(t*y[i])) * (a[i] - b[i]))
	}
	return s.total()
}

// SquaredNormWhere returns the sum of vᵢ² over the i with wᵢ ≠ 0.
func SquaredNormWhere(v, w []float64) float64 {
	w = w[:len(v)]
	var s sums
	done := vectorPart(len(v))
	if done > 0 {
		squaredWhereVector(&s, &v[0], &w[0], done)
	}
	for i := done; i < len(v); i++ {
		if w[i] != 0 {
			s[uint(i)%lanes] += float64(v[i] * v[i])
		}
	}
	return s.total()
}

// ClearNegative sets v = max(v, 0), which keeps NaN.
func ClearNegative(v []float64) {
	done := vectorPart(len(v))
	if done > 0 {
		clearNegativeVector(&v[0], done)
	}
	for i := done; i < len(v); i++ {
		v[i] = max(v[i], 0)
	}
}
