package conic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
)

// A difference quotient errs by an unknown amount, so a gradient is tested in two steps
// that need no bound on higher derivatives. For a convex φ, φ(y) − φ(x) lies between the
// slopes at x and y, however near they are. If it does not, the cause may still be
// rounding error, so the slope is integrated along a long chord, where that error can be
// seen and allowed for.

const (
	// valueRounding and slopeRounding are the errors that a correct part may have without
	// showing them, relative to the terms of its value and of its slope.
	valueRounding, slopeRounding = 1e-13, 1e-5
	// leastError is lost wherever a term is added to 1, as in log(1 + eᵗ).
	leastError = 1e-12
	// safety multiplies each error that is estimated.
	safety = 5
)

// A scalar is f, or ⟨λ, g⟩ for a λ in K*. It returns its value and the size of the terms
// of that, and sets its gradient.
type scalar func(gradient, x []float64) (value, terms float64)

func (c *checker) checkObjective(x, y []float64) error {
	atX, err := overwritten("Gradient", len(x), x, c.F.Gradient)
	if err != nil {
		return err
	}
	f := func(gradient, x []float64) (value, terms float64) {
		c.F.Gradient(gradient, x)
		value = c.F.Value(x)
		return value, math.Abs(value)
	}
	if found, end := c.search(f, x, y); found != nil {
		if found.concave {
			return errors.New("it is not convex on dom P")
		}
		return fmt.Errorf("its Gradient is not the derivative of its Value%s", c.locate(f, x, end, found))
	}
	atY := make([]float64, len(y))
	c.F.Gradient(atY, y)
	c.checkLipschitz("F's Smoothness", c.F.Smoothness(), atX, atY, x, y)
	return nil
}

func (c *checker) checkConstraint(x, y []float64) error {
	atX, err := overwritten("Value", c.K.Dim(), x, c.G.Value)
	if err != nil {
		return err
	}
	atY := make([]float64, len(atX))
	c.G.Value(atY, y)
	lambda := c.multiplier(atX, atY)
	once := make([]float64, len(x))
	c.G.AddGradient(once, x, lambda)
	twice := slices.Clone(once)
	c.G.AddGradient(twice, x, lambda)
	if size := kernel.Norm(once); size > leastError && kernel.Distance(twice, once) < size/2 {
		return errors.New("its AddGradient must add to dst, but overwrites it")
	}
	if found, end := c.search(c.weighted(lambda), x, y); found != nil {
		if found.concave {
			return errors.New("it is not convex with respect to K on dom P")
		}
		row, where := narrow(lambda, make([]float64, len(lambda)), func(part []float64) bool { return c.integrate(c.weighted(part), x, end).isMismatch() }), ""
		if row >= 0 {
			clear(lambda)
			lambda[row], where = 1, fmt.Sprintf(" in row %d", row)
			found = cmp.Or(c.integrate(c.weighted(lambda), x, end), found)
		}
		return fmt.Errorf("its AddGradient is not the derivative of its Value%s%s", where, c.locate(c.weighted(lambda), x, end, found))
	}
	_, radius := c.P.Extent()
	constants, other := c.G.Constants(radius), make([]float64, len(y))
	c.G.AddGradient(other, y, lambda)
	c.checkLipschitz("G's Lipschitz constant", constants.Lipschitz, atX, atY, x, y)
	floats.Scale(1/kernel.Norm(lambda), once)
	floats.Scale(1/kernel.Norm(lambda), other)
	c.checkLipschitz("G's Smoothness", constants.Smoothness, once, other, x, y)
	return nil
}

