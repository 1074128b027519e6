//go:build !amd64 || purego

package moreau

import "ialbench/internal/numeric/portable"

// There is never a batch here, so these are never called.

const noVector = "moreau: no vector loops on this platform"

func improveVector(*batch, *vectorConstants, *[portable.ExpSteps]float64, int) { panic(noVector) }
func finishVector(*batch, *vectorConstants, *[portable.ExpSteps]float64, int)  { panic(noVector) }
