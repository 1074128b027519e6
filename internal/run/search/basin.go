package search

import (
	"cmp"
	"slices"

	"ialbench/internal/run/search/surrogate"
)

// A basin is the trials around a leader, which the model thinks the best of them.
type basin struct {
	// points start with the leader's, and get worse.
	points [][]float64
	// behind is the leader's score, less that of the best basin's.
	behind float64
}

// basinsOf groups points, from the best basin on. A point that is in no better basin leads its own.
func basinsOf(model *surrogate.Model, points [][]float64) (basins []basin) {
	type judged struct {
		point []float64
		score float64
	}
	ranked := make([]judged, len(points))
	for i, point := range points {
		ranked[i] = judged{point, model.Mean(point)}
	}
	slices.SortStableFunc(ranked, func(a, b judged) int { return cmp.Compare(a.score, b.score) })
	for _, r := range ranked {
		if i := basinAt(model, basins, r.point); i >= 0 {
			basins[i].points = append(basins[i].points, r.point)
		} else {
			basins = append(basins, basin{[][]float64{r.point}, r.score - ranked[0].score})
		}
	}
	return basins
}

// basinAt returns the first basin that holds a point, or −1. Nearness is the model's
// correlation, so a parameter that has no effect separates nothing.
func basinAt(model *surrogate.Model, basins []basin, point []float64) int {
	const near = 0.3
	return slices.IndexFunc(basins, func(b basin) bool { return model.Correlation(b.points[0], point) > near })
}
