package jsonproblem

import (
	"bufio"
	"encoding/json"
	"fmt"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/sparse"
)

func triplets(a *sparse.Matrix) *matrix {
	if a == nil {
		return nil
	}
	t := &matrix{numbers{}, numbers{}, numbers{}}
	for e := range a.All() {
		t.Row, t.Column, t.Value = append(t.Row, float64(e.Row)), append(t.Column, float64(e.Column)), append(t.Value, e.Value)
	}
	return t
}

// Write writes a problem whose parts are all built in.
func Write(w *bufio.Writer, p *conic.Problem) error {
	out := problem{Cones: []cone{}}
	out.M, out.N = p.G.Dims()
	switch f := p.F.(type) {
	case conic.Linear:
		out.C, out.Constant = f.C, f.Constant
	case conic.Quadratic:
		out.C, out.Constant, out.Q = f.C, f.Constant, triplets(f.Q)
	case conic.Logistic:
		out.C, out.Features, out.Labels = make([]float64, out.N), triplets(f.Features), f.Labels
	default:
		return model.Unsupported(fmt.Sprintf("the objective %T cannot be written", f))
	}
	switch domain := p.P.(type) {
	case conic.Box:
		out.Lower, out.Upper = nullIfInfinite(domain.Lower), nullIfInfinite(domain.Upper)
	case conic.L1:
		out.Lower, out.Upper, out.L1Weight = nullIfInfinite(domain.Box.Lower), nullIfInfinite(domain.Box.Upper), domain.Weight
	default:
		if out.Domain = describeDomain(domain); out.Domain == nil {
			return model.Unsupported(fmt.Sprintf("the function %T cannot be written", domain))
		}
	}
	switch g := p.G.(type) {
	case conic.Affine:
		out.A, out.B = triplets(g.A), append(numbers{}, g.B...)
	case conic.QuadraticConstraint:
		out.A, out.B = triplets(g.A), append(numbers{}, g.B...)
		for _, q := range g.Q {
			out.RowQ = append(out.RowQ, triplets(q))
		}
	case conic.LogisticConstraint:
		out.Loss = &lossConstraint{triplets(g.Loss.Features), g.Loss.Labels, &g.Level}
	default:
		return model.Unsupported(fmt.Sprintf("the constraint %T cannot be written", g))
	}
	for _, block := range conic.Blocks(p.K) {
		name, alpha := model.DescribeCone(block)
		if name == "" {
			return model.Unsupported(fmt.Sprintf("the cone %T cannot be written", block))
		}
		out.Cones = append(out.Cones, cone{name, block.Dim(), alpha})
	}
	return json.NewEncoder(w).Encode(out)
}
