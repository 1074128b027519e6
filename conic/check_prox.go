package conic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
)

// A proxOracle is a convex function h: a regulariser, or the indicator of a dual cone.
type proxOracle struct {
	dim          int
	value        func(x []float64) float64
	prox         func(v []float64, t float64)
	stationarity func(x, u []float64) float64
	// minimizeLinear is nil for a cone.
	minimizeLinear func(u []float64) float64
	// These are for messages.
	proxName, stationarityName, domainName string
}

func regularizerOracle(p Regularizer) proxOracle {
	return proxOracle{p.Dim(), p.Value, p.Prox, p.Stationarity, p.MinimizeLinear, "Prox", "Stationarity", "dom P"}
}

func coneOracle(k Cone) proxOracle {
	return proxOracle{
		dim: k.Dim(), value: func([]float64) float64 { return 0 }, prox: func(v []float64, _ float64) { k.ProjectDual(v) },
		stationarity: func(lambda, u []float64) float64 {
			return k.NormalDistance(floats.ScaleTo(make([]float64, len(u)), -1, u), lambda)
		},
		proxName: "ProjectDual", stationarityName: "NormalDistance", domainName: "the dual cone",
	}
}

// proxAccuracy is the error that a correct prox may have, relative to 1 plus the size of
// its vectors. Many are found by iteration.
const proxAccuracy = 1e-5

func inaccuracy(vectors ...[]float64) float64 {
	size := 1.0
	for _, v := range vectors {
		size += kernel.Norm(v)
	}
	return proxAccuracy * size
}

func (h proxOracle) at(v []float64, t float64) []float64 {
	x := slices.Clone(v)
	h.prox(x, t)
	return x
}

// checkProx tests h around random vectors v, at x = prox_{th}(v).
func (c *checker) checkProx(h proxOracle) error {
	tried, refused := 0, 0
	for _, size := range probeSizes {
		for _, t := range []float64{0, size / 16, size / 2, 4 * size} {
			v, other := c.vector(h.dim, size, false), c.vector(h.dim, size, t == size/2)
			if t == size/16 {
				v = c.vector(h.dim, size, true)
			}
			tests := []func() error{
				func() error { return h.checkMinimises(v, t, other) },
				func() error { return h.checkDomain(v, t) },
				func() error { return h.checkStationarityIsNotLess(h.at(v, t), other) },
			}
			if t > 0 {
				tests = append(tests, func() error { return h.checkSupport(v, t) }, func() error {
					x, u := h.stationaryPair(v, t)
					residual := h.stationarity(x, u)
					if tried++; !(residual <= 100*inaccuracy(v, x)/t) {
						refused++
					}
					return nil
				})
			}
			for _, test := range tests {
				if err := attempt(test); err != nil {
					return err
				}
			}
		}
	}
	// A subgradient can be far more sensitive than the prox, as the entropy's is near zero.
	// A residual that is too large passes no wrong answer, so only a habit of it is a fault.
	if 3*refused >= 2*tried && tried > 0 {
		return fmt.Errorf("its %s is not zero where its %s says that it is", h.stationarityName, h.proxName)
	}
	return nil
}

// stationaryPair returns x = prox_{th}(v), and the u for which 0 ∈ u + ∂h(x).
func (h proxOracle) stationaryPair(v []float64, t float64) (x, u []float64) {
	x = h.at(v, t)
	u = floats.SubTo(make([]float64, len(v)), x, v)
	floats.Scale(1/t, u)
	return x, u
}

// checkMinimises tests t·h(z) ≥ t·h(x) + ⟨v − x, z − x⟩ at points z of the domain, near x and far.
func (h proxOracle) checkMinimises(v []float64, t float64, other []float64) error {
	x := h.at(v, t)
	if !(kernel.Norm(x) < math.Inf(1)) {
		return fmt.Errorf("its %s is not finite for t = %g", h.proxName, t)
	}
	nearby := slices.Clone(v)
	kernel.AddScaled(nearby, 0.1, other)
	for _, z := range [][]float64{h.at(v, 0), h.at(v, 0.8*t), h.at(v, 1.25*t), h.at(nearby, t), h.at(other, t), h.at(other, 0)} {
		var atX, atZ float64
		if t > 0 {
			atX, atZ = t*h.value(x), t*h.value(z)
		}
		toV, toZ := floats.SubTo(make([]float64, len(v)), v, x), floats.SubTo(make([]float64, len(v)), z, x)
		allowed := inaccuracy(v, x, z)*(kernel.Norm(toV)+kernel.Norm(toZ)) + proxAccuracy*(math.Abs(atX)+math.Abs(atZ)+t)
		if atX+kernel.Dot(toV, toZ) > atZ+allowed {
			if t == 0 || h.minimizeLinear == nil {
				return fmt.Errorf("its %s does not give the nearest point of %s", h.proxName, h.domainName)
			}
			return fmt.Errorf("its Prox does not minimise t·Value(x) + ½‖x − v‖², for t = %g", t)
		}
	}
	return nil
}

// checkDomain tests that prox and stationarity agree on what lies in the domain.
func (h proxOracle) checkDomain(v []float64, t float64) error {
	x := h.at(v, t)
	if kernel.Distance(h.at(x, 0), x) > 10*inaccuracy(v, x) {
		return fmt.Errorf("its %s gives a point that it then moves again, so not one of %s", h.proxName, h.domainName)
	}
	if t == 0 && kernel.Distance(x, v) > 100*inaccuracy(v, x) && h.stationarity(v, make([]float64, len(v))) < math.Inf(1) {
		return fmt.Errorf("its %s must be +Inf outside %s, but is finite at a point that its %s moves", h.stationarityName, h.domainName, h.proxName)
	}
	return nil
}

// checkStationarityIsNotLess tests dist(0, u + ∂h(x)) ≥ ‖x − prox_{th}(x − tu)‖/t. A
// residual that is too small would let a wrong answer pass.
func (h proxOracle) checkStationarityIsNotLess(x, u []float64) error {
	residual := h.stationarity(x, u)
	for _, t := range []float64{1, 0.01} {
		v := slices.Clone(x)
		kernel.AddScaled(v, -t, u)
		if move := kernel.Distance(h.at(v, t), x); move > t*residual*(1+100*proxAccuracy)+10*inaccuracy(v, x) {
			return fmt.Errorf("its %s is %.6g at a point where its %s shows that it is at least %.6g", h.stationarityName, residual, h.proxName, move/t)
		}
	}
	return nil
}

// checkSupport tests the least value of ⟨u, ·⟩ + h at a u for which the prox gives the
// minimiser. Over a cone that value is zero.
func (h proxOracle) checkSupport(v []float64, t float64) error {
	x, u := h.stationaryPair(v, t)
	linear, allowed := kernel.Dot(u, x), inaccuracy(v, x)*(kernel.Norm(u)+kernel.Norm(x)/t)
	if h.minimizeLinear == nil {
		if math.Abs(linear) > allowed {
			return errors.New("its ProjectDual does not project onto a cone: the move is not orthogonal to the result")
		}
		return nil
	}
	value := h.value(x)
	if least := h.minimizeLinear(u); least > linear+value+allowed+proxAccuracy*math.Abs(value) {
		return fmt.Errorf("its MinimizeLinear is %.6g, but a point of dom P has the value %.6g", least, linear+value)
	}
	return nil
}
