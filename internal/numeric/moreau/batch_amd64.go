//go:build !purego

package moreau

import "ialbench/internal/numeric/portable"

// These round n up to a multiple of four.

//go:noescape
func improveVector(b *batch, c *vectorConstants, powers *[portable.ExpSteps]float64, n int)

//go:noescape
func finishVector(b *batch, c *vectorConstants, powers *[portable.ExpSteps]float64, n int)
