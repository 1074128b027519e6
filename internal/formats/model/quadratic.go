package model

import (
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/system/memory"
	"ialbench/sparse"
)

// Symmetrized gives the entries at i, j and at j, i their mean, and reports whether
// they differed by no more than rounding. No position may stand twice.
func Symmetrized(entries []sparse.Entry) ([]sparse.Entry, bool) {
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

// CheckQuadraticRows asks for the memory of quadratic rows, each of which indexes all n
// variables however few entries it has.
func CheckQuadraticRows(rows, n int) error {
	const bytesPerIndex = 24
	return memory.Check(bytesPerIndex * float64(rows) * float64(n))
}

// Validate tells a nonconvex problem, which is unsupported, from a malformed one.
func Validate(p *conic.Problem) error {
	err := p.Validate()
	if err != nil && strings.Contains(err.Error(), "nonconvex") {
		return Unsupported(strings.TrimPrefix(err.Error(), "conic: "))
	}
	return err
}
