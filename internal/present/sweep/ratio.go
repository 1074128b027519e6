package sweep

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/tables"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/search"
)

// A sample is a variant's runs on a set of test instances.
type sample struct {
	// scores has a mean for each seed and each file. Instances that share a seed may be
	// alike, so they count once.
	scores []float64
	metric search.Metric
	// Of the runs, a limit ended the capped ones, and the rest gave no result at all.
	runs, solved, capped int
}

func sampleOf(s *analysis.Study, cases []*plan.Case, v *plan.Variant) (out sample) {
	type unit struct {
		file string
		seed uint64
	}
	out.metric = MetricOf(s.Scale())
	var order []unit
	scores := map[unit][]float64{}
	for _, c := range cases {
		for i, r := range s.Cell(c, v) {
			u := unit{c.Path, c.Seeds[i]}
			if scores[u] == nil {
				order = append(order, u)
			}
			value := out.metric.Of(r)
			scores[u] = append(scores[u], out.metric.Score(value))
			switch out.runs++; {
			case math.IsNaN(value):
			case out.metric.Scored(Checked(c, r)):
				out.solved++
			case out.metric.Bounded(r):
				out.capped++
			}
		}
	}
	for _, u := range order {
		out.scores = append(out.scores, stat.Mean(scores[u], nil))
	}
	return out
}

func (s sample) exact() bool   { return s.solved == s.runs }
func (s sample) bounded() bool { return s.solved+s.capped == s.runs }

// value returns the mean, after its score has moved by some amount.
func (s sample) value(moved float64) float64 { return s.metric.Value(stat.Mean(s.scores, nil) + moved) }

func (s sample) mean() string {
	text := tables.Significant(s.value(0))
	switch {
	case s.exact():
		return text
	case s.bounded():
		text = "> " + text
	default:
		text = absent
	}
	return fmt.Sprintf("%s (%d/%d solved)", text, s.solved, s.runs)
}

// A ratio is one sample's cost over another's, with a 95% interval from a paired
// t-test. Capped runs on one side leave it bounded from the other. Of arithmetic means it is
// the difference instead, by which the first is worse.
type ratio struct {
	value, low, high string
	// above and below say that the whole interval lies on that side of 1, and judged
	// that there is an interval.
	above, below, judged bool
}

func ratioOf(over, under sample) ratio {
	r := ratio{value: absent}
	if !over.bounded() || !under.bounded() || !over.exact() && !under.exact() {
		return r
	}
	differences := make([]float64, len(over.scores))
	for i := range differences {
		differences[i] = over.scores[i] - under.scores[i]
	}
	mean := stat.Mean(differences, nil)
	show := func(difference float64) string {
		switch {
		case under.metric.Shift == 0:
			return tables.Significant(difference)
		case under.metric.Higher || under.value(0) == 0:
			return tables.Significant(math.Exp(difference))
		}
		return tables.Significant(under.value(difference) / under.value(0))
	}
	if r.value = show(mean); !over.exact() {
		r.value = "> " + r.value
	} else if !under.exact() {
		r.value = "< " + r.value
	}
	if len(differences) < 2 {
		return r
	}
	_, margin := analysis.MeanAndMargin(differences)
	r.judged, r.low, r.high = true, "0", "∞"
	if under.exact() {
		r.low, r.above = show(mean-margin), mean-margin > 0
	}
	if over.exact() {
		r.high, r.below = show(mean+margin), mean+margin < 0
	}
	return r
}

func (r ratio) interval() string {
	if !r.judged {
		return absent
	}
	return "[" + r.low + ", " + r.high + "]"
}

// verdict picks the words for a ratio above 1, below 1, or not to be told from 1.
func (r ratio) verdict(above, below, neither string) string {
	switch {
	case r.above:
		return above
	case r.below:
		return below
	case r.judged:
		return neither
	case r.value == absent:
		return "unsolved runs allow no ratio"
	}
	return "one seed or file allows no interval"
}
