// Package surrogate fits a Gaussian process to values of which some are known only
// from below.
package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Observation is a value at a point of the unit cube.
type Observation struct {
	At    []float64
	Value float64
	// Weight is how many measurements the value is the mean of.
	Weight float64
	// Censored says that the true value is at least Value.
	Censored bool
}

// Model is a Gaussian process with a Matérn 5/2 kernel and a length scale for each
// coordinate. A censored value is replaced by its expectation, given its bound and
// all the other values.
type Model struct {
	data      []Observation
	unordered []bool
	// scales has the length scales, and last the noise of one measurement as a share
	// of the variance.
	scales []float64

	values         []float64 // with the censored ones imputed
	mean, variance float64
	precision      mat.SymDense // the inverse of the correlation matrix
	weights        *mat.VecDense
}

// The scales start from the middles of their log-normal priors.
const (
	typicalLength = 0.6
	typicalNoise  = 0.05
)

// Fit needs at least one observation. Along an unordered coordinate, any two
// different positions are equally far apart.
func Fit(data []Observation, unordered []bool) *Model {
	m := &Model{data: data, unordered: unordered, scales: append(slices.Repeat([]float64{typicalLength}, len(unordered)), typicalNoise)}
	for _, o := range data {
		m.values = append(m.values, o.Value)
	}
	m.impute()
	for _, step := range []float64{2, 2, 1.4} {
		m.adjustScales(step)
		m.impute()
	}
	return m
}

// Correlation is that of the values at two points, before any is observed.
func (m *Model) Correlation(a, b []float64) float64 {
	squared := 0.0
	for i, unordered := range m.unordered {
		d := a[i] - b[i]
		if unordered && d != 0 {
			d = 0.5
		}
		d /= m.scales[i]
		squared += float64(d * d)
	}
	r := math.Sqrt(5 * squared)
	return (1 + r + r*r/3) * math.Exp(-r)
}

// factorize cannot fail: the noise keeps the matrix well away from singular.
func (m *Model) factorize() *mat.Cholesky {
	const leastNoise = 1e-6
	k := mat.NewSymDense(len(m.data), nil)
	for i, a := range m.data {
		for j, b := range m.data[:i] {
			k.SetSym(i, j, m.Correlation(a.At, b.At))
		}
		k.SetSym(i, i, 1+leastNoise+m.scales[len(m.unordered)]/a.Weight)
	}
	var factors mat.Cholesky
	factors.Factorize(k)
	return &factors
}

// condition sets the mean, the weights and the likeliest variance from the values.
func (m *Model) condition(factors *mat.Cholesky) {
	const leastVariance = 1e-12
	n := len(m.values)
	centred := slices.Clone(m.values)
	m.mean = stat.Mean(centred, nil)
	floats.AddConst(-m.mean, centred)
	m.weights = mat.NewVecDense(n, nil)
	_ = factors.SolveVecTo(m.weights, mat.NewVecDense(n, centred)) // see factorize
	m.variance = max(floats.Dot(centred, m.weights.RawVector().Data)/float64(n), leastVariance)
}

// misfit is the negative log posterior of the scales, times two, up to a constant.
func (m *Model) misfit() float64 {
	factors := m.factorize()
	m.condition(factors)
	misfit := float64(float64(len(m.data))*math.Log(m.variance)) + factors.LogDet()
	for i, scale := range m.scales {
		typical := typicalLength
		if i == len(m.unordered) {
			typical = typicalNoise
		}
		misfit += math.Pow(math.Log(scale/typical), 2)
	}
	return misfit
}

// adjustScales multiplies or divides each scale by step, where that fits better.
func (m *Model) adjustScales(step float64) {
	least := m.misfit()
	for i, scale := range m.scales {
		for _, m.scales[i] = range []float64{scale * step, scale / step, scale} {
			if m.scales[i] == scale {
				break
			}
			if misfit := m.misfit(); misfit < least {
				least = misfit
				break
			}
		}
	}
}

// impute sweeps over the censored values, each time from its leave-one-out law.
func (m *Model) impute() {
	const sweeps = 10
	factors := m.factorize()
	m.condition(factors)
	_ = factors.InverseTo(&m.precision) // see factorize
	for range sweeps {
		for i, o := range m.data {
			if !o.Censored {
				continue
			}
			own, pull := m.precision.At(i, i), 0.0
			for j, value := range m.values {
				pull += float64(m.precision.At(i, j) * (value - m.mean))
			}
			m.values[i] = meanAbove(o.Value, m.values[i]-pull/own, math.Sqrt(m.variance/own))
		}
	}
	m.condition(factors)
}

// meanAbove is the mean of a normal variable, given that it exceeds a bound.
func meanAbove(bound, mean, deviation float64) float64 {
	const farTail = 6
	z := (bound - mean) / deviation
	if z > farTail {
		return bound + deviation/z
	}
	return mean + deviation*distuv.UnitNormal.Prob(z)/distuv.UnitNormal.CDF(-z)
}

func (m *Model) correlations(at []float64) *mat.VecDense {
	k := mat.NewVecDense(len(m.data), nil)
	for i, o := range m.data {
		k.SetVec(i, m.Correlation(at, o.At))
	}
	return k
}

// Mean returns the expected value at a point.
func (m *Model) Mean(at []float64) float64 { return m.mean + mat.Dot(m.correlations(at), m.weights) }

// Deviation returns the standard deviation of the value at a point.
func (m *Model) Deviation(at []float64) float64 {
	k := m.correlations(at)
	return math.Sqrt(m.variance * max(0, 1-mat.Inner(k, &m.precision, k)))
}
