package conic

import (
	"fmt"
	"math"
	"reflect"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/random"
	"ialbench/internal/system/shield"
)

// CheckParts tests those parts of a valid problem that come from another package, since
// methods and the judge take their word: derivatives against differences of values, and
// a prox or a projection against the inequalities that define it. The error names the
// part that fails. A constant that is too small voids the theorems but no verdict, and
// draws a warning only.
//
// The points are the same in every call, and lie in dom P. One at which a part panics or
// is not finite is passed over. A fault that shows at none of them goes unnoticed.
func (p *Problem) CheckParts() (warnings []string, err error) {
	c := checker{Problem: p, random: random.New(1), warned: map[string]bool{}}
	// P and K come first, since they give the points for f and g.
	if isForeign(p.P) {
		if err := c.checkProx(regularizerOracle(p.P)); err != nil {
			return nil, faultIn("P", p.P, err)
		}
	}
	for _, block := range Blocks(p.K) {
		if isForeign(block) && block.Dim() > 0 {
			if err := c.checkProx(coneOracle(block)); err != nil {
				return nil, faultIn("K", block, err)
			}
		}
	}
	if isForeign(p.F) {
		if err := c.atChords(c.checkObjective); err != nil {
			return nil, faultIn("F", p.F, err)
		}
	}
	if isForeign(p.G) && p.K.Dim() > 0 {
		if err := c.atChords(c.checkConstraint); err != nil {
			return nil, faultIn("G", p.G, err)
		}
	}
	return c.warnings, nil
}

func isForeign[Part any](part Part) bool {
	return reflect.TypeOf(part).PkgPath() != reflect.TypeFor[Problem]().PkgPath()
}

func faultIn[Part any](name string, part Part, err error) error {
	return fmt.Errorf("conic: the problem's %s, a %T, fails its check: %w", name, part, err)
}

type checker struct {
	*Problem
	random   random.Source
	warnings []string
	warned   map[string]bool
}

// probeSizes are those of the entries of the points.
var probeSizes = []float64{1, 0.01, 10}

// attempt runs one test. A part may panic outside its own domain, or in a function that
// its author's methods never call.
func attempt(test func() error) (err error) {
	_ = shield.Call(func() error {
		err = test()
		return nil
	})
	return err
}

// vector draws entries of about a size, which are positive or of either sign.
func (c *checker) vector(n int, size float64, positive bool) []float64 {
	if positive {
		return c.random.Uniforms(n, size/10, size)
	}
	return c.random.Uniforms(n, -size, size)
}

// point draws from dom P. It keeps off the bounds of a box, where a derivative may be infinite.
func (c *checker) point(size float64, positive bool) []float64 {
	x := c.vector(c.P.Dim(), size, positive)
	if l1, boxed := asL1(c.P); boxed {
		for j, v := range x {
			lower, upper := l1.Box.Lower[j], l1.Box.Upper[j]
			if nearest := kernel.Clip(0, lower, upper); !(lower < v && v < upper) {
				reach := size * max(1, math.Abs(nearest))
				lower, upper = max(lower, nearest-reach), min(upper, nearest+reach)
				x[j] = lower + float64((upper-lower)*c.random.Uniform(0.1, 0.9))
			}
		}
	} else {
		nearest := make([]float64, len(x))
		c.P.Prox(nearest, 0)
		kernel.AddScaled(x, 1, nearest)
	}
	c.P.Prox(x, 0)
	return x
}

// atChords runs a test on pairs of points of each size.
func (c *checker) atChords(test func(x, y []float64) error) error {
	for _, size := range probeSizes {
		for _, positive := range []bool{false, true} {
			if err := attempt(func() error { return test(c.point(size, positive), c.point(size, positive)) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkLipschitz warns, once for each constant, if a function goes from a to b between x and y.
func (c *checker) checkLipschitz(name string, constant float64, a, b, x, y []float64) {
	const slack = 1.05 // constants are often estimated
	change, distance := kernel.Distance(a, b), kernel.Distance(x, y)
	if !c.warned[name] && distance > 0 && change < math.Inf(1) && change > slack*constant*distance+1e-6*(kernel.Norm(a)+kernel.Norm(b))+leastError {
		c.warnings = append(c.warnings, fmt.Sprintf("%s is %.3g, but two points of dom P show that it is at least %.3g", name, constant, change/distance))
		c.warned[name] = true
	}
}