// overwritten returns what a function sets dst to, which must not depend on what it held.
func overwritten(name string, n int, x []float64, set func(dst, x []float64)) ([]float64, error) {
	clean, given := make([]float64, n), slices.Clone(x)
	if set(clean, given); !slices.Equal(given, x) {
		return nil, fmt.Errorf("its %s changes x", name)
	}
	junk := 1 + kernel.Norm(clean)
	used := slices.Repeat([]float64{junk}, n)
	if set(used, given); kernel.Distance(used, clean) > junk/2 {
		return nil, fmt.Errorf("its %s must set every entry of dst, but the result depends on what dst held", name)
	}
	return clean, nil
}

// multiplier draws a λ in K* under which rows with the values a and b count alike.
func (c *checker) multiplier(a, b []float64) []float64 {
	lambda := c.vector(len(a), 1, true)
	for from, block := range smallestBlocks(c.K) {
		to := from + block.Dim()
		part := lambda[from:to]
		if _, inequality := block.(Nonnegative); !inequality {
			copy(part, c.vector(len(part), 1, false))
			kernel.AddScaled(part, 1, centre(block))
			block.ProjectDual(part)
		}
		if size := kernel.Norm(a[from:to]) + kernel.Norm(b[from:to]); size > leastError {
			floats.Scale(1/size, part)
		}
	}
	return lambda
}

func (c *checker) weighted(lambda []float64) scalar {
	g := make([]float64, len(lambda))
	return func(gradient, x []float64) (value, terms float64) {
		clear(gradient)
		c.G.AddGradient(gradient, x, lambda)
		c.G.Value(g, x)
		return kernel.Dot(lambda, g), absoluteDot(lambda, g) + floats.Norm(lambda, 1)
	}
}

// A flaw is what is wrong with a scalar along a chord.
type flaw struct {
	concave          bool
	change, integral float64 // of its value, and of its slope
}

func (f *flaw) isMismatch() bool { return f != nil && !f.concave }

// search returns a flaw and the end of the chord from x that has it; or nil. In a box it
// also moves groups of variables alone, so that a large derivative hides no small one.
func (c *checker) search(phi scalar, x, y []float64) (*flaw, []float64) {
	const mostGroups = 8
	groups := 0
	if _, boxed := asL1(c.P); boxed && len(x) > 1 {
		groups = min(len(x), mostGroups)
	}
	for group := -1; group < groups; group++ {
		end := slices.Clone(y)
		for j := range end {
			if group >= 0 && j%groups != group {
				end[j] = x[j]
			}
		}
		if !c.isSuspect(phi, x, end) {
			continue
		}
		found := c.integrate(phi, x, end)
		if found != nil && (found.concave || math.Abs(found.change-found.integral) > 2*safety*c.noiseNear(phi, x, end, y)) {
			return found, end
		}
	}
	return nil, nil
}

// locate describes a mismatch, with a column that has it if P allows a move in one.
func (c *checker) locate(phi scalar, x, y []float64, found *flaw) (where string) {
	if _, boxed := asL1(c.P); boxed {
		column := narrow(y, x, func(end []float64) bool {
			part := c.integrate(phi, x, end)
			if part.isMismatch() {
				found = part
			}
			return part.isMismatch()
		})
		if column >= 0 {
			where = fmt.Sprintf(", for column %d", column)
		}
	}
	return fmt.Sprintf("%s: between two points the value changes by %.6g, but the derivative adds up to %.6g", where, found.change, found.integral)
}

// narrow returns an index whose entry of v fails alone, among the entries of rest; or −1.
func narrow(v, rest []float64, fails func([]float64) bool) int {
	only := func(from, to int) bool { return fails(slices.Concat(rest[:from], v[from:to], rest[to:])) }
	from, to := 0, len(v)
	for to-from > 1 {
		switch middle := (from + to) / 2; {
		case only(from, middle):
			to = middle
		case only(middle, to):
			from = middle
		default:
			return -1
		}
	}
	return from
}

// A sample is a scalar at a point of a chord, with its slope along the whole chord.
type sample struct{ value, slope, valueError, slopeError float64 }

