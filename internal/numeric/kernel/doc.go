// Package kernel holds the sparse products, fused vector loops and dense loops
// that an inner iteration is made of.
//
// Each kernel is defined by its portable Go loop. On amd64 with AVX2 an
// assembly loop runs instead and gives the same bits: both round every product
// before adding it (the float64 conversions stop Go from fusing them), and both
// sum in the same lanes. The purego build tag, or IALBENCH_KERNEL=portable in the
// environment, selects the portable loops.
package kernel

// lanes is the number of rows in a slice and of partial sums in a reduction.
const lanes = 8

// Path names the loops in use: "avx2" or "portable".
func Path() string {
	if useVector {
		return "avx2"
	}
	return "portable"
}
