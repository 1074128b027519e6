package plan

import (
	"math"
	"testing"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/sparse"
)

// planted makes a small LP, and passes each number of its data through change.
func planted(t *testing.T, seed uint64, change func(what string, i int, v float64) float64) generators.Instance {
	const m, n = 20, 60
	r := random.New(seed)
	x, c, b, box := r.Normals(n), r.Normals(n), make([]float64, m), conic.UniformBox(n, -5, 1e30)
	var entries []sparse.Entry
	for k := range 5 * m {
		e := sparse.Entry{Row: k % m, Column: r.Index(n), Value: change("A", k, r.Normal())}
		entries, b[e.Row] = append(entries, e), b[e.Row]+float64(e.Value*x[e.Column])
	}
	for i := range b {
		b[i], c[i], box.Lower[i] = change("b", i, b[i]), change("c", i, c[i]), change("bound", i, -5)
	}
	x[7] = change("planted", 7, x[7])
	a, err := sparse.New(m, n, entries)
	if err != nil {
		t.Fatal(err)
	}
	return generators.Instance{Problem: &conic.Problem{F: conic.Linear{C: c}, P: box, G: conic.Affine{A: a, B: b}, K: conic.Zero(m)}, X: x}
}

func unchanged(_ string, _ int, v float64) float64 { return v }

func TestAnInstancesNameIgnoresItsLastBitsOnly(t *testing.T) {
	noise := random.New(9)
	for seed := range uint64(100) {
		original := identityOf(planted(t, seed, unchanged))
		rounded := identityOf(planted(t, seed, func(_ string, _ int, v float64) float64 { return math.Nextafter(v, noise.Normal()*math.MaxFloat32) }))
		if rounded.Content != original.Content || rounded.Exact == original.Exact {
			t.Errorf("seed %d: the last bits turn %v into %v", seed, original, rounded)
		}
		part := []string{"A", "b", "c", "bound", "planted"}[seed%5]
		edited := identityOf(planted(t, seed, func(what string, i int, v float64) float64 {
			if what == part && i == 7 {
				return v + 1e-6
			}
			return v
		}))
		if edited.Content == original.Content {
			t.Errorf("seed %d: a change of 1e-6 in one entry of %s is not seen", seed, part)
		}
	}
}

func TestAnInstancesNameCoversItsConeAndItsMeasures(t *testing.T) {
	support := func(threshold float64) []generators.Measure {
		return []generators.Measure{{Name: "support", Of: func(x, _ []float64) (count float64) {
			for _, v := range x {
				if math.Abs(v) > threshold {
					count++
				}
			}
			return count
		}}}
	}
	seen := map[string]string{identityOf(planted(t, 1, unchanged)).Content: "none"}
	for what, edit := range map[string]func(*generators.Instance){
		"a cone":            func(in *generators.Instance) { in.Problem.K = conic.Nonnegative(20) },
		"an optimum":        func(in *generators.Instance) { in.Optimum = new(1.0) },
		"another optimum":   func(in *generators.Instance) { in.Optimum = new(1.001) },
		"a measure":         func(in *generators.Instance) { in.Measures = support(1e-6) },
		"another threshold": func(in *generators.Instance) { in.Measures = support(2e-6) },
	} {
		instance := planted(t, 1, unchanged)
		edit(&instance)
		got := identityOf(instance)
		if other := seen[got.Content]; other != "" || (got.Exact == "") == (what == "a cone") {
			t.Errorf("%s gives %v, like %q", what, got, other)
		}
		seen[got.Content] = what
	}
}

// Stored records are found by these names.
func TestInstancesNamesArePinned(t *testing.T) {
	if got := identityOf(planted(t, 1, unchanged)); got.Content+" "+got.Exact != "94ea8581d3065676bf3c79d6 55b84316fd9aee2c03754cab" {
		t.Errorf("the names are %v", got)
	}
}