// along returns the samples of the chord from x, at 0, to y, at 1.
func (c *checker) along(phi scalar, x, y []float64) func(t float64) sample {
	direction := floats.SubTo(make([]float64, len(x)), y, x)
	point, gradient := make([]float64, len(x)), make([]float64, len(x))
	return func(t float64) sample {
		copy(point, x)
		kernel.AddScaled(point, t, direction)
		value, terms := phi(gradient, point)
		return sample{
			value: value, valueError: valueRounding*(terms+absoluteDot(gradient, point)) + leastError,
			slope: kernel.Dot(gradient, direction), slopeError: slopeRounding * absoluteDot(gradient, direction),
		}
	}
}

// isSuspect reports whether some short steps break the inequalities of a convex function.
func (c *checker) isSuspect(phi scalar, x, y []float64) bool {
	const from = 0.4
	at := c.along(phi, x, y)
	a := at(from)
	for _, step := range []float64{0.5, 1e-3, 1e-6} {
		b := at(from + step)
		allowed := a.valueError + b.valueError + step*(a.slopeError+b.slopeError)
		if change := b.value - a.value; change < step*a.slope-allowed || change > step*b.slope+allowed {
			return true
		}
	}
	return false
}

// integrate compares the change in value along a chord with Simpson's rule for the slope.
// It allows for the rule's error by its distance from the trapezoid rule, and for rounding
// error by how unevenly the panels disagree: a wrong gradient's share is steady.
func (c *checker) integrate(phi scalar, x, y []float64) *flaw {
	const panels = 64
	at := c.along(phi, x, y)
	var found flaw
	var ruleError, valueError, slopeError, roughness, lastExcess, fall float64
	from, a := 0.0, at(0)
	steepest := a.slope
	for k := 1; k <= panels; k++ {
		to := min(1, (float64(k)+math.Mod(float64(k)*math.Phi, 1)/2)/panels) // uneven, or rounding could repeat itself
		width, middle, b := to-from, at((from+to)/2), at(to)
		simpson := width * (a.slope + 4*middle.slope + b.slope) / 6
		found.change, found.integral = found.change+b.value-a.value, found.integral+simpson
		ruleError += math.Abs(simpson - width*(a.slope+b.slope)/2)
		valueError, slopeError = max(valueError, a.valueError+b.valueError), max(slopeError, a.slopeError+b.slopeError)
		excess := (b.value - a.value - simpson) / width
		if k > 1 {
			roughness = max(roughness, math.Abs(excess-lastExcess)/panels)
		}
		fall, steepest = max(fall, steepest-b.slope), max(steepest, b.slope)
		from, a, lastExcess = to, b, excess
	}
	allowed := safety*(ruleError+roughness) + valueError + slopeError
	if found.change == 0 { // the value may be in single precision
		allowed += 0x1p-22 * math.Abs(a.value)
	}
	if math.Abs(found.change-found.integral) > allowed {
		return &found
	}
	if found.concave = fall > allowed+safety*panels*roughness; found.concave {
		return &found
	}
	return nil
}

// noiseNear estimates the rounding error of the values at x and at end, as the most that
// they fall short of convexity on the way to the middle of x and y. A chord that moves few
// variables may be too short to change a term that is coarsely rounded, and so to show it.
func (c *checker) noiseNear(phi scalar, x, end, y []float64) (noise float64) {
	const steps = 12
	middle := make([]float64, len(x))
	kernel.Store(middle, kernel.Mix{A: 0.5, X: x, B: 0.5, Y: y})
	for _, from := range [][]float64{x, end} {
		at := c.along(phi, from, middle)
		for step := 1.0 / steps; step > 1e-12; step /= 4 {
			var values [steps]float64
			for k := range values {
				values[k] = at(float64(k) * step).value
			}
			for k := 2; k < steps; k++ {
				if bulge := 2*values[k-1] - values[k] - values[k-2]; bulge > noise && bulge < math.Inf(1) {
					noise = bulge
				}
			}
		}
	}
	return noise
}
