package spectral

import (
	"context"
	"math"

	"ialbench/internal/numeric/kernel"
)

// A panel has two rows for each reflection of a block.
const panelRows = 2 * kernel.BlockColumns

// reduce brings the matrix to tridiagonal form by Householder reflections, from the
// last row up, and fails if the context ends.
//
// A reflection changes the rest of the matrix by −vwᵀ − wvᵀ. These changes are put
// off for a block of rows and then made in one product (Dongarra, Hammarling and
// Sorensen, 1989), so that a reflection only reads the matrix. Meanwhile the true
// matrix is the stored one plus partnerᵀ·panel.
func (s *solver) reduce(ctx context.Context) bool {
	for first := s.padded - kernel.BlockColumns; first >= 0; first -= kernel.BlockColumns {
		pending := 0
		for i := min(first+kernel.BlockColumns, s.n) - 1; i >= first; i-- {
			s.updateRow(i, pending)
			if s.chooseReflection(i) {
				if ctx.Err() != nil {
					return false
				}
				s.putOff(i, pending)
				pending += 2
			}
		}
		for i := 0; i < first && pending > 0; i += kernel.BlockRows {
			kernel.AddBlockProduct(s.reflectors.From(i, 0), s.partner.Transposed().From(i, 0), s.panel, pending, pad(i+1, kernel.BlockColumns))
		}
	}
	return true
}

// updateRow makes the pending changes to row i.
func (s *solver) updateRow(i, pending int) {
	width := pad(i+1, kernel.BlockRows)
	var t, unused [kernel.BlockRows]float64
	for k := 0; k < pending; k += kernel.BlockRows {
		for l := range t {
			t[l] = s.partner.Data[(k+l)*s.partner.Stride+i]
		}
		kernel.BothWays(s.panel.From(k, 0), t[:], s.reflectors.Row(i, width), s.panel.Row(k, width), unused[:])
	}
}

// chooseReflection replaces row i by the reflection that clears it up to the entry
// beside the diagonal. It reports false if the row is clear already.
func (s *solver) chooseReflection(i int) bool {
	row := s.reflectors.Row(i, s.padded)
	s.diagonal[i], s.tau[i] = row[i], 0
	if i == 0 {
		return false
	}
	alpha, rest := row[i-1], row[:i-1]
	squared := kernel.Dot(rest, rest)
	if squared <= negligible*negligible {
		s.off[i-1] = alpha
		return false
	}
	beta := -math.Copysign(math.Sqrt(float64(alpha*alpha)+squared), alpha)
	s.off[i-1], s.tau[i] = beta, (beta-alpha)/beta
	kernel.Store(rest, kernel.Only(rest).Scaled(1/(alpha-beta)))
	row[i-1] = 1
	clear(row[i:])
	return true
}

// putOff adds the reflection of row i to the pending changes.
func (s *solver) putOff(i, pending int) {
	width := pad(i, kernel.BlockColumns)
	v, w := s.reflectors.Row(i, width), s.strip[:width]

	// w = A·v, from the lower triangle and whole blocks on the diagonal. What such a
	// block adds to w a second time is overwritten by its rows' own products.
	for r := 0; r < i; r += kernel.BlockRows {
		kernel.BothWays(s.reflectors.From(r, 0), v[r:], w, v[:r+kernel.BlockRows], w[r:])
	}
	var zero, dots, unused [kernel.BlockRows]float64
	for k := 0; k < pending; k += kernel.BlockRows {
		kernel.BothWays(s.partner.From(k, 0), zero[:], w, v, dots[:])
		kernel.BothWays(s.panel.From(k, 0), dots[:], w, v, unused[:])
	}
	clear(w[i:])
	tau := s.tau[i]
	change := kernel.Mix{A: tau, X: w, B: -tau * tau / 2 * kernel.Dot(w, v), Y: v}

	copy(s.panel.Row(pending, width), v)
	kernel.Store(s.panel.Row(pending+1, width), change)
	kernel.Store(s.partner.Row(pending, width), change.Scaled(-1))
	kernel.Store(s.partner.Row(pending+1, width), kernel.Only(v).Scaled(-1))
	if pending%kernel.BlockRows == 0 { // the rows that fill up the block
		for k := pending + 2; k < pending+kernel.BlockRows; k++ {
			clear(s.panel.Row(k, width))
			clear(s.partner.Row(k, width))
		}
	}
}

// reflectBack turns the first count rows of s.vectors from eigenvectors of the
// tridiagonal form into those of the matrix. It fails if the context ends.
func (s *solver) reflectBack(ctx context.Context, count int) bool {
	const lanes = kernel.BlockColumns
	strip := s.strip[:lanes*s.n]
	for first := 0; first < count; first += lanes {
		if ctx.Err() != nil {
			return false
		}
		clear(strip)
		for l := range min(lanes, count-first) {
			for i, entry := range s.vectors.Row(first+l, s.n) {
				strip[lanes*i+l] = entry
			}
		}
		var w [lanes]float64
		v := s.reflectors.Row(0, s.n) // any finite row will do while w is zero
		for i, tau := range s.tau[:s.n] {
			if tau != 0 {
				u := s.reflectors.Row(i, s.n)
				kernel.Reflect(strip, &w, v, u[:i], tau)
				v = u
			}
		}
		kernel.Reflect(strip, &w, v, v, 0)
		for l := range min(lanes, count-first) {
			row := s.vectors.Row(first+l, s.n)
			for i := range row {
				row[i] = strip[lanes*i+l]
			}
		}
	}
	return true
}
