package catalog_test

import (
	"math"
	"testing"

	"ialbench/algorithms"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/run/catalog"
	"ialbench/internal/testkit"
)

func fold(hash uint64, v []float64) uint64 {
	for _, entry := range v {
		hash = (hash*31 + math.Float64bits(entry)%1000003) % 1000000007
	}
	return hash
}

// These bits are the same on every CPU. A change to them needs a higher ConeRevision.
func TestProjectionsArePinnedToTheirRevision(t *testing.T) {
	power := conic.Power{Alpha: []float64{0.25, 0.75}, Tail: 1}
	k := conic.Product{conic.Semidefinite(3), conic.Semidefinite(40), conic.Exponential{}, conic.DualExponential{}, power, conic.DualPower(power)}
	r, hash := random.New(1), uint64(0)
	for range 20 {
		v := r.Normals(k.Dim())
		k.ProjectDual(v)
		hash = fold(hash, v)
	}
	if got, want := [2]uint64{catalog.ConeRevision, hash}, [2]uint64{1, 678773517}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The linear program of TestCountsArePinnedToRevisions has no projection that starts from a guess.
func TestRunsOnCurvedConesArePinnedToRevisions(t *testing.T) {
	p := testkit.Generate(t, generators.ExpPower{N: 20, Cones: 12, Density: 0.4}, 2).Problem
	for name, c := range map[string]struct {
		method conic.Method
		want   [3]uint64
	}{"alg2-fast": {algorithms.Algorithm2Fast{}, [3]uint64{3, 1, 669934166}}, "pdhg": {baselines.PDHG{}, [3]uint64{2, 1, 233594735}}} {
		entry, _ := catalog.FindMethod(name)
		result, _ := testkit.Solve(t, c.method, p, conic.Settings{Epsilon: 1e-8}, conic.Solved)
		if got := [3]uint64{uint64(entry.Revision), catalog.ConeRevision, fold(0, result.X)}; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
