package kernel

import (
	"math"
	"slices"
	"testing"

	"ialbench/internal/numeric/random"
)

// wander makes a different sequence of products for each seed, each from the last one's result.
func wander(t *testing.T, a *Matrix, team *Team, seed int) []float64 {
	r := random.New(uint64(seed))
	x, s, d := guarded(t, r.Normals(a.csr.Columns)), guarded(t, r.Normals(a.csr.Rows)), guarded(t, r.Normals(a.csr.Columns))
	for range 2 + seed%3 {
		switch r.Index(4) {
		case 0:
			a.AddMul(team, s, r.Normal(), x)
		case 1:
			a.AddMulTrans(team, x, s)
		default:
			a.AddBoth(team, s, r.Normal(), x, d)
			x, d = d, x
		}
	}
	return slices.Concat(x, s, d)
}

func TestLockstepGivesTheBitsOfARunAlone(t *testing.T) {
	const runs = 11
	defer func(was bool) { useVector = was }(useVector)
	paths := slices.Compact([]bool{useVector, false})
	for name, c := range map[string]*CSR{
		"empty rows": randomCSR(1001, 301, func(i int) int { return i % 3 * 9 }),
		"panels":     shapes["panels"],
		"long rows":  randomCSR(50, 70_000, func(i int) int { return 100 + 30_000*(1-min(1, i%25)) }),
		"one copy":   shapes["one copy"],
	} {
		a, want := NewMatrix(c), make([][]float64, runs)
		useVector = paths[0]
		for run := range want {
			want[run] = wander(t, a, nil, run)
		}
		for _, useVector = range paths {
			started, ended, together := 0, 0, 0
			Lockstep(a, runs-1, func(team *Team) {
				for started < runs {
					run := started
					started++
					if !sameBits(wander(t, a, team, run), want[run]) {
						t.Errorf("%s, %s: run %d differs from its run alone", name, Path(), run)
					}
					together = max(together, started-ended)
					ended++
				}
			})
			if ended != runs || together != runs-1 {
				t.Errorf("%s: %d runs ended, and %d ran together", name, ended, together)
			}
		}
	}
}

func TestALaneIsUntouchedByItsNeighbours(t *testing.T) {
	a, other := NewMatrix(shapes["panels"]), NewMatrix(shapes["panels"])
	want, started := wander(t, a, nil, 1), 0
	Lockstep(a, 8, func(team *Team) {
		switch started++; started {
		case 1: // diverges
			a.AddBoth(team, make([]float64, a.csr.Rows), math.NaN(), make([]float64, a.csr.Columns), make([]float64, a.csr.Columns))
		case 2: // panics after a product
			defer func() {
				if recover() == nil {
					t.Error("a short vector was accepted")
				}
			}()
			wander(t, a, team, 2)
			a.AddMul(team, nil, 1, nil)
		case 3:
			if !sameBits(wander(t, other, team, 1), want) {
				t.Error("a product with another matrix went astray")
			}
		default:
			if !sameBits(wander(t, a, team, 1), want) {
				t.Error("a neighbour changed a run")
			}
		}
	})
}
