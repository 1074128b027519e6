// Package cutbox is the domain of the paper's Appendix A, which a generator makes and a JSON problem holds.
package cutbox

import (
	"errors"
	"math"
	"slices"

	"ialbench/conic"
)

// Indicator is that of a box in three variables, cut by −x₂ + Slope·x₃ ≤ Offset: an interval
// for x₁ times a polygon for (x₂, x₃). Only [New] makes one.
type Indicator struct {
	Box           conic.Box
	Slope, Offset float64

	first conic.Box
	// corners go round the polygon anticlockwise, as points of the complex plane.
	corners []complex128
}

// New cuts a box whose bounds are finite.
func New(box conic.Box, slope, offset float64) (Indicator, error) {
	l, u := box.Lower, box.Upper
	if len(l) != 3 || len(u) != 3 || l[0] > u[0] || l[1] >= u[1] || l[2] >= u[2] {
		return Indicator{}, errors.New("a cut box needs three lower bounds, below three upper bounds")
	}
	square := []complex128{complex(l[1], l[2]), complex(u[1], l[2]), complex(u[1], u[2]), complex(l[1], u[2])}
	c := Indicator{Box: box, Slope: slope, Offset: offset, first: conic.Box{Lower: l[:1], Upper: u[:1]}}
	for i, from := range square {
		to := square[(i+1)%len(square)]
		here, there := inner(complex(-1, slope), from)-offset, inner(complex(-1, slope), to)-offset
		if here <= 0 {
			c.corners = append(c.corners, from)
		}
		if here*there < 0 {
			c.corners = append(c.corners, along(from, to-from, here/(here-there)))
		}
	}
	if len(c.corners) < 3 {
		return c, errors.New("the cut leaves no interior of the box")
	}
	return c, nil
}

func inner(a, b complex128) float64 { return float64(real(a)*real(b)) + float64(imag(a)*imag(b)) }

func along(from, direction complex128, t float64) complex128 {
	return complex(real(from)+float64(t*real(direction)), imag(from)+float64(t*imag(direction)))
}

// edge returns the i-th edge, and its outward unit normal.
func (c Indicator) edge(i int) (direction, normal complex128) {
	direction = c.corners[(i+1)%len(c.corners)] - c.corners[i]
	return direction, along(0, complex(imag(direction), -real(direction)), 1/math.Sqrt(inner(direction, direction)))
}

// Dim implements [conic.Regularizer].
func (Indicator) Dim() int { return 3 }

// Value implements [conic.Regularizer].
func (Indicator) Value([]float64) float64 { return 0 }

// Prox implements [conic.Regularizer].
func (c Indicator) Prox(v []float64, _ float64) {
	c.first.Prox(v[:1], 0)
	point, least := complex(v[1], v[2]), math.Inf(1)
	for i, corner := range c.corners {
		direction, normal := c.edge(i)
		nearest := along(corner, direction, min(1, max(0, inner(point-corner, direction)/inner(direction, direction))))
		if distance := inner(point-nearest, point-nearest); inner(point-corner, normal) > 0 && distance < least {
			v[1], v[2], least = real(nearest), imag(nearest), distance
		}
	}
}

// MinimizeLinear implements [conic.Regularizer].
func (c Indicator) MinimizeLinear(u []float64) float64 {
	least := math.Inf(1)
	for _, corner := range c.corners {
		least = min(least, inner(complex(u[1], u[2]), corner))
	}
	return least + c.first.MinimizeLinear(u[:1])
}

// Stationarity is the length of −u projected onto the tangent cone. In the plane that
// projection is −u itself, lies along an active edge, or is zero.
func (c Indicator) Stationarity(x, u []float64) float64 {
	const tolerance = 1e-14 // the cut cannot be met exactly
	descent := complex(-u[1], -u[2])
	candidates, normals := []complex128{descent}, []complex128(nil)
	for i, corner := range c.corners {
		direction, normal := c.edge(i)
		if outside := inner(complex(x[1], x[2])-corner, normal); !(outside <= tolerance) {
			return math.Inf(1)
		} else if outside >= -tolerance {
			candidates, normals = append(candidates, along(0, direction, inner(descent, direction)/inner(direction, direction))), append(normals, normal)
		}
	}
	squared := 0.0
	for _, d := range candidates {
		if !slices.ContainsFunc(normals, func(n complex128) bool { return inner(d, n) > tolerance*math.Sqrt(inner(d, d)) }) {
			squared = max(squared, inner(d, d))
		}
	}
	first := c.first.Stationarity(x[:1], u[:1])
	return math.Sqrt(squared + float64(first*first))
}

// Extent implements [conic.Regularizer].
func (c Indicator) Extent() (diameter, radius float64) {
	for _, a := range c.corners {
		radius = max(radius, inner(a, a))
		for _, b := range c.corners {
			diameter = max(diameter, inner(a-b, a-b))
		}
	}
	width, reach := c.first.Extent()
	return math.Sqrt(diameter + float64(width*width)), math.Sqrt(radius + float64(reach*reach))
}
