package jsonproblem

import (
	"errors"
	"fmt"
	"math"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

type cone struct {
	Type  string  `json:"type"`
	Rows  int     `json:"rows"`
	Alpha numbers `json:"alpha,omitempty"`
}

// cone is the inverse of [model.DescribeCone], if such a cone can have that many rows.
func (c cone) cone() (conic.Cone, error) {
	if c.Alpha != nil && c.Type != "power" && c.Type != "dual-power" {
		return nil, fmt.Errorf("a cone of type %s has no alpha", scan.Quote(c.Type))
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
		return conic.Semidefinite(order), model.CheckOrder(order)
	}
	return nil, model.Unsupported("the cone " + scan.Quote(c.Type))
}
