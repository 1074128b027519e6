package tables

import (
	"math"
	"slices"

	"ialbench/internal/present/views"
)

// A contest is the cells that differ only in the method or its setting.
type contest struct {
	cells [][2]int // row and column
	// uneven is whether they were run on different instances, so that none is the best.
	uneven bool
}

func (g *grid) rivals() (contests []contest) {
	problem := func(group views.Group) string {
		return views.Label(slices.DeleteFunc(slices.Clone(group.Keys), func(k views.Key) bool { return g.ofMethod(k.Name) }))
	}
	columns, position := make([]string, len(g.columns)), map[[2]string]int{}
	for j, column := range g.columns {
		columns[j] = problem(column)
	}
	for i, row := range g.rows {
		name := problem(row)
		for j, cell := range g.cells[i] {
			if len(cell.Runs) == 0 {
				continue
			}
			key := [2]string{name, columns[j]}
			if position[key] == 0 {
				contests = append(contests, contest{})
				position[key] = len(contests)
			}
			c := &contests[position[key]-1]
			c.cells = append(c.cells, [2]int{i, j})
		}
	}
	for k, c := range contests {
		contests[k].uneven = g.uneven(c.cells)
	}
	if g.Summary == "none" {
		return contests
	}
	last := map[string]int{} // the contests of the summary, by their problem
	for j, problem := range columns {
		if last[problem] == 0 {
			contests = append(contests, contest{uneven: slices.ContainsFunc(contests, func(c contest) bool { return c.uneven })})
			last[problem] = len(contests)
		}
		c := &contests[last[problem]-1]
		c.cells = append(c.cells, [2]int{len(g.rows), j})
	}
	return contests
}

func (g *grid) uneven(cells [][2]int) bool {
	lastSeen, fewest := map[views.Task]int{}, len(g.view.Runs)
	for k, at := range cells {
		count := 0
		for _, r := range g.cells[at[0]][at[1]].Runs {
			if key := r.Task(); lastSeen[key] != k+1 {
				lastSeen[key] = k + 1
				count++
			}
		}
		fewest = min(fewest, count)
	}
	return fewest < len(lastSeen)
}

// embolden marks the best entries of each contest, but none whose lead is within the noise.
func (m quantity) embolden(entries [][]entry, contests []contest) {
	sign := 1.0
	if m.Name == solvedValue || m.Higher {
		sign = -1
	}
	for _, c := range contests {
		if c.uneven {
			continue
		}
		best := math.Inf(1)
		for _, at := range c.cells {
			if e := entries[at[0]][at[1]]; e.competes {
				best = min(best, sign*e.value)
			}
		}
		winners := slices.DeleteFunc(slices.Clone(c.cells), func(at [2]int) bool {
			e := entries[at[0]][at[1]]
			return !e.competes || sign*e.value != best
		})
		for _, at := range winners {
			winner := &entries[at[0]][at[1]]
			winner.bold = !winner.doubted && len(winners) < len(c.cells) && (m.Name == solvedValue || !slices.ContainsFunc(c.cells, func(other [2]int) bool {
				rival := entries[other[0]][other[1]]
				return other != at && rival.competes && !winner.runs.Leads(rival.runs, m.Variable, rival.value/winner.value)
			}))
		}
	}
}
