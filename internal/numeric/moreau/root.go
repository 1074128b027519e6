// Package moreau splits a vector into its projections onto an exponential or a power cone
// and onto that cone's polar. Each comes down to one equation in one unknown. A caller
// that projects vectors close to each other hands the last root back as the next guess,
// which changes the result by rounding error only.
package moreau

import "math"

// NoGuess stands for a root that is not known, or that a plain case does not need.
var NoGuess = math.NaN()

// findRoot returns where f turns from negative to positive between low and high, or
// the end beyond which it does. It takes f's step from x while that stays in the bracket
// and shrinks, and bisects otherwise. A step of at most last leaves only rounding error.
func findRoot(low, high, x, last float64, f func(float64) (value, slope float64)) float64 {
	previous, beforePrevious := math.Inf(1), math.Inf(1)
	for range 200 {
		value, slope := f(x)
		if value < 0 {
			low = x
		} else {
			high = x
		}
		next := x - value/slope
		step := math.Abs(next - x)
		if step <= last && slope > 0 {
			return max(low, min(next, high))
		}
		if high-low <= 0x1p-51*max(1, math.Abs(x)) {
			break
		}
		if !(next > low && next < high && step <= beforePrevious/2) {
			next = (low + high) / 2
		}
		x, previous, beforePrevious = next, math.Abs(next-x), previous
	}
	return x
}
