package spectral

import (
	"context"
	"math"

	"ialbench/internal/numeric/kernel"
)

// secular is the equation f(λ) = 1 + Σ wᵢ/(dᵢ − λ) = 0, with distinct poles d and
// positive weights w = ρz². It has a root above each pole, before the next.
type secular struct {
	poles, weights []float64
	places         []int // the positions of the poles, least first
	// exactZ starts as the signs of z. It ends as the z of which the computed roots are
	// the exact ones, which makes the eigenvectors orthogonal however close the roots lie
	// (Gu and Eisenstat, 1995).
	exactZ []float64
}

// solve finds the roots, and sets entry (j, i) of reciprocals to 1/(dᵢ − λⱼ). It fails
// if the context ends.
func (e *secular) solve(ctx context.Context, roots []float64, reciprocals kernel.Dense) bool {
	width := pad(len(roots), kernel.BlockRows)
	for i := len(roots); i < width; i++ {
		e.poles[i], e.weights[i] = math.Inf(1), 0
	}
	// By Löwner's formula, 1/zᵢ² is a multiple of Π_{j≠i}(dⱼ − dᵢ) / Π_j(λⱼ − dᵢ).
	poles, products := e.poles[:len(roots)], e.exactZ[:len(roots)]
	for j, place := range e.places {
		if j%64 == 0 && ctx.Err() != nil {
			return false
		}
		r := reciprocals.Row(j, width)
		roots[j] = e.root(j, r)
		own, pole := -products[place]*r[place], poles[place]
		for i, reciprocal := range r[:len(roots)] {
			products[i] *= reciprocal * (poles[i] - pole)
		}
		products[place] = own
	}
	for i, product := range products {
		e.exactZ[i] = math.Copysign(1/math.Sqrt(math.Abs(product)), product)
	}
	return true
}

// finishVector turns a row of reciprocals into the root's unit eigenvector.
func (e *secular) finishVector(r []float64) {
	for i, z := range e.exactZ[:len(r)] {
		r[i] *= z
	}
	kernel.Store(r, kernel.Only(r).Scaled(1/kernel.Norm(r)))
}

// root returns root j, and leaves its reciprocals in r. The root is sought as an offset
// τ from the nearer pole, so that its distance from every pole is accurate.
func (e *secular) root(j int, r []float64) float64 {
	origin := e.poles[e.places[j]]
	if j == len(e.places)-1 {
		total := 0.0
		for _, w := range e.weights[:len(r)] {
			total += w
		}
		return e.refine(r, origin, interval{0, 2 * total}, total, func(f, tau float64, sums kernel.PoleSums) float64 {
			slope := float64(tau * sums.NegativeSlope)
			return tau * slope / (f + slope) // the root of c − s/τ with f's value and slope
		})
	}
	next := e.poles[e.places[j+1]]
	gap := next - origin
	between, middle := interval{0, gap}, float64(gap/2)
	sums := kernel.SumPoles(r, e.poles, e.weights, origin, middle)
	f := 1 + sums.Negative + sums.Positive
	if f < 0 {
		origin, between = next, interval{-gap, 0}
	}
	left, right := e.weights[e.places[j]], e.weights[e.places[j+1]]
	guess := between.root(f+(left-right)/middle, left, right)
	return e.refine(r, origin, between, guess, func(f, tau float64, sums kernel.PoleSums) float64 {
		// The poles on each side are lumped into the nearest, keeping their value and slope.
		below, above := between.low-tau, between.high-tau
		left, right := float64(below*sums.NegativeSlope), float64(above*sums.PositiveSlope)
		return between.root(f-left-right, float64(below*left), float64(above*right))
	})
}

// refine improves τ by the given step until f is rounding error. It bisects when a step
// leaves the bracket, and at every other step if they are slow.
func (e *secular) refine(r []float64, origin float64, bracket interval, tau float64, step func(f, tau float64, sums kernel.PoleSums) float64) float64 {
	const patience = 30
	if !bracket.holds(tau) {
		tau = bracket.middle()
	}
	for k := 0; ; k++ {
		sums := kernel.SumPoles(r, e.poles, e.weights, origin, tau)
		f := 1 + sums.Negative + sums.Positive
		if math.Abs(f) <= 8*roundoff*(1-sums.Negative+sums.Positive) {
			return origin + tau
		}
		if f < 0 {
			bracket.low = tau
		} else {
			bracket.high = tau
		}
		next := step(f, tau, sums)
		settled := math.Abs(next-tau) <= 4*roundoff*math.Abs(tau)
		if !bracket.holds(next) || k > patience && k%2 == 0 {
			next = bracket.middle()
		}
		if settled || !bracket.holds(next) {
			return origin + tau
		}
		tau = next
	}
}

// An interval is open.
type interval struct{ low, high float64 }

func (i interval) holds(x float64) bool { return i.low < x && x < i.high }
func (i interval) middle() float64      { return float64((i.low + i.high) / 2) }

// root solves c + left/(low − τ) + right/(high − τ) = 0 within an interval that has
// an end at zero, in the form that does not cancel.
func (i interval) root(c, left, right float64) float64 {
	a := float64(c*(i.low+i.high)) + left + right
	b := float64(left*i.high) + float64(right*i.low)
	t := float64(c*(i.high-i.low)) + right - left
	radical := math.Sqrt(float64(t*t) + float64(4*left*right))
	if a > 0 {
		return 2 * b / (a + radical)
	}
	return (a - radical) / (2 * c)
}
