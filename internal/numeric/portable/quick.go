package portable

import "math"

// [Exp] and [Log] keep their bits, which instances depend on. These are several times
// as fast, for the projections, and within a few units in the last place.

// Log 2 is split so that a whole multiple of the first part is exact.
const (
	Ln2High = 0x1.62e42fep-1
	Ln2Low  = math.Ln2 - Ln2High
)

// ExpSteps is the length of [PowersOfTwo].
const ExpSteps = 128

// PowersOfTwo has 2^(j/ExpSteps). A vector loop that repeats [QuickExp] reads it too.
var PowersOfTwo = func() (table [ExpSteps]float64) {
	for j := range table {
		table[j] = Exp(float64(j) * (math.Ln2 / ExpSteps))
	}
	return table
}()

// QuickExp takes a power of two from a table, and sums five terms for the rest.
func QuickExp(x float64) float64 {
	if !(math.Abs(x) <= 708) {
		return Exp(x)
	}
	const shift = 0x1.8p52 // adding it leaves the nearest integer in the low bits
	shifted := float64(x*(ExpSteps/math.Ln2)) + shift
	n, steps := math.Float64bits(shifted), shifted-shift
	r := x - float64(steps*(Ln2High/ExpSteps)) - float64(steps*(Ln2Low/ExpSteps))
	r2 := float64(r * r)
	series := r + float64(r2*(1./2+float64(r*(1./6)))) + float64(r2*r2*(1./24+float64(r*(1./120))))
	power := math.Float64frombits(math.Float64bits(PowersOfTwo[n%ExpSteps]) + n/ExpSteps<<52)
	return power + float64(power*series)
}

// QuickLog sums the series of [Log] in pairs of terms, which do not wait for each other.
func QuickLog(x float64) float64 {
	if !(x >= 0x1p-1022 && x <= math.MaxFloat64) {
		if x > 0 && x < 1 {
			return Log(x)
		}
		return math.Log(x) // −Inf, +Inf or NaN
	}
	bits := math.Float64bits(x)
	exponent := int64(bits-math.Float64bits(math.Sqrt2/2)) >> 52
	mantissa := math.Float64frombits(bits - uint64(exponent)<<52)
	t := (mantissa - 1) / (mantissa + 1)
	u := float64(t * t)
	u2 := float64(u * u)
	u4 := float64(u2 * u2)
	low := 2./3 + float64(u*(2./5)) + float64(u2*(2./7+float64(u*(2./9))))
	high := 2./11 + float64(u*(2./13)) + float64(u2*(2./15+float64(u*(2./17)))) + float64(u4*(2./19+float64(u*(2./21))))
	return t + t + float64(t*u*(low+float64(u4*high))) + float64(float64(exponent)*math.Ln2)
}
