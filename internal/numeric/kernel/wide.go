package kernel

import (
	"cmp"
	"slices"
)

// WideLanes is the number of vectors in a wide product. Their entries i lie side by side
// in one cache line, so a nonzero costs one line for all of them.
const WideLanes = 8

type wideEntry = [WideLanes]float64

// A wideMatrix multiplies several vectors in one pass. Each lane adds up in the order
// of the ordinary product.
type wideMatrix struct {
	*Matrix
	forwardTiles, transposedTiles []wideTile
	// Wide vectors with an entry for each row and for each column.
	rows, columns, partial []wideEntry
}

func newWideMatrix(a *Matrix) *wideMatrix {
	a.Prepare()
	w := &wideMatrix{
		Matrix: a, forwardTiles: byPanel(a.forward), transposedTiles: byPanel(a.transposed),
		rows: make([]wideEntry, a.csr.Rows), columns: make([]wideEntry, a.csr.Columns),
	}
	if a.oneCopy {
		w.partial = make([]wideEntry, a.csr.Columns)
	}
	return w
}

// A wideTile reads no entry of x from end on.
type wideTile struct {
	*tile
	end int
}

// byPanel orders tiles so that a panel of the wide vector stays in the second-level cache
// while it is needed. A row still meets its panels in the same order.
func byPanel(bands []band) (tiles []wideTile) {
	for _, b := range bands {
		for i := range b {
			tiles = append(tiles, wideTile{&b[i], b[i].firstColumn + int(slices.Max(b[i].index)) + 1})
		}
	}
	slices.SortStableFunc(tiles, func(a, b wideTile) int { return cmp.Compare(a.firstColumn, b.firstColumn) })
	return tiles
}

// serve carries out up to WideLanes requests for products with A, or with Aᵀ.
func (w *wideMatrix) serve(requests []request, transposed bool) {
	if len(requests) < FewestToShare {
		for _, r := range requests {
			if transposed {
				w.AddMulTrans(nil, r.dst, r.x)
			} else {
				w.AddMul(nil, r.dst, r.alpha, r.x)
			}
		}
		return
	}
	var dsts, xs [WideLanes][]float64
	var alpha wideEntry
	for lane := range WideLanes {
		r := requests[min(lane, len(requests)-1)] // spare lanes repeat the last request
		dsts[lane], xs[lane], alpha[lane] = r.dst, r.x, r.alpha
	}
	tiles, dst, x := w.forwardTiles, w.rows, w.columns
	if transposed {
		tiles, dst, x = w.transposedTiles, w.columns, w.rows
	}
	interleave(dst, dsts, 0)
	if transposed && w.oneCopy {
		interleave(x, xs, 0)
		w.scatterAll(dst, x)
	} else {
		ready := 0
		for _, t := range tiles {
			// A panel is brought together only now, so that it is still in cache.
			if end := min(ceilDiv(t.end, lanes)*lanes, len(x)); end > ready {
				interleave(x[:end], xs, ready)
				ready = end
			}
			t.gatherWide(dst, &alpha, x)
		}
	}
	separate(&dsts, dst)
}

// scatterAll adds Aᵀ·x to dst from the one-copy form, in the groups of [Matrix.sweep].
func (w *wideMatrix) scatterAll(dst, x []wideEntry) {
	for group := range groups {
		clear(w.partial)
		for _, b := range w.forward[group*len(w.forward)/groups : (group+1)*len(w.forward)/groups] {
			for i := range b {
				b[i].scatterWide(w.partial, x)
			}
		}
		for j := range dst {
			for lane, sum := range &w.partial[j] {
				dst[j][lane] += sum
			}
		}
	}
}

// interleave sets wide[i][lane] = vectors[lane][i], for i ≥ from.
func interleave(wide []wideEntry, vectors [WideLanes][]float64, from int) {
	for lane, v := range vectors {
		vectors[lane] = v[from:len(wide)]
	}
	wide = wide[from:]
	done := vectorPart(len(wide))
	if done > 0 {
		interleaveVector(&wide[0], &vectors, done)
	}
	for lane, v := range vectors {
		for i := done; i < len(wide); i++ {
			wide[i][lane] = v[i]
		}
	}
}

// separate undoes interleave.
func separate(vectors *[WideLanes][]float64, wide []wideEntry) {
	done := vectorPart(len(wide))
	if done > 0 {
		separateVector(&wide[0], vectors, done)
	}
	for lane, v := range vectors {
		for i := done; i < len(wide); i++ {
			v[i] = wide[i][lane]
		}
	}
}

// gatherWide is gather in each lane.
func (t *tile) gatherWide(dst []wideEntry, alpha *wideEntry, x []wideEntry) {
	x = x[t.firstColumn:]
	if useVector {
		gatherWideVector(t, &dst[0], alpha, &x[0])
		return
	}
	at := 0
	for s, steps := range t.steps {
		end := at + lanes*int(steps)
		for piece, row := range t.rows[lanes*s:][:lanes] {
			var s0, s1, s2, s3, s4, s5, s6, s7 float64
			for k := at + piece; k < end; k += lanes {
				a, v := t.value[k], &x[t.index[k]]
				s0, s1, s2, s3 = s0+float64(a*v[0]), s1+float64(a*v[1]), s2+float64(a*v[2]), s3+float64(a*v[3])
				s4, s5, s6, s7 = s4+float64(a*v[4]), s5+float64(a*v[5]), s6+float64(a*v[6]), s7+float64(a*v[7])
			}
			for lane, sum := range (wideEntry{s0, s1, s2, s3, s4, s5, s6, s7}) {
				dst[row][lane] += float64(alpha[lane] * sum)
			}
		}
		at = end
	}
}

// scatterWide is scatter in each lane.
func (t *tile) scatterWide(dst, w []wideEntry) {
	dst = dst[t.firstColumn:]
	if useVector {
		scatterWideVector(t, &dst[0], &w[0])
		return
	}
	at := 0
	for s, steps := range t.steps {
		for end := at + lanes*int(steps); at < end; at++ {
			to := &dst[t.index[at]]
			for lane, v := range &w[t.rows[lanes*s+at%lanes]] {
				to[lane] += float64(t.value[at] * v)
			}
		}
	}
}
