package spectral

import (
	"context"
	"math"

	"ialbench/internal/numeric/kernel"
)

// packedRow returns row i of a packed matrix, up to and with its diagonal entry.
func packedRow(packed []float64, i int) []float64 { return packed[i*(i+1)/2:][:i+1] }

// load takes in a packed matrix over a power of two near its norm, so that no square
// overflows. It fails if the matrix is not finite, or the context has ended.
func (s *solver) load(ctx context.Context, packed []float64) bool {
	if ctx.Err() != nil {
		return false
	}
	size := kernel.Norm(packed)
	if !(size > 0x1p-500 && size < 0x1p500) {
		size = 0
		for _, entry := range packed {
			size = max(size, math.Abs(entry))
		}
	}
	if !(size < math.Inf(1)) {
		return false
	}
	const exponentBits = 0x7ff << 52
	s.scale = math.Float64frombits(math.Float64bits(max(size, 0x1p-1022)) & exponentBits)
	unpack(s.reflectors, s.n, packed, 1/s.scale)
	return true
}

// unpack sets m to t times a packed matrix, with zeros around it.
func unpack(m kernel.Dense, n int, packed []float64, t float64) {
	clear(m.Data)
	for i := range n {
		from, row := packedRow(packed, i), m.Row(i, i+1)
		for j, entry := range from[:i] {
			entry = t * entry * (1 / math.Sqrt2)
			row[j], m.Data[j*m.Stride+i] = entry, entry
		}
		row[i] = t * from[i]
	}
}

// addPacked adds t times the lower triangle of m to a packed matrix.
func addPacked(packed []float64, m kernel.Dense, n int, t float64) {
	for i := range n {
		to, row := packedRow(packed, i), m.Row(i, i+1)
		for j, entry := range row[:i] {
			to[j] += float64(math.Sqrt2 * entry * t)
		}
		to[i] += float64(t * row[i])
	}
}

func fillNaN(v []float64) {
	for i := range v {
		v[i] = math.NaN()
	}
}
