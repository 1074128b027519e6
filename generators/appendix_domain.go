package generators

import (
	"math"
	"slices"

	"ialbench/conic"
)

// A cutBox is the indicator of an interval for x₁ times a polygon for (x₂, x₃).
type cutBox struct {
	first conic.Box
	// corners go round the polygon anticlockwise, as points of the complex plane.
	corners []complex128
}

// newCutBox cuts a box by −x₂ + slope·x₃ ≤ offset.
func newCutBox(box conic.Box, slope, offset float64) cutBox {
	l, u := box.Lower, box.Upper
	square := []complex128{complex(l[1], l[2]), complex(u[1], l[2]), complex(u[1], u[2]), complex(l[1], u[2])}
	c := cutBox{first: conic.Box{Lower: l[:1], Upper: u[:1]}}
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
	return c
}

func inner(a, b complex128) float64 { return float64(real(a)*real(b)) + float64(imag(a)*imag(b)) }

func along(from, direction complex128, t float64) complex128 {
	return complex(real(from)+float64(t*real(direction)), imag(from)+float64(t*imag(direction)))
}

// edge returns the i-th edge, and its outward unit normal.
func (c cutBox) edge(i int) (direction, normal complex128) {
	direction = c.corners[(i+1)%len(c.corners)] - c.corners[i]
	return direction, along(0, complex(imag(direction), -real(direction)), 1/math.Sqrt(inner(direction, direction)))
}

func (cutBox) Dim() int                { return 3 }
func (cutBox) Value([]float64) float64 { return 0 }

func (c cutBox) Prox(v []float64, _ float64) {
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

func (c cutBox) MinimizeLinear(u []float64) float64 {
	least := math.Inf(1)
	for _, corner := range c.corners {
		least = min(least, inner(complex(u[1], u[2]), corner))
	}
	return least + c.first.MinimizeLinear(u[:1])
}

// Stationarity is the length of −u projected onto the tangent cone. In the plane that
// projection is −u itself, lies along an active edge, or is zero.
func (c cutBox) Stationarity(x, u []float64) float64 {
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

func (c cutBox) Extent() (diameter, radius float64) {
	for _, a := range c.corners {
		radius = max(radius, inner(a, a))
		for _, b := range c.corners {
			diameter = max(diameter, inner(a-b, a-b))
		}
	}
	width, reach := c.first.Extent()
	return math.Sqrt(diameter + float64(width*width)), math.Sqrt(radius + float64(reach*reach))
}
