package search

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/run/record"
)

// MapCap is how many times the winner's cost on its instance a run of a map may take.
const MapCap = 4

// Map is what was measured after a search, to show how the metric depends on the parameters.
type Map struct {
	// Slices go with the dimensions. Planes are of pairs of at most five of them.
	Slices, Planes []Cut
	// SliceInstances and PlaneInstances are the positions of those that each kind ran on.
	SliceInstances, PlaneInstances []int
	// Sample has settings drawn at random from the whole space, each with one run.
	Sample []*Trial
	// Runs and Cost are as those of the search.
	Runs int
	Cost float64
}

// Cut is a grid through the winner, in one or two parameters.
type Cut struct {
	Dimensions []Dimension
	Levels     [][]param.Value
	// Cells go through the first dimension fastest. One that lacks its first run is outside
	// the theorems, or beyond the budget. One with no result in the first round has no others.
	Cells []*Trial
}

type mapper struct {
	*searcher
	// left is the part of the budget that is not spent.
	left  float64
	cells map[string]*Trial
	tried map[string]*Trial
}

// FewestDraws is the least sample for shares of variance. It leaves about six runs in each part of a range.
const FewestDraws = 48

// measureMap spends at most map_budget times the search's cost, but for the fewest draws. It starts
// a piece of work only if the budget would cover it with every run at its cap.
func (w *searcher) measureMap(ctx context.Context) error {
	if w.Tune.MapBudget == 0 || w.Winner.Count(w.Metric.Scored) < len(w.Instances) {
		return nil
	}
	runs, cost := w.Runs, w.Cost
	m := &mapper{searcher: w, left: w.Tune.MapBudget * cost, cells: map[string]*Trial{w.Winner.Variant.Params.String(): w.Winner}, tried: map[string]*Trial{}}
	for _, t := range w.Trials {
		m.tried[t.Variant.Params.String()] = t
	}
	w.Map = &Map{}
	err := m.measureAll(ctx)
	w.Map.Runs, w.Map.Cost, w.Runs, w.Cost = w.Runs-runs, w.Cost-cost, runs, cost
	return err
}

// measureAll gives the slices and the planes a first round of instances, and the sample half
// of what is left. The rest goes to further rounds.
func (m *mapper) measureAll(ctx context.Context) (err error) {
	const sliceShare, planeShare = 0.25, 0.7
	rounds, fineness := m.rounds(), math.Sqrt(m.Tune.MapBudget)
	m.Map.SliceInstances, m.Map.PlaneInstances = rounds[0], rounds[0]
	m.Map.Slices = m.finest(m.slices, 1+int(8*fineness), rounds[0], sliceShare)
	if err := m.begin(ctx, m.Map.Slices, rounds[0]); err != nil {
		return err
	}
	m.Map.Planes = m.finest(m.planes, 1+int(6*fineness), rounds[0], planeShare)
	if err := m.begin(ctx, m.Map.Planes, rounds[0]); err != nil {
		return err
	}
	if err := m.sample(ctx, slices.Concat(rounds...)); err != nil {
		return err
	}
	if m.Map.SliceInstances, err = m.extend(ctx, m.Map.Slices, rounds); err != nil {
		return err
	}
	m.Map.PlaneInstances, err = m.extend(ctx, m.Map.Planes, rounds)
	return err
}

// rounds groups the instances by seed. If a seed has many, each group is spread over them.
func (m *mapper) rounds() (rounds [][]int) {
	const most = 4
	var bySeed [][]int
	for i, in := range m.Instances {
		if k := slices.Index(in.Seeds, in.Seed); k < len(bySeed) {
			bySeed[k] = append(bySeed[k], i)
		} else {
			bySeed = append(bySeed, []int{i})
		}
	}
	for _, all := range bySeed {
		groups := make([][]int, (len(all)+most-1)/most)
		for k, i := range all {
			groups[k%len(groups)] = append(groups[k%len(groups)], i)
		}
		rounds = append(rounds, groups...)
	}
	return rounds
}

// finest returns the cuts with the most levels whose first round fits a share of the budget.
func (m *mapper) finest(cuts func(levels int) []Cut, most int, round []int, share float64) []Cut {
	const fewest = 3
	coarse := cuts(fewest)
	for levels := fewest + 1; levels <= most; levels++ {
		fine := cuts(levels)
		if m.worst(Cells(fine), round) > share*m.left {
			break
		}
		coarse = fine
	}
	return coarse
}

func (m *mapper) slices(levels int) (cuts []Cut) {
	for _, d := range m.Dimensions {
		centre := m.Winner.Variant.Params[d.Name]
		cuts = append(cuts, m.cut([]Dimension{d}, sortedOnce(append(d.levels(levels, centre), d.neighbours(levels, centre)...))))
	}
	return cuts
}

func (m *mapper) planes(levels int) (cuts []Cut) {
	steep, winner := m.steepest(), m.Winner.Variant.Params
	for i, x := range steep {
		for _, y := range steep[i+1:] {
			cuts = append(cuts, m.cut([]Dimension{x, y}, x.levels(levels, winner[x.Name]), y.levels(levels, winner[y.Name])))
		}
	}
	return cuts
}

