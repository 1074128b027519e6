//go:build !purego

package kernel

import (
	"os"

	"golang.org/x/sys/cpu"
)

var useVector = cpu.X86.HasAVX2 && os.Getenv("IALBENCH_KERNEL") != "portable"

// In the vector loops n is a positive multiple of lanes.

//go:noescape
func storeVector(dst *float64, m *Mix, n int)

//go:noescape
func trailVector(d *float64, a float64, from, to *float64, n int)

//go:noescape
func dotVector(s *sums, x, y *float64, n int)

//go:noescape
func projectVector(dst *float64, p, q *Mix, b *Bounds, n int)

//go:noescape
func stepVector(s *[2]sums, x *Mix, t float64, grad *Mix, b *Bounds, n int)

//go:noescape
func averageVector(s *[2]sums, u *float64, keep, theta float64, grad, y *Mix, b *Bounds, n int)

//go:noescape
func gatherVector(t *tile, dst *float64, alpha float64, x *float64)

//go:noescape
func scatterVector(t *tile, dst, w *float64)

//go:noescape
func blockProductVector(c *float64, cStride int, a *float64, down, across int, b *float64, bStride, depth, columns int)

//go:noescape
func bothWaysVector(a *float64, stride int, t, y, x, dots *float64, n int)

//go:noescape
func reflectVector(z *float64, w *[8]float64, v, u *float64, tau float64, n int)

//go:noescape
func sumPolesVector(total *PoleSums, r, d, w *float64, origin, tau float64, n int)

//go:noescape
func dotDifferencesVector(s *sums, x, y *float64, t float64, a, b *float64, n int)

//go:noescape
func squaredWhereVector(s *sums, v, w *float64, n int)

//go:noescape
func clearNegativeVector(v *float64, n int)

//go:noescape
func projectGradientVector(s *[4]quad, f *Face, e, gradient *float64, mu float64, center *float64, n int)

//go:noescape
func directionVector(s *[2]quad, f *Face, p *float64, beta float64, e *float64, n int, release bool)

//go:noescape
func faceStepVector(outside *int32, f *Face, dst *float64, alpha float64, p *float64, n int) (found int)
