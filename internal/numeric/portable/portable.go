// Package portable has functions that give the same bits on every CPU, where
// those of package math may not.
package portable

import "math"

// Log sums the series log x = 2 atanh((x−1)/(x+1)) on the mantissa of x > 0.
func Log(x float64) float64 {
	mantissa, exponent := math.Frexp(x)
	if mantissa < math.Sqrt2/2 {
		mantissa, exponent = mantissa+mantissa, exponent-1
	}
	t := (mantissa - 1) / (mantissa + 1)
	series := 0.0
	for k := 23.0; k >= 1; k -= 2 {
		series = float64(series*t*t) + 2/k
	}
	return float64(t*series) + float64(float64(exponent)*math.Ln2)
}

// Hypot returns √(a² + b²).
func Hypot(a, b float64) float64 { return math.Sqrt(float64(a*a) + float64(b*b)) }

// Exp sums the series of eˣ after taking out a power of two.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 800) {
		return math.Exp(x) // 0, +Inf or NaN
	}
	twos := math.Round(x / math.Ln2)
	r := x - float64(twos*math.Ln2)
	series := 1.0
	for k := 14.0; k >= 1; k-- {
		series = 1 + series*r/k
	}
	return math.Ldexp(series, int(twos))
}
