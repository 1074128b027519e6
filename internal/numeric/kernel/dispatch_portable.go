//go:build !amd64 || purego

package kernel

// useVector is never set here, so the functions below are never called.
var useVector = false

const noVector = "kernel: no vector loops on this platform"

func storeVector(*float64, *Mix, int)                        { panic(noVector) }
func trailVector(*float64, float64, *float64, *float64, int) { panic(noVector) }
func dotVector(*sums, *float64, *float64, int)               { panic(noVector) }
func projectVector(*float64, *Mix, *Mix, *Bounds, int)       { panic(noVector) }
func stepVector(*[2]sums, *Mix, float64, *Mix, *Bounds, int) { panic(noVector) }
func gatherVector(*tile, *float64, float64, *float64)        { panic(noVector) }
func scatterVector(*tile, *float64, *float64)                { panic(noVector) }

func averageVector(*[2]sums, *float64, float64, float64, *Mix, *Mix, *Bounds, int) {
	panic(noVector)
}

func blockProductVector(*float64, int, *float64, int, int, *float64, int, int, int) { panic(noVector) }
func bothWaysVector(*float64, int, *float64, *float64, *float64, *float64, int)     { panic(noVector) }
func reflectVector(*float64, *[8]float64, *float64, *float64, float64, int)         { panic(noVector) }
func sumPolesVector(*PoleSums, *float64, *float64, *float64, float64, float64, int) { panic(noVector) }

func dotDifferencesVector(*sums, *float64, *float64, float64, *float64, *float64, int) {
	panic(noVector)
}
func squaredWhereVector(*sums, *float64, *float64, int)                       { panic(noVector) }
func clearNegativeVector(*float64, int)                                       { panic(noVector) }
func directionVector(*[2]quad, *Face, *float64, float64, *float64, int, bool) { panic(noVector) }
func faceStepVector(*int32, *Face, *float64, float64, *float64, int) int      { panic(noVector) }

func projectGradientVector(*[4]quad, *Face, *float64, *float64, float64, *float64, int) {
	panic(noVector)
}
