package kernel

// A tile is some rows of a matrix, cut to at most 65,536 adjacent columns, in
// sliced ELLPACK form: pieces of rows are sorted by length and taken eight at a
// time, a lane a piece. Shorter pieces of a slice are padded with zeros.
// Loading half registers, and keeping tiles on huge pages, gained nothing on Zen 5.
type tile struct {
	firstColumn int
	steps       []uint32  // the length of each slice, never zero
	rows        []uint32  // eight for each slice
	index       []uint16  // eight for each step, counted from firstColumn
	value       []float64 // eight for each step
}

// gather adds α·T·x to dst.
func (t *tile) gather(dst []float64, alpha float64, x []float64) {
	x = x[t.firstColumn:]
	if useVector {
		gatherVector(t, &dst[0], alpha, &x[0])
		return
	}
	at := 0
	for s, steps := range t.steps {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		end := at + lanes*int(steps)
		index, value := t.index[at:end], t.value[at:end]
		for ; len(index) >= lanes && len(value) >= lanes; index, value = index[lanes:], value[lanes:] {
			s0 += float64(value[0] * x[index[0]])
			s1 += float64(value[1] * x[index[1]])
			s2 += float64(value[2] * x[index[2]])
			s3 += float64(value[3] * x[index[3]])
			s4 += float64(value[4] * x[index[4]])
			s5 += float64(value[5] * x[index[5]])
			s6 += float64(value[6] * x[index[6]])
			s7 += float64(value[7] * x[index[7]])
		}
		at = end
		row := (*[lanes]uint32)(t.rows[lanes*s:])
		dst[row[0]] += float64(alpha * s0)
		dst[row[1]] += float64(alpha * s1)
		dst[row[2]] += float64(alpha * s2)
		dst[row[3]] += float64(alpha * s3)
		dst[row[4]] += float64(alpha * s4)
		dst[row[5]] += float64(alpha * s5)
		dst[row[6]] += float64(alpha * s6)
		dst[row[7]] += float64(alpha * s7)
	}
}

// scatter adds Tᵀ·w to dst.
func (t *tile) scatter(dst, w []float64) {
	dst = dst[t.firstColumn:]
	if useVector {
		scatterVector(t, &dst[0], &w[0])
		return
	}
	at := 0
	for s, steps := range t.steps {
		row := (*[lanes]uint32)(t.rows[lanes*s:])
		w0, w1, w2, w3 := w[row[0]], w[row[1]], w[row[2]], w[row[3]]
		w4, w5, w6, w7 := w[row[4]], w[row[5]], w[row[6]], w[row[7]]
		end := at + lanes*int(steps)
		index, value := t.index[at:end], t.value[at:end]
		for ; len(index) >= lanes && len(value) >= lanes; index, value = index[lanes:], value[lanes:] {
			dst[index[0]] += float64(value[0] * w0)
			dst[index[1]] += float64(value[1] * w1)
			dst[index[2]] += float64(value[2] * w2)
			dst[index[3]] += float64(value[3] * w3)
			dst[index[4]] += float64(value[4] * w4)
			dst[index[5]] += float64(value[5] * w5)
			dst[index[6]] += float64(value[6] * w6)
			dst[index[7]] += float64(value[7] * w7)
		}
		at = end
	}
}
