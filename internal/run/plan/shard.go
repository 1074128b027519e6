package plan

import (
	"cmp"
	"slices"
)

// MaxShards bounds the parts that an experiment is split into.
const MaxShards = 10_000

// Distinct returns one run for each record, the costliest first. The order does
// not depend on that of the experiment's file.
func (p *Plan) Distinct() []Run {
	type costed struct {
		Run
		cost float64
	}
	all := make([]costed, len(p.Runs))
	for i, run := range p.Runs {
		all[i] = costed{run, run.Cost()}
	}
	slices.SortFunc(all, func(a, b costed) int {
		// Runs of equal cost stay by seed, so that they find their instance in memory.
		return cmp.Or(cmp.Compare(b.cost, a.cost), cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.ID, b.ID))
	})
	var runs []Run
	for i, run := range all {
		if i == 0 || run.ID != all[i-1].ID {
			runs = append(runs, run.Run)
		}
	}
	return runs
}

// Shards deals the distinct runs into count parts, each to the part that has the
// least cost so far. What is already done does not matter, so all machines agree.
func (p *Plan) Shards(count int) [][]Run {
	type load struct {
		cost  float64
		shard int
	}
	order := func(a, b load) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.shard, b.shard)) }
	shards, loads := make([][]Run, count), make([]load, count)
	for i := range loads {
		loads[i].shard = i
	}
	for _, run := range p.Distinct() {
		lightest := loads[0]
		shards[lightest.shard] = append(shards[lightest.shard], run)
		lightest.cost += float64(run.Cost())
		at, _ := slices.BinarySearchFunc(loads[1:], lightest, order)
		copy(loads, loads[1:at+1])
		loads[at] = lightest
	}
	return shards
}
