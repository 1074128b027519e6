package moreau

import (
	"math"

	"ialbench/internal/numeric/portable"
)

// An Exponential is the closure of {(x, y, z) : x ≥ y·exp(z/y), y > 0}, or its dual.
type Exponential struct{ Dual bool }

// Split replaces v by its projection onto the cone. Unless rest is nil, it gets the
// projection less v, free of cancellation.
func (k Exponential) Split(v, rest []float64, guess float64) (root float64) {
	var projection, remainder triple
	if v = v[:3]; k.Dual {
		remainder, projection, root = triple{-v[0], -v[1], -v[2]}.split(guess)
	} else {
		projection, remainder, root = triple{v[0], v[1], v[2]}.split(guess)
	}
	v[0], v[1], v[2] = projection.x, projection.y, projection.z
	if rest != nil {
		rest[0], rest[1], rest[2] = remainder.x, remainder.y, remainder.z
	}
	return root
}

type triple struct{ x, y, z float64 }

func (v triple) times(t float64) triple {
	return triple{float64(t * v.x), float64(t * v.y), float64(t * v.z)}
}

func (v triple) dot(w triple) float64 { return float64(v.x*w.x) + float64(v.y*w.y) + float64(v.z*w.z) }

const (
	far      = 700   // past this ρ the exponentials vanish,
	farthest = 1e100 // and past this the rays no longer turn
	tries    = 3     // the steps that a guess gets
	lastStep = 2e-6  // of an iteration of the third order
)

// split returns Moreau's decomposition v = primal − dual. Outside the plain cases
// these lie on the orthogonal rays (eᵖ, 1, ρ) and (e⁻ᵖ, ρ − 1, −1), which leaves one
// equation in ρ (Friberg, Optim. Methods Softw. 38, 2023).
func (v triple) split(guess float64) (primal, dual triple, rho float64) {
	switch {
	case v.isOverTheEdge() && math.Abs(v.x)-v.y-v.z <= math.MaxFloat64:
		return triple{max(v.x, 0), 0, v.z}, triple{max(-v.x, 0), -v.y, 0}, NoGuess
	case !v.isModerate():
		return v.rescaled(guess)
	}
	// Any root at which both rays get a positive length is the right one. batch_amd64.s repeats this loop.
	rho = guess
	for try := 0; try < tries && math.Abs(rho) < far; try++ {
		decay := portable.QuickExp(-math.Abs(rho))
		value, slope, bend := v.equation(rho, decay)
		inverse := 1 / slope
		newton := float64(value * inverse)
		if !(math.Abs(newton) < 0.5 && slope > 0) {
			break
		}
		step := newton + float64(newton*newton*(bend*inverse)) // Chebyshev's
		if math.Abs(newton) > lastStep {
			rho -= step
			continue
		}
		rise := float64(step * math.Copysign(1, rho))
		decay += float64(decay * (rise + float64(rise*rise/2)))
		p, d := rays(rho-step, decay, math.Signbit(rho))
		alongP, alongD := p.dot(v), -d.dot(v)
		if !(alongP > 0 && alongD > 0) {
			break
		}
		return p.times(alongP / p.dot(p)), d.times(alongD / d.dot(d)), rho - step
	}
	return v.search()
}

// isOverTheEdge reports whether the projection has y = 0.
func (v triple) isOverTheEdge() bool { return v.y <= 0 && v.z <= 0 }

// isModerate reports whether products of the entries neither overflow nor all vanish.
func (v triple) isModerate() bool {
	size := math.Abs(v.x) + math.Abs(v.y) + math.Abs(v.z)
	return size > 1e-50 && size < 1e50
}

// rescaled is split for a vector that is not moderate.
func (v triple) rescaled(guess float64) (primal, dual triple, rho float64) {
	size := max(math.Abs(v.x), math.Abs(v.y), math.Abs(v.z))
	if !(size <= math.MaxFloat64) {
		return v.times(math.NaN()), v.times(math.NaN()), NoGuess
	}
	_, exponent := math.Frexp(size)
	unit := math.Ldexp(1, min(max(exponent, -1000), 1000))
	primal, dual, rho = v.times(1 / unit).split(guess)
	return primal.times(unit), dual.times(unit), rho
}

// search is split without a guess, given that y or z is positive. The root lies
// where both a and b of the equation are positive.
func (v triple) search() (primal, dual triple, rho float64) {
	low, high, start := -float64(farthest), float64(farthest), 0.0
	if v.y > 0 {
		high = v.z / v.y
		if v.x > 0 {
			least := v.y * portable.QuickExp(high)
			if least <= v.x {
				return v, triple{}, NoGuess
			}
			if least < 8*v.x { // v is near the cone
				start = high
			}
		}
	}
	if v.z > 0 {
		low = 1 - v.y/v.z
		if v.x < 0 {
			least := v.z * portable.QuickExp(-low)
			if least <= -v.x {
				return triple{}, v.times(-1), NoGuess
			}
			if least < -8*v.x {
				start = low
			}
		}
	}
	switch {
	case low >= far:
		rho = min(low, farthest)
	case high <= -far:
		rho = max(high, -farthest)
	default:
		low, high = max(low, -far), min(high, far)
		rho = findRoot(low, high, max(low, min(start, high)), lastStep, func(rho float64) (float64, float64) {
			value, slope, bend := v.equation(rho, portable.QuickExp(-math.Abs(rho)))
			if change := value * bend / slope; math.Abs(change) < 0.8*slope {
				return value, slope - change // Halley's
			}
			return value, slope
		})
	}
	// Projecting on the rays is accurate where the closed forms of their lengths cancel.
	p, d := rays(rho, portable.QuickExp(-math.Abs(rho)), math.Signbit(rho))
	return p.times(max(p.dot(v), 0) / p.dot(p)), d.times(max(-d.dot(v), 0) / d.dot(d)), rho
}

// rays returns the two rays with no entry above 1 + |ρ|. The decay is eᵖ if negative is set, or else e⁻ᵖ.
func rays(rho, decay float64, negative bool) (primal, dual triple) {
	if negative {
		return triple{decay, 1, rho}, triple{1, (rho - 1) * decay, -decay}
	}
	return triple{1, decay, rho * decay}, triple{decay, rho - 1, -1}
}

// equation returns a·eᵖ − b·e⁻ᵖ − (ρ² − ρ + 1)x for a = y + (ρ − 1)z and b = z − ρy, its
// derivative, and half of the second. It is divided by e^|ρ|, and so nearly linear far out.
func (v triple) equation(rho, decay float64) (value, slope, bend float64) {
	a, b := v.y+float64((rho-1)*v.z), v.z-float64(rho*v.y)
	q, dq := float64((float64(rho*(rho-1))+1)*v.x), float64((rho+rho-1)*v.x)
	if math.Signbit(rho) {
		a, z := float64(decay*a), float64(decay*v.z)
		return float64(decay*(a-q)) - b, v.y + float64(decay*(a+a+z-q-dq)), decay * (float64(2*(a+z)) - float64(q/2) - dq - v.x)
	}
	b, y := float64(decay*b), float64(decay*v.y)
	return a - float64(decay*(q+b)), v.z + float64(decay*(q-dq+b+b+y)), decay * (dq - float64(q/2) - v.x - float64(2*(b+y)))
}