// steepest returns, in their order, the five dimensions whose slices are worst on average.
func (m *mapper) steepest() []Dimension {
	const most = 5
	height := map[string]float64{}
	for _, slice := range m.Map.Slices {
		for _, t := range slice.Cells {
			if score, exact := t.MeanOn(m.Map.SliceInstances, m.Metric); exact {
				height[slice.Dimensions[0].Name] += score / float64(len(slice.Cells))
			} else if t.Runs() > 0 {
				height[slice.Dimensions[0].Name] = math.Inf(1)
			}
		}
	}
	ranked := slices.SortedStableFunc(slices.Values(m.Dimensions), func(a, b Dimension) int { return cmp.Compare(height[b.Name], height[a.Name]) })
	return slices.DeleteFunc(slices.Clone(m.Dimensions), func(d Dimension) bool {
		return slices.IndexFunc(ranked, func(other Dimension) bool { return other.Name == d.Name }) >= most
	})
}

// cut shares its cells with the other cuts.
func (m *mapper) cut(dimensions []Dimension, levels ...[]param.Value) Cut {
	c, size := Cut{Dimensions: dimensions, Levels: levels}, 1
	for _, values := range levels {
		size *= len(values)
	}
	for rest := range size {
		variant := *m.Winner.Variant
		variant.Params = maps.Clone(variant.Params)
		for i, d := range dimensions {
			variant.Params[d.Name], rest = levels[i][rest%len(levels[i])], rest/len(levels[i])
		}
		key := variant.Params.String()
		if m.cells[key] == nil {
			m.cells[key] = &Trial{Variant: &variant, Records: make([]*record.Record, len(m.Instances))}
		}
		c.Cells = append(c.Cells, m.cells[key])
	}
	return c
}

// Cells returns those of the cuts, each once.
func Cells(cuts []Cut) (cells []*Trial) {
	seen := map[*Trial]bool{}
	for _, c := range cuts {
		for _, t := range c.Cells {
			if !seen[t] {
				seen[t], cells = true, append(cells, t)
			}
		}
	}
	return cells
}

// begin gives the first round to each cut that the budget covers.
func (m *mapper) begin(ctx context.Context, cuts []Cut, round []int) error {
	for _, c := range cuts {
		if m.worst(c.Cells, round) > m.left {
			continue
		}
		cells, err := m.admitted(ctx, slices.DeleteFunc(slices.Clone(c.Cells), func(t *Trial) bool { return t.Runs() > 0 }))
		if err == nil {
			err = m.measure(ctx, cells, round)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// extend gives all the cuts further rounds while the budget lasts, and returns their instances.
func (m *mapper) extend(ctx context.Context, cuts []Cut, rounds [][]int) (instances []int, err error) {
	live := slices.DeleteFunc(Cells(cuts), func(t *Trial) bool { return t.Count(m.Metric.Scored) == 0 })
	instances = slices.Clone(rounds[0])
	for _, round := range rounds[1:] {
		if m.worst(live, round) > m.left {
			break
		}
		if err := m.measure(ctx, live, round); err != nil {
			return nil, err
		}
		instances = append(instances, round...)
	}
	return instances, nil
}

// sample takes the instances in turn, so that the shares of variance hold for all of them.
func (m *mapper) sample(ctx context.Context, instances []int) error {
	const batch, most = 8, 2000
	kept := m.left / 2
	for drawn := 0; len(m.Dimensions) > 1 && drawn*batch < most; drawn++ {
		instance, trials := []int{instances[drawn%len(instances)]}, []*Trial{}
		for range batch {
			t := m.trialAt(m.random.Uniforms(len(m.Dimensions), 0, 1))
			if !slices.ContainsFunc(trials, func(other *Trial) bool { return slices.Equal(other.point, t.point) }) {
				t.Records, trials = make([]*record.Record, len(m.Instances)), append(trials, t)
			}
		}
		// Even a small search has always had its shares, which a manuscript may include.
		if owed := m.Tune.MapBudget >= 1 && len(m.Map.Sample) < FewestDraws; !owed && m.left-m.worst(trials, instance) < kept {
			break
		}
		trials, err := m.admitted(ctx, trials)
		if err == nil {
			err = m.measure(ctx, trials, instance)
		}
		if err != nil {
			return err
		}
		m.Map.Sample = append(m.Map.Sample, trials...)
	}
	return nil
}

func (m *mapper) admitted(ctx context.Context, trials []*Trial) ([]*Trial, error) {
	before := m.Cost
	admitted, _, err := m.admit(ctx, trials)
	m.left -= m.Cost - before
	return admitted, err
}

// known returns a run that the map or the search has made, unless a race cut it short.
func (m *mapper) known(t *Trial, i int) *record.Record {
	if trial := m.tried[t.Variant.Params.String()]; t.Records[i] == nil && trial != nil && trial.Records[i] != nil && m.Metric.Scored(trial.Records[i]) {
		return trial.Records[i]
	}
	return t.Records[i]
}

// ceiling is the most that a run on an instance may cost.
func (m *mapper) ceiling(i int) float64 {
	if !m.Metric.IsCost() {
		return 1
	}
	return MapCap * m.Metric.price(m.Winner.Records[i])
}

func (m *mapper) worst(cells []*Trial, instances []int) (cost float64) {
	for _, t := range cells {
		for _, i := range instances {
			if m.known(t, i) == nil {
				cost += m.ceiling(i)
			}
		}
	}
	return cost
}

// measure makes the runs that the cells lack on some instances.
func (m *mapper) measure(ctx context.Context, cells []*Trial, instances []int) error {
	before := m.Cost
	for _, i := range instances {
		var racers []*racer
		for _, t := range cells {
			if t.Records[i] = m.known(t, i); t.Records[i] == nil {
				racers = append(racers, &racer{Trial: t, ceiling: m.ceiling(i)})
			}
		}
		if err := m.runCapped(ctx, racers, i); err != nil {
			return err
		}
	}
	m.left -= m.Cost - before
	return nil
}
