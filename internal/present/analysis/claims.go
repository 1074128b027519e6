package analysis

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// Claim is a statement of the paper's Section 6, counted over the rows.
type Claim struct {
	Text   string
	Metric Metric
	// Ours and Papers count the rows on which it holds, of those that are Decided.
	// A row is not decided if a run is missing, or a limit hides the order.
	Ours, Papers, Decided int
	// Instances counts the single seeds of those rows on which it holds, of DecidedInstances.
	Instances, DecidedInstances int
}

// Held reports whether the claim holds on most of the decided rows, and is no tie.
func (c Claim) Held() bool { return 2*c.Ours > c.Decided && !c.Tied() }

// Tied reports whether the rows are as evenly split as tosses of a coin commonly are:
// within one standard deviation, √n/2, of half.
func (c Claim) Tied() bool {
	lead := 2*c.Ours - c.Decided
	return lead*lead < c.Decided
}

// Claims is nil unless the study has exactly one variant of each of the four methods.
func (c *Comparison) Claims() (claims []Claim) {
	byName := map[string]*plan.Variant{}
	for _, v := range c.Columns {
		byName[v.Method.Name] = v
	}
	if len(c.Columns) != 4 || len(byName) != 4 {
		return nil
	}
	for _, statement := range []struct {
		text, winner string
		losers       []string
	}{
		{"Algorithm 2 is best", "alg2", []string{"alg1", "ial1", "ial2"}},
		{"Algorithm 1 beats I-AL₁", "alg1", []string{"ial1"}},
		{"I-AL₂ beats I-AL₁", "ial2", []string{"ial1"}},
		{"I-AL₂ generally beats Algorithm 1", "ial2", []string{"alg1"}},
		{"Algorithm 2 beats I-AL₂", "alg2", []string{"ial2"}},
	} {
		for _, metric := range []Metric{Iterations, CPUSeconds} {
			claim := Claim{Text: statement.text, Metric: metric}
			variants := []*plan.Variant{byName[statement.winner]}
			for _, name := range statement.losers {
				variants = append(variants, byName[name])
			}
			for _, row := range c.Rows {
				c.judge(&claim, row, variants)
			}
			claims = append(claims, claim)
		}
	}
	return claims
}

// judge adds a row to the claim that the first variant beats the others.
func (c *Comparison) judge(claim *Claim, row PaperCase, variants []*plan.Variant) {
	decide := func(from, to int) (holds, decided bool) {
		holds = true
		for _, loser := range variants[1:] {
			a, b := c.Cell(row.Case, variants[0]), c.Cell(row.Case, loser)
			if len(a) == 0 || len(b) == 0 {
				return false, false
			}
			if cheaper(b[from:to], a[from:to], claim.Metric, true) {
				return false, true
			}
			holds = holds && cheaper(a[from:to], b[from:to], claim.Metric, false)
		}
		return holds, holds
	}
	count := func(counter *int, holds bool) {
		if holds {
			*counter++
		}
	}
	holds, decided := decide(0, len(row.Seeds))
	inPaper := !slices.ContainsFunc(variants[1:], func(loser *plan.Variant) bool {
		return row.Published(variants[0], claim.Metric) >= row.Published(loser, claim.Metric)
	})
	count(&claim.Ours, holds)
	count(&claim.Decided, decided)
	count(&claim.Papers, decided && inPaper)
	for seed := range row.Seeds {
		holds, decided := decide(seed, seed+1)
		count(&claim.Instances, holds)
		count(&claim.DecidedInstances, decided)
	}
}

// cheaper reports whether a's median is known to be below b's, or equal if orEqual.
// A method that stopped without an answer loses to one that has it.
func cheaper(a, b Cell, metric Metric, orEqual bool) bool {
	x, y := a.Spread(metric), b.Spread(metric)
	if a.Done() < len(a) || b.Done() < len(b) || x.MedianIsBound || math.IsNaN(x.Median) {
		return false
	}
	gaveUp := b.Count(func(r *record.Record) bool { return r.Status == conic.Inaccurate }) > len(b)/2
	return gaveUp || x.Median < y.Median || orEqual && x.Median == y.Median
}
