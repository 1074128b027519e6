package moreau

import (
	"math"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// DualExponentials projects many blocks of a vector onto the dual exponential cone, each from
// the root that it had last. It gives the bits of [Exponential.Split], but on amd64 with AVX2 it
// follows four guesses at a time.
type DualExponentials struct {
	starts []int
	roots  []float64
	batch  *batch
}

const batchSize = 128

// A batch has the arguments of triple.split for some blocks. The vector loops replace them by the
// dual part and the root. Where split would go on to search, the root is NaN.
type batch struct {
	x, y, z, rho [batchSize]float64
	blocks       [batchSize]int
}

// Add adds the block that starts at an index.
func (k *DualExponentials) Add(start int) {
	k.starts, k.roots = append(k.starts, start), append(k.roots, NoGuess)
	if k.batch == nil && kernel.Path() == "avx2" {
		k.batch = new(batch)
	}
}

// Project replaces each block of v by its projection.
func (k *DualExponentials) Project(v []float64) {
	b, n := k.batch, 0
	for i, start := range k.starts {
		block := v[start : start+3]
		negated := triple{-block[0], -block[1], -block[2]}
		if b == nil || math.IsNaN(k.roots[i]) || negated.isOverTheEdge() || !negated.isModerate() {
			k.roots[i] = Exponential{Dual: true}.Split(block, nil, k.roots[i])
			continue
		}
		b.x[n], b.y[n], b.z[n], b.rho[n], b.blocks[n] = negated.x, negated.y, negated.z, k.roots[i], i
		if n++; n == batchSize {
			k.flush(v, n)
			n = 0
		}
	}
	if n > 0 {
		k.flush(v, n)
	}
}

// flush projects the first n blocks of the batch.
func (k *DualExponentials) flush(v []float64, n int) {
	b := k.batch
	for range tries - 1 { // a guess that has converged or failed stays as it is
		improveVector(b, &constants, &portable.PowersOfTwo, n)
	}
	finishVector(b, &constants, &portable.PowersOfTwo, n)
	for lane, i := range b.blocks[:n] {
		block := v[k.starts[i] : k.starts[i]+3]
		if k.roots[i] = b.rho[lane]; math.IsNaN(k.roots[i]) {
			k.roots[i] = Exponential{Dual: true}.Split(block, nil, NoGuess)
		} else {
			block[0], block[1], block[2] = b.x[lane], b.y[lane], b.z[lane]
		}
	}
}

type quad [4]float64

func fourOf(v float64) quad { return quad{v, v, v, v} }

// vectorConstants are the operands of the vector loops.
type vectorConstants struct {
	sign, one, half, sixth, term4, term5     quad
	steps, shift, ln2High, ln2Low, indexMask quad
	far, lastStep                            quad
}

var constants = vectorConstants{
	fourOf(math.Copysign(0, -1)), fourOf(1), fourOf(0.5), fourOf(1. / 6), fourOf(1. / 24), fourOf(1. / 120),
	fourOf(portable.ExpSteps / math.Ln2), fourOf(0x1.8p52), fourOf(portable.Ln2High / portable.ExpSteps),
	fourOf(portable.Ln2Low / portable.ExpSteps), fourOf(math.Float64frombits(portable.ExpSteps - 1)),
	fourOf(far), fourOf(lastStep),
}
