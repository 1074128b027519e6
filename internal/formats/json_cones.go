package formats

import (
	"errors"
	"fmt"
	"math"

	"ialbench/conic"
)

type jsonCone struct {
	Type  string  `json:"type"`
	Rows  int     `json:"rows"`
	Alpha numbers `json:"alpha,omitempty"`
}

// describe leaves the type empty for a cone of the user's own.
func describe(k conic.Cone) jsonCone {
	c := jsonCone{Rows: k.Dim()}
	switch k := k.(type) {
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
	case conic.Exponential:
		c.Type = "exponential"
	case conic.DualExponential:
		c.Type = "dual-exponential"
	case conic.Power:
		c.Type, c.Alpha = "power", k.Alpha
	case conic.DualPower:
		c.Type, c.Alpha = "dual-power", k.Alpha
	}
	return c
}

// cone is the inverse of describe, if such a cone can have that many rows.
func (c jsonCone) cone() (conic.Cone, error) {
	if c.Alpha != nil && c.Type != "power" && c.Type != "dual-power" {
		return nil, fmt.Errorf("a cone of type %s has no alpha", quote(c.Type))
	}
	switch c.Type {
	case "":
		return nil, errors.New("the type is missing")
	case "zero":
		return conic.Zero(c.Rows), nil
	case "nonnegative":
		return conic.Nonnegative(c.Rows), nil
	case "second-order":
		return conic.SecondOrder(c.Rows), nil
	case "rotated-second-order":
		return conic.RotatedSecondOrder(c.Rows), nil
	case "exponential":
		return conic.Exponential{}, nil
	case "dual-exponential":
		return conic.DualExponential{}, nil
	case "power":
		return conic.Power{Alpha: c.Alpha, Tail: c.Rows - len(c.Alpha)}, nil
	case "dual-power":
		return conic.DualPower{Alpha: c.Alpha, Tail: c.Rows - len(c.Alpha)}, nil
	case "semidefinite":
		order := int(math.Sqrt(2 * float64(c.Rows)))
		if order > maxOrder {
			return nil, fmt.Errorf("the order %d is above the limit of %d", order, maxOrder)
		}
		return conic.Semidefinite(order), nil
	}
	return nil, unsupported("the cone " + quote(c.Type))
}
