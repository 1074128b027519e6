package formats_test

import (
	"reflect"
	"strings"
	"testing"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/testkit"
)

func TestEveryFamilyReadsBackFromJSON(t *testing.T) {
	for _, entry := range catalog.Families {
		if entry.New == nil || entry.Name == "appendix-a" { // whose P is neither a box nor an ℓ₁ norm
			continue
		}
		family, err := entry.New(param.Defaults(entry.Params))
		testkit.Check(t, err)
		p := testkit.Generate(t, family, 1).Problem
		again := rewritten(t, "p.json", p)
		if dump(t, again) != dump(t, p) {
			t.Errorf("%s does not read back exactly", entry.Name)
		}
		brief := conic.Settings{Epsilon: 1e-9, MaxIterations: 30}
		want, errWant := algorithms.Algorithm2Fast{}.Solve(t.Context(), p, brief)
		got, errGot := algorithms.Algorithm2Fast{}.Solve(t.Context(), again, brief)
		if len(want.X) == 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: a run on the file differs (%v, %v)", entry.Name, errWant, errGot)
		}
	}
}

func TestJSONBringsItsPlantedPair(t *testing.T) {
	model := read(t, "testdata/planted.json")
	if want := (&formats.Pair{X: []float64{1.5, 0.5}, Lambda: []float64{2}}); !reflect.DeepEqual(model.Planted, want) {
		t.Fatalf("got %v", model.Planted)
	}
	if verdict := conic.Judge(model.Problem, accurate, conic.Result{X: model.Planted.X, Lambda: model.Planted.Lambda}, nil); verdict.Status != conic.Solved {
		t.Errorf("got %v", verdict)
	}
}

func TestJSONRefusals(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"constant"`, `"offset"`, `"offset" is not a key`},
		{`"rows"`, `"size"`, `"size" is not a key`},
		{`[0, null]`, `[0, -Infinity]`, "line 4: JSON has neither Infinity"},
		{`[0, 1], "Q"`, `[0, null], "Q"`, "holds null"},
		{`[0, 1], "Q"`, `[0], "Q"`, "c has 1 entries, but n is 2"},
		{`[0, 1], "Q"`, `[0, "1"], "Q"`, `the key "c" cannot hold this string`},
		{`"row": [0, 0]`, `"row": [1, 1]`, "A is 1×2 and counts from 0, but has an entry at 1, 0"},
		{`"row": [0, 1]`, `"row": [0, 0]`, "Q is not symmetric"},
		{`[1.3333333333333333, 2]`, `[-1, 2]`, "unsupported: F: nonconvex"},
		{`"nonnegative"`, `"copositive"`, `unsupported: the cone "copositive"`},
		{`"rows": 1`, `"rows": 0`, "the cones have 0 rows, but m is 1"},
		{`"x": [1.5, 0.5], `, ``, "x has 0 entries"},
		{"2\n}", "2\n}{}", "more text follows"},
		{"2\n}", "2", "cut short"},
	} {
		text := strings.Replace(sample(t, "planted.json"), c.old, c.replacement, 1)
		if _, err := formats.Parse("p.json", text, formats.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
