package formats

import (
	"fmt"
	"math"

	"ialbench/conic"
)

type jsonCone struct {
	Type string `json:"type"`
	Rows int    `json:"rows"`
}

// describe leaves the type empty for a cone of the user's own.
func describe(k conic.Cone) jsonCone {
	c := jsonCone{Rows: k.Dim()}
	switch k.(type) {
	case conic.Zero:
		c.Type = "zero"
	case conic.Nonnegative:
		c.Type = "nonnegative"
	case conic.SecondOrder:
		c.Type = "second-order"
	case conic.RotatedSecondOrder:
		c.Type = "rotated-second-order"
	case conic.Semidefinite:
		c.Type = "semidefinite"
	}
	return c
}

// cone is the inverse of describe, if such a cone can have that many rows.
func (c jsonCone) cone() (conic.Cone, error) {
	switch c.Type {
	case "zero":
		return conic.Zero(c.Rows), nil
	case "nonnegative":
		return conic.Nonnegative(c.Rows), nil
	case "second-order":
		return conic.SecondOrder(c.Rows), nil
	case "rotated-second-order":
		return conic.RotatedSecondOrder(c.Rows), nil
	case "semidefinite":
		order := int(math.Sqrt(2 * float64(c.Rows)))
		if order > maxOrder {
			return nil, fmt.Errorf("the order %d is above the limit of %d", order, maxOrder)
		}
		return conic.Semidefinite(order), nil
	}
	return nil, unsupported("the cone " + quote(c.Type))
}
