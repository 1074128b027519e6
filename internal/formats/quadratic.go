package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/sparse"
)

// symmetrized gives the entries at i, j and at j, i their mean, and reports whether
// they differed by no more than rounding. No position may stand twice.
func symmetrized(entries []sparse.Entry) ([]sparse.Entry, bool) {
	const rounding = 1e-10
	values := make(map[[2]int]float64, len(entries))
	for _, e := range entries {
		values[[2]int{e.Row, e.Column}] = e.Value
	}
	for k, e := range entries {
		mirror := values[[2]int{e.Column, e.Row}]
		if math.Abs(mirror-e.Value) > rounding*math.Abs(e.Value) {
			return nil, false
		}
		if mirror != e.Value {
			entries[k].Value = float64(e.Value/2) + float64(mirror/2)
		}
	}
	return entries, true
}

// scaledSquare returns factor times the n×n matrix of the entries.
func scaledSquare(n int, entries []sparse.Entry, factor float64) (*sparse.Matrix, error) {
	entries = slices.Clone(entries)
	for k := range entries {
		entries[k].Value *= factor
	}
	return sparse.New(n, n, entries)
}

// checkQuadraticRows bounds the memory of quadratic rows, each of which holds an
// n×n sparse matrix however few entries it has.
func checkQuadraticRows(rows, n int) error {
	const most = 100_000_000
	if int64(rows)*int64(n) > most {
		return unsupported(fmt.Sprintf("%d quadratic constraints or more on %d variables; their product is limited to %d", rows, n, most))
	}
	return nil
}

// validate tells a nonconvex problem, which is unsupported, from a malformed one.
func validate(p *conic.Problem) error {
	err := p.Validate()
	if err != nil && strings.Contains(err.Error(), "nonconvex") {
		return unsupported(strings.TrimPrefix(err.Error(), "conic: "))
	}
	return err
}
