//go:build !amd64 || purego

package kernel

func gatherWideVector(*tile, *wideEntry, *wideEntry, *wideEntry) { panic(noVector) }
func scatterWideVector(*tile, *wideEntry, *wideEntry)            { panic(noVector) }
func interleaveVector(*wideEntry, *[WideLanes][]float64, int)    { panic(noVector) }
func separateVector(*wideEntry, *[WideLanes][]float64, int)      { panic(noVector) }
