package formats

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"

	"ialbench/conic"
	"ialbench/sparse"
)

// jsonProblem is the layout that docs/external-solvers.md describes.
type jsonProblem struct {
	N        int           `json:"n"`
	M        int           `json:"m"`
	C        []float64     `json:"c"`
	Constant float64       `json:"constant"`
	Q        *jsonMatrix   `json:"Q,omitempty"`
	Features *jsonMatrix   `json:"features,omitempty"`
	Labels   []float64     `json:"labels,omitempty"`
	L1Weight float64       `json:"l1_weight,omitempty"`
	Lower    []*float64    `json:"lower"`
	Upper    []*float64    `json:"upper"`
	A        *jsonMatrix   `json:"A"`
	B        []float64     `json:"b"`
	RowQ     []*jsonMatrix `json:"row_Q,omitempty"`
	Cones    []jsonCone    `json:"cones"`
}

type jsonMatrix struct {
	Row    []int     `json:"row"`
	Column []int     `json:"column"`
	Value  []float64 `json:"value"`
}

type jsonCone struct {
	Type string `json:"type"`
	Rows int    `json:"rows"`
}

func triplets(a *sparse.Matrix) *jsonMatrix {
	if a == nil {
		return nil
	}
	t := &jsonMatrix{[]int{}, []int{}, []float64{}}
	for e := range a.All() {
		t.Row, t.Column, t.Value = append(t.Row, e.Row), append(t.Column, e.Column), append(t.Value, e.Value)
	}
	return t
}

// nullIfInfinite exists because JSON has no infinity.
func nullIfInfinite(bounds []float64) []*float64 {
	pointers := make([]*float64, len(bounds))
	for i := range bounds {
		if !math.IsInf(bounds[i], 0) {
			pointers[i] = &bounds[i]
		}
	}
	return pointers
}

// coneName is empty for a cone of the user's own.
func coneName(k conic.Cone) string {
	switch k.(type) {
	case conic.Zero:
		return "zero"
	case conic.Nonnegative:
		return "nonnegative"
	case conic.SecondOrder:
		return "second-order"
	case conic.RotatedSecondOrder:
		return "rotated-second-order"
	case conic.Semidefinite:
		return "semidefinite"
	}
	return ""
}

func writeJSON(w *bufio.Writer, p *conic.Problem) error {
	out := jsonProblem{Cones: []jsonCone{}, B: []float64{}}
	out.M, out.N = p.G.Dims()
	switch f := p.F.(type) {
	case conic.Linear:
		out.C, out.Constant = f.C, f.Constant
	case conic.Quadratic:
		out.C, out.Constant, out.Q = f.C, f.Constant, triplets(f.Q)
	case conic.Logistic:
		out.C, out.Features, out.Labels = make([]float64, out.N), triplets(f.Features), f.Labels
	default:
		return unsupported(fmt.Sprintf("the objective %T cannot be written", f))
	}
	switch domain := p.P.(type) {
	case conic.Box:
		out.Lower, out.Upper = nullIfInfinite(domain.Lower), nullIfInfinite(domain.Upper)
	case conic.L1:
		out.Lower, out.Upper, out.L1Weight = nullIfInfinite(domain.Box.Lower), nullIfInfinite(domain.Box.Upper), domain.Weight
	default:
		return unsupported(fmt.Sprintf("the function %T cannot be written", domain))
	}
	switch g := p.G.(type) {
	case conic.Affine:
		out.A, out.B = triplets(g.A), append(out.B, g.B...)
	case conic.QuadraticConstraint:
		out.A, out.B = triplets(g.A), append(out.B, g.B...)
		for _, q := range g.Q {
			out.RowQ = append(out.RowQ, triplets(q))
		}
	default:
		return unsupported(fmt.Sprintf("the constraint %T cannot be written", g))
	}
	for _, block := range conic.Blocks(p.K) {
		if coneName(block) == "" {
			return unsupported(fmt.Sprintf("the cone %T cannot be written", block))
		}
		out.Cones = append(out.Cones, jsonCone{coneName(block), block.Dim()})
	}
	return json.NewEncoder(w).Encode(out)
}
