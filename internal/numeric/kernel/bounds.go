package kernel

import "slices"

// Bounds is a box, with the fused loops that project onto it.
type Bounds struct {
	lower, upper []float64
	// mask is and-ed with every index: −1, or 0 if all variables share their
	// bounds, which then stay in cache.
	mask int
	n    int
}

// NewBounds returns the box lower ≤ x ≤ upper.
func NewBounds(lower, upper []float64) *Bounds {
	n := len(lower)
	if n > lanes && slices.Min(lower) == slices.Max(lower) && slices.Min(upper) == slices.Max(upper) {
		return &Bounds{lower[:lanes], upper[:lanes], 0, n}
	}
	return &Bounds{lower, upper[:n], -1, n}
}

// Clip returns the point of [lower, upper] nearest to v, and NaN for NaN.
func Clip(v, lower, upper float64) float64 {
	if v < lower {
		v = lower
	}
	if v > upper {
		v = upper
	}
	return v
}

// Project sets dst = Π(p + q). dst may be one of the operands.
func (b *Bounds) Project(dst []float64, p, q Mix) {
	dst = dst[:b.n]
	p.require(b.n)
	q.require(b.n)
	done := vectorPart(b.n)
	if done > 0 {
		projectVector(&dst[0], &p, &q, b, done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = Clip(p.at(i)+q.at(i), b.lower[i&b.mask], b.upper[i&b.mask])
	}
}

// Step returns ‖d‖² and ⟨g, d⟩ for the step d = Π(x + t·g) − x.
func (b *Bounds) Step(x Mix, t float64, g Mix) (squared, slope float64) {
	x.require(b.n)
	g.require(b.n)
	var s [2]sums
	done := vectorPart(b.n)
	if done > 0 {
		stepVector(&s, &x, t, &g, b, done)
	}
	for i := done; i < b.n; i++ {
		xi, gi := x.at(i), g.at(i)
		d := Clip(xi+float64(t*gi), b.lower[i&b.mask], b.upper[i&b.mask]) - xi
		s[0][uint(i)%lanes] += float64(d * d)
		s[1][uint(i)%lanes] += float64(d * gi)
	}
	return s[0].total(), s[1].total()
}

// Average sets u = (1−θ)·u + θ·g, and returns ⟨g, y⟩ and the minimum of ⟨u, ·⟩
// over the box, which must be finite.
func (b *Bounds) Average(u []float64, theta float64, g, y Mix) (dot, minimum float64) {
	u = u[:b.n]
	g.require(b.n)
	y.require(b.n)
	var s [2]sums
	done, keep := vectorPart(b.n), 1-theta
	if done > 0 {
		averageVector(&s, &u[0], keep, theta, &g, &y, b, done)
	}
	for i := done; i < len(u); i++ {
		gi := g.at(i)
		s[0][uint(i)%lanes] += float64(gi * y.at(i))
		ui := float64(keep*u[i]) + float64(theta*gi)
		u[i] = ui
		s[1][uint(i)%lanes] += min(float64(ui*b.lower[i&b.mask]), float64(ui*b.upper[i&b.mask]))
	}
	return s[0].total(), s[1].total()
}
