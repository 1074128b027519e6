//go:build !purego

package kernel

//go:noescape
func gatherWideVector(t *tile, dst, alpha, x *wideEntry)

//go:noescape
func scatterWideVector(t *tile, dst, w *wideEntry)

//go:noescape
func interleaveVector(wide *wideEntry, vectors *[WideLanes][]float64, n int)

//go:noescape
func separateVector(wide *wideEntry, vectors *[WideLanes][]float64, n int)
