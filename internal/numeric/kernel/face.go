package kernel

import "slices"

// A Face is a point of a box, with the fused loops of conjugate gradients on its free
// entries. Bounds may be infinite. Inverse is a diagonal preconditioner.
type Face struct{ X, Lower, Upper, Inverse []float64 }

// require panics unless the assembly loops may read the face, and returns its size.
func (f *Face) require() int {
	n := len(f.X)
	_, _, _ = f.Lower[:n], f.Upper[:n], f.Inverse[:n]
	return n
}

// GradientSums describe a projected gradient e, with z = Inverse∘e.
type GradientSums struct {
	Squared     float64 // ‖e‖²
	Bound, Free float64 // ⟨e, z⟩ over the entries at a bound, and over the others
	Cross       float64 // ⟨z, the earlier e⟩ over the free entries
}

// ProjectGradient sets e = gradient + μ(X − center), but to zero where a bound blocks −e.
func (f *Face) ProjectGradient(e, gradient []float64, mu float64, center []float64) GradientSums {
	n := f.require()
	e, gradient, center = e[:n], gradient[:n], center[:n]
	var s [4]quad
	done := vectorPart(n)
	if done > 0 {
		projectGradientVector(&s, f, &e[0], &gradient[0], mu, &center[0], done)
	}
	for j := done; j < n; j++ {
		low, high := f.X[j] == f.Lower[j], f.X[j] == f.Upper[j]
		v := gradient[j] + float64(mu*(f.X[j]-center[j]))
		if low && v > 0 || high && v < 0 {
			v = 0
		}
		s[0][j&3] += float64(v * v)
		if z := v * f.Inverse[j]; low || high {
			s[1][j&3] += float64(v * z)
		} else {
			s[2][j&3] += float64(v * z)
			s[3][j&3] += float64(e[j] * z)
		}
		e[j] = v
	}
	return GradientSums{s[0].total(), s[1].total(), s[2].total(), s[3].total()}
}

// Direction sets p = βp − Inverse∘e, and returns ⟨p, e⟩ and ‖p‖². An entry at a bound gets
// zero, unless release is set, its e is not zero, and it would move into the box.
func (f *Face) Direction(p []float64, beta float64, e []float64, release bool) (slope, squared float64) {
	n := f.require()
	p, e = p[:n], e[:n]
	var s [2]quad
	done := vectorPart(n)
	if done > 0 {
		directionVector(&s, f, &p[0], beta, &e[0], done, release)
	}
	for j := done; j < n; j++ {
		v, stays := float64(beta*p[j])-float64(e[j]*f.Inverse[j]), !release || e[j] == 0
		if f.X[j] == f.Lower[j] && (v < 0 || stays) || f.X[j] == f.Upper[j] && (v > 0 || stays) {
			v = 0
		}
		p[j] = v
		s[0][j&3] += float64(v * e[j])
		s[1][j&3] += float64(v * v)
	}
	return s[0].total(), s[1].total()
}

// Step sets dst = X + αp, and appends to outside the entries of it that leave the box.
func (f *Face) Step(dst []float64, alpha float64, p []float64, outside []int32) []int32 {
	n := f.require()
	dst, p = dst[:n], p[:n]
	done := vectorPart(n)
	if done > 0 {
		outside = slices.Grow(outside, done)
		found := faceStepVector(&outside[:len(outside)+1][len(outside)], f, &dst[0], alpha, &p[0], done)
		outside = outside[:len(outside)+found]
	}
	for j := done; j < n; j++ {
		if dst[j] = f.X[j] + float64(alpha*p[j]); dst[j] < f.Lower[j] || dst[j] > f.Upper[j] {
			outside = append(outside, int32(j))
		}
	}
	return outside
}
