package main

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/sparse"
)

// same reports whether two linear or quadratic programs have one objective and the
// same half-spaces, in any order, and whether as rows or as bounds.
func same(p, q *conic.Problem) bool {
	return objective(p) == objective(q) && maps.Equal(halfSpaces(p), halfSpaces(q))
}

// rounded keeps 30 bits, or nine digits. Rounding in decimal
// would often meet a tie, as the files' numbers are short decimals.
func rounded(v float64) string {
	if math.Abs(v) < 1e-12 { // the MAT-files have such noise in place of zeros
		return "0"
	}
	fraction, exponent := math.Frexp(v)
	return fmt.Sprint(math.Ldexp(math.Round(math.Ldexp(fraction, 30)), exponent-30))
}

func objective(p *conic.Problem) string {
	var text strings.Builder
	f, quadratic := p.F.(conic.Quadratic)
	if linear, ok := p.F.(conic.Linear); ok {
		f.C, f.Constant = linear.C, linear.Constant
	}
	for _, cost := range slices.Concat(f.C, []float64{f.Constant}) {
		fmt.Fprintln(&text, rounded(cost))
	}
	if quadratic {
		for e := range f.Q.All() {
			fmt.Fprintln(&text, e.Row, e.Column, rounded(e.Value))
		}
	}
	return text.String()
}

func halfSpaces(p *conic.Problem) map[string]bool {
	set := map[string]bool{}
	add := func(row []sparse.Entry, bound, sign float64) {
		var text strings.Builder
		for _, e := range row {
			fmt.Fprintln(&text, e.Column, rounded(sign*e.Value))
		}
		if !math.IsInf(bound, 0) {
			set[text.String()+rounded(sign*bound)] = true
		}
	}
	g, box := p.G.(conic.Affine), p.P.(conic.Box)
	rows := make([][]sparse.Entry, len(g.B))
	for e := range g.A.All() {
		rows[e.Row] = append(rows[e.Row], e)
	}
	for from, block := range conic.Blocks(p.K) {
		for i := from; i < from+block.Dim(); i++ {
			if add(rows[i], g.B[i], 1); conic.IsZero(block) {
				add(rows[i], g.B[i], -1)
			}
		}
	}
	for j := range box.Lower {
		unit := []sparse.Entry{{Column: j, Value: 1}}
		add(unit, box.Upper[j], 1)
		add(unit, box.Lower[j], -1)
	}
	return set
}
