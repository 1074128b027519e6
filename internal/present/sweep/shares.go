package sweep

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ialbench/internal/param"
)

// shares divides the variance of the log cost over a lattice, as in a functional
// analysis of variance: they are Sobol's indices for equally likely levels.
type shares struct {
	// alone and total go with the axes. A total includes all of an axis's interactions.
	alone, total []float64
	pairs        []interaction // the largest first
	// censored is the part of the lattice that counts with a lower bound.
	censored float64
}

// An interaction is the share that two axes explain together beyond their own.
type interaction struct {
	first, second int
	share         float64
}

// mostModelled bounds the points at which a search's model is evaluated.
const mostModelled = 20_000

// shares is nil for a single axis, for a grid with holes, and where nothing varies.
func (l *landscape) shares() *shares {
	levels := make([][]param.Value, len(l.axes))
	size := 1.0
	for i, a := range l.axes {
		if levels[i] = a.Values; l.found != nil && a.Numeric() {
			levels[i] = thin(a.Values, max(2, int(math.Pow(mostModelled, 1/float64(len(l.axes))))))
		}
		size *= float64(len(levels[i]))
	}
	if len(l.axes) < 2 || l.found == nil && size != float64(len(l.tried)) || l.found != nil && size > 4*mostModelled {
		return nil
	}
	values, counts, censored := make([]float64, int(size)), make([]int, len(levels)), 0.0
	set := l.throughBest(nil)
	for point := range values {
		rest := point
		for i, a := range l.axes {
			counts[i] = len(levels[i])
			set[a.Name], rest = levels[i][rest%counts[i]], rest/counts[i]
		}
		h := l.at(set)
		if values[point] = h.log; h.censored {
			censored++
		}
	}
	s := decompose(values, counts)
	if s != nil {
		s.censored = censored / size
	}
	return s
}

// thin keeps at most count values, evenly spread.
func thin(values []param.Value, count int) (kept []param.Value) {
	if len(values) <= count {
		return values
	}
	for i := range count {
		kept = append(kept, values[(2*i+1)*len(values)/(2*count)])
	}
	return kept
}

// decompose takes the values of a full lattice, in which the first axis varies fastest.
func decompose(values []float64, counts []int) *shares {
	const flat = 1e-20
	whole := stat.PopVariance(values, nil)
	if !(whole > flat) {
		return nil
	}
	// explained is the share of the variance of the means for each setting of some axes.
	explained := func(keeps func(axis int) bool) float64 {
		groups := 1
		for i, count := range counts {
			if keeps(i) {
				groups *= count
			}
		}
		means := make([]float64, groups)
		for point, value := range values {
			group := 0
			for i, count := range counts {
				if keeps(i) {
					group = group*count + point%count
				}
				point /= count
			}
			means[group] += value
		}
		floats.Scale(float64(groups)/float64(len(values)), means)
		return stat.PopVariance(means, nil) / whole
	}
	s := &shares{}
	for i := range counts {
		s.alone = append(s.alone, explained(func(axis int) bool { return axis == i }))
		s.total = append(s.total, max(0, 1-explained(func(axis int) bool { return axis != i })))
		for j := range i {
			both := explained(func(axis int) bool { return axis == i || axis == j })
			s.pairs = append(s.pairs, interaction{j, i, max(0, both-s.alone[i]-s.alone[j])})
		}
	}
	slices.SortStableFunc(s.pairs, func(a, b interaction) int { return cmp.Compare(b.share, a.share) })
	return s
}

// largestPairs returns the interactions that are worth a line.
func (s *shares) largestPairs() []interaction { return s.pairs[:min(len(s.pairs), 3)] }
