package analysis

import (
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/experiments"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// Comparison sets a study beside the paper's Table 1.
type Comparison struct {
	*Study
	// Rows are the cases that have a row of the table's shape and test.
	Rows []PaperCase
	// Columns are the variants of the table's four methods.
	Columns []*plan.Variant
}

// PaperCase is a case and the row of the paper that it repeats.
type PaperCase struct {
	*plan.Case
	Paper experiments.PaperRow
}

// Compare returns the comparison, or nil if none is asked for or nothing matches.
func (s *Study) Compare() (*Comparison, error) {
	const paperEpsilon = 0.01
	table, err := experiments.Table1()
	if err != nil || s.Spec.Report.Compare != "paper" {
		return nil, err
	}
	c := &Comparison{Study: s}
	for _, own := range s.Cases {
		i := slices.IndexFunc(table, func(row experiments.PaperRow) bool {
			return own.Params["n"].Number == float64(row.N) && own.Params["m"].Number == float64(row.M) && own.Params["density"].Number == row.Density
		})
		if i >= 0 && own.Family.Name == "lp" && own.Epsilon == paperEpsilon && own.Criterion == conic.Absolute {
			c.Rows = append(c.Rows, PaperCase{own, table[i]})
		}
	}
	for _, v := range s.Variants {
		if table[0].Iterations[v.Method.Name] > 0 {
			c.Columns = append(c.Columns, v)
		}
	}
	if c.Rows == nil || c.Columns == nil {
		return nil, nil
	}
	return c, nil
}

// Published returns the paper's figure for a method, in iterations or CPU seconds.
func (p PaperCase) Published(v *plan.Variant, metric Metric) float64 {
	if metric == CPUSeconds {
		return p.Paper.Seconds[v.Method.Name]
	}
	return p.Paper.Iterations[v.Method.Name]
}

// MeanRatio is the geometric mean of our median over the paper's figure.
type MeanRatio struct {
	Mean float64
	// Rows counts the rows that have a figure. If IsBound, one of those is not solved,
	// and the true mean is larger.
	Rows    int
	IsBound bool
}

// MeanRatio summarises a column.
func (c *Comparison) MeanRatio(v *plan.Variant, metric Metric) (ratio MeanRatio) {
	sum := 0.0
	for _, row := range c.Rows {
		if spread := c.Cell(row.Case, v).Spread(metric); spread.Median > 0 {
			sum += math.Log(spread.Median / row.Published(v, metric))
			ratio.Rows++
			ratio.IsBound = ratio.IsBound || spread.MedianIsBound
		}
	}
	ratio.Mean = math.Exp(sum / float64(ratio.Rows))
	return ratio
}

// Claim is a statement of the paper's Section 6, counted over the rows.
type Claim struct {
	Text   string
	Metric Metric
	// Ours and Papers count the rows on which it holds, of those that are Decided.
	// A row is not decided if a run is missing, or a limit hides the order.
	Ours, Papers, Decided int
}

// Held reports whether the claim holds on most of the decided rows.
func (c Claim) Held() bool { return 2*c.Ours > c.Decided }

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
			claim, winner := Claim{Text: statement.text, Metric: metric}, byName[statement.winner]
			for _, row := range c.Rows {
				wins, loses, inPaper := 0, false, true
				for _, name := range statement.losers {
					a, b := c.Cell(row.Case, winner), c.Cell(row.Case, byName[name])
					if cheaper(a, b, metric, false) {
						wins++
					}
					loses = loses || cheaper(b, a, metric, true)
					inPaper = inPaper && row.Published(winner, metric) < row.Published(byName[name], metric)
				}
				claim.add(wins == len(statement.losers), loses, inPaper)
			}
			claims = append(claims, claim)
		}
	}
	return claims
}

func (c *Claim) add(wins, loses, inPaper bool) {
	if !wins && !loses {
		return
	}
	c.Decided++
	if wins {
		c.Ours++
	}
	if inPaper {
		c.Papers++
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

// ByScale splits the comparison by the scaling of its rows, in order of appearance.
func (c *Comparison) ByScale() (parts []*Comparison) {
	for _, row := range c.Rows {
		i := slices.IndexFunc(parts, func(part *Comparison) bool { return part.Rows[0].Params["scale"] == row.Params["scale"] })
		if i < 0 {
			i, parts = len(parts), append(parts, &Comparison{Study: c.Study, Columns: c.Columns})
		}
		parts[i].Rows = append(parts[i].Rows, row)
	}
	return parts
}
