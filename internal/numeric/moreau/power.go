package moreau

import (
	"math"

	"ialbench/internal/numeric/portable"
)

// A Power is the cone {(x, z) : ∏ xᵢ^αᵢ ≥ ‖z‖, x ≥ 0}, or its dual, which has xᵢ/αᵢ for xᵢ.
type Power struct {
	Alpha []float64
	Dual  bool
}

// Mean returns the largest ‖z‖ that the cone allows beside sign·x. It is negative if that
// has a negative entry.
func (k Power) Mean(x []float64, sign float64) float64 {
	for _, entry := range x {
		if !(sign*entry >= 0) {
			return -1
		}
	}
	sum := 0.0
	for i, alpha := range k.Alpha {
		entry := sign * x[i]
		if k.Dual {
			entry /= alpha
		}
		sum += float64(alpha * portable.QuickLog(entry))
	}
	return portable.QuickExp(sum)
}

// Split replaces v by its projection onto the cone. Unless rest is nil, it gets the
// projection less v, free of cancellation.
func (k Power) Split(v, rest []float64, guess float64) (root float64) {
	size, unit := 0.0, 1.0
	for _, entry := range v {
		size += math.Abs(entry)
	}
	if !(size > 1e-4 && size < 1e4) {
		unit = normalise(v)
	}
	x, z := v[:len(k.Alpha)], v[len(k.Alpha):]
	squared := 0.0
	for _, entry := range z {
		squared += float64(entry * entry)
	}
	kept, lost, root := k.shares(x, math.Sqrt(squared), guess) // of z
	for i, entry := range v {
		projection, remainder := kept*entry, -lost*entry
		if i < len(x) {
			projection, remainder = factors(entry, k.Alpha[i]*kept*lost*squared)
		}
		v[i] = projection * unit
		if rest != nil {
			rest[i] = remainder * unit
		}
	}
	return root
}

// normalise divides v by a power of two near its size, which is exact, and returns that.
// It returns NaN if v is not finite.
func normalise(v []float64) (unit float64) {
	size := 0.0
	for _, entry := range v {
		size = max(size, math.Abs(entry))
	}
	if !(size <= math.MaxFloat64) {
		clear(v)
		return math.NaN()
	}
	exponent := min(max(math.Float64bits(size)>>52, 23), 2023)
	inverse := math.Float64frombits((2046 - exponent) << 52)
	for i := range v {
		v[i] *= inverse
	}
	return math.Float64frombits(exponent << 52)
}

// factors returns a, b ≥ 0 with the given difference a − b and product.
func factors(difference, product float64) (a, b float64) {
	if product == 0 {
		return max(difference, 0), max(-difference, 0)
	}
	larger := (math.Abs(difference) + math.Sqrt(float64(difference*difference)+float64(4*product))) / 2
	if difference < 0 {
		return product / larger, larger
	}
	return larger, product / larger
}

// shares divides r = ‖z‖ between the two parts of Moreau's decomposition, so that each
// lies on its boundary (Hien, Math. Methods Oper. Res. 82, 2015). The unknown t is the
// logarithm of their ratio, which keeps a tiny share accurate.
func (k Power) shares(x []float64, r, guess float64) (kept, lost, t float64) {
	const far = 300 // a share of e⁻³⁰⁰ is none
	if r < 1e-70 {  // z is rounding error beside the larger part
		largest := 0.0
		for _, entry := range x {
			if math.Abs(entry) > math.Abs(largest) {
				largest = entry
			}
		}
		if largest < 0 {
			return 0, 1, NoGuess
		}
		return 1, 0, NoGuess
	}
	// The equation rises with t, and has a root only outside the plain cases.
	t = guess
	for try := 0; try < tries && math.Abs(t) < far; try++ {
		kept, lost = sharesAt(t)
		value, slope, bend := k.equation(x, r, kept, lost)
		newton := value / slope
		if !(math.Abs(newton) < 0.5 && slope > 1e-6) { // a flatter one may only tend to zero
			break
		}
		step := newton + float64(newton*newton*(bend/slope)) // Chebyshev's
		if t -= step; math.Abs(newton) <= lastStep {
			change := float64(step * (float64(step*(lost-kept)/2) - 1))
			return kept + float64(kept*lost*change), lost - float64(kept*lost*change), t
		}
	}
	switch {
	case k.Mean(x, 1) >= r:
		return 1, 0, NoGuess
	case Power{k.Alpha, !k.Dual}.Mean(x, -1) >= r:
		return 0, 1, NoGuess
	}
	t = findRoot(-far, far, 0, 1e-9, func(t float64) (float64, float64) {
		kept, lost := sharesAt(t)
		value, slope, bend := k.equation(x, r, kept, lost)
		if change := value * bend / slope; math.Abs(change) < 0.8*slope {
			return value, slope - change // Halley's
		}
		return value, slope
	})
	kept, lost = sharesAt(t)
	return kept, lost, t
}

func sharesAt(t float64) (kept, lost float64) {
	odds := portable.QuickExp(t)
	lost = 1 / (1 + odds)
	return float64(odds * lost), lost
}

// equation returns the logarithm of the kept part of r over the mean of the projected x,
// its derivative in t, and half of the second.
func (k Power) equation(x []float64, r, kept, lost float64) (value, slope, bend float64) {
	both, skew := float64(kept*lost), lost-kept
	for i, alpha := range k.Alpha {
		a, b := factors(x[i], alpha*both*r*r)
		inverse := 1 / (a + b)
		shareA, shareB := float64(a*inverse), float64(b*inverse)
		slope += float64(alpha * (float64(shareA*lost) + float64(shareB*kept)))
		bend -= float64(alpha * (shareA - shareB) * (both + float64(skew*skew*shareA*shareB)) / 2)
		if k.Dual {
			a /= alpha
		}
		value += float64(alpha * portable.QuickLog(kept*r/a))
	}
	return value, slope, bend
}
