package jsonproblem

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"ialbench/conic"
	"ialbench/internal/cutbox"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

// A domain is a set other than a box, of which P is the indicator. Each type has its own keys.
type domain struct {
	Type    string   `json:"type"`
	Rows    *int     `json:"rows,omitempty"`
	Columns *int     `json:"columns,omitempty"`
	Radius  *float64 `json:"radius,omitempty"`
	Total   *float64 `json:"total,omitempty"`
	Lower   numbers  `json:"lower,omitempty"`
	Upper   numbers  `json:"upper,omitempty"`
	Slope   *float64 `json:"slope,omitempty"`
	Offset  *float64 `json:"offset,omitempty"`
}

var domainKeys = map[string][]string{
	"ball":         {"radius"},
	"simplex":      {"total"},
	"nuclear-ball": {"columns", "radius", "rows"},
	"cut-box":      {"lower", "offset", "slope", "upper"},
}

// describeDomain returns nil for a function of the user's own.
func describeDomain(p conic.Regularizer) *domain {
	switch p := p.(type) {
	case conic.Ball:
		return &domain{Type: "ball", Radius: &p.Radius}
	case conic.Simplex:
		return &domain{Type: "simplex", Total: &p.Total}
	case conic.NuclearBall:
		return &domain{Type: "nuclear-ball", Rows: &p.Rows, Columns: &p.Columns, Radius: &p.Radius}
	case cutbox.Indicator:
		return &domain{Type: "cut-box", Lower: p.Box.Lower, Upper: p.Box.Upper, Slope: &p.Slope, Offset: &p.Offset}
	}
	return nil
}

// keys returns those that are given, in order.
func (d *domain) keys() []string {
	given := map[string]bool{
		"rows": d.Rows != nil, "columns": d.Columns != nil, "radius": d.Radius != nil, "total": d.Total != nil,
		"lower": d.Lower != nil, "upper": d.Upper != nil, "slope": d.Slope != nil, "offset": d.Offset != nil,
	}
	maps.DeleteFunc(given, func(_ string, isGiven bool) bool { return !isGiven })
	return slices.Sorted(maps.Keys(given))
}

// indicator is the inverse of describeDomain, in n variables.
func (d *domain) indicator(n int) (conic.Regularizer, error) {
	switch want, known := domainKeys[d.Type]; {
	case d.Type == "":
		return nil, errors.New("the type of the domain is missing")
	case !known:
		return nil, model.Unsupported(fmt.Sprintf("the domain %s, which is none of %q", scan.Quote(d.Type), slices.Sorted(maps.Keys(domainKeys))))
	case !slices.Equal(d.keys(), want):
		return nil, fmt.Errorf("a domain of type %s takes the keys %q, not %q", d.Type, want, d.keys())
	}
	switch d.Type {
	case "ball":
		return conic.Ball{N: n, Radius: *d.Radius}, nil
	case "simplex":
		return conic.Simplex{N: n, Total: *d.Total}, nil
	case "nuclear-ball":
		if float64(*d.Rows)*float64(*d.Columns) != float64(n) {
			return nil, fmt.Errorf("the domain's matrices are %d×%d, but n is %d", *d.Rows, *d.Columns, n)
		}
		return conic.NuclearBall{Rows: *d.Rows, Columns: *d.Columns, Radius: *d.Radius}, nil
	}
	return cutbox.New(conic.Box{Lower: d.Lower, Upper: d.Upper}, *d.Slope, *d.Offset)
}
