package spec_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"ialbench/experiments"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/spec"
	"ialbench/internal/testkit"
)

const clean = `title = "café"
epsilon = 0.01
time_limit = "10m"

[[instances]]
family = "lp"
density = 0.05

[[methods]]
name = "alg1"

[[methods]]
name = "alg2"
rho0 = [1.0, 10.0, 100.0]
max_inner = 100000
`

func load(t *testing.T, text string, overrides ...string) (*plan.Plan, error) {
	s, err := spec.Load(testkit.WriteFile(t, t.TempDir(), "e.toml", text), overrides)
	if err != nil {
		return nil, err
	}
	return plan.New(s)
}

func ids(t *testing.T, text string, overrides ...string) (all []string) {
	t.Helper()
	p, err := load(t, text, overrides...)
	testkit.Check(t, err)
	for _, run := range p.Distinct() {
		all = append(all, run.ID)
	}
	return all
}

func edit(old, replacement string) string { return strings.Replace(clean, old, replacement, 1) }

func TestSpellingsOfOneExperiment(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)
	testkit.Check(t, err)
	for _, text := range []string{
		"\ufeff" + clean, utf16, strings.ReplaceAll(clean, "\n", "\r\n"), edit("é", "\xe9"),
		edit("100000", "1e5"), edit("1.0, 10.0, 100.0", "100, 10, 1, 1"), edit(`"alg2"`, `"Alg2"`), edit(`"10m"`, "600"),
		edit("rho0", "Rho0"), edit("[1.0, 10.0, 100.0]", "{ from = 1, to = 100, points = 3, log = true }"),
		edit("epsilon = 0.01\n", "seeds = { from = 1, to = 1 }\n"), clean + "alpha = 1.1\nlabel = \"mine\"\n",
		edit("[[methods]]\nname = \"alg1\"\n", "") + "[[methods]]\nname = \"alg1\"\n",
	} {
		p, err := load(t, text)
		if err != nil || p.Spec.Title != "café" || !slices.Equal(ids(t, text), ids(t, clean)) {
			t.Errorf("%v; this is another experiment:\n%s", err, text)
		}
	}
}

func TestWhatChangesARun(t *testing.T) {
	before := ids(t, clean)
	for override, want := range map[string][2]int{ // runs kept, and runs in all
		"alg2.rho0=1,10,100,1000": {4, 5}, "seeds=1,2": {4, 8}, "metric=cpu_seconds": {4, 4}, "figures.width=100": {4, 4},
		"alg1.rho0=5": {3, 4}, "rho0=100": {2, 2}, "methods=alg2,pdhg": {3, 4}, "lp.n=999": {0, 4}, "epsilon=0.1": {0, 4},
		"time_limit=11m": {0, 4}, "criterion=relative": {0, 4},
		"alg2.rho0={from=1,to=1e3,points=4,log=true}": {4, 5}, "alg2.rho0=[1, 10]": {3, 3}, "seeds={from=1,to=3}": {4, 12},
	} {
		after := ids(t, clean, override)
		all := len(after)
		if kept := len(slices.DeleteFunc(after, func(id string) bool { return !slices.Contains(before, id) })); [2]int{kept, all} != want {
			t.Errorf("--set %s keeps %d of %d runs, want %v", override, kept, all, want)
		}
	}
	p, err := load(t, clean)
	testkit.Check(t, err)
	key := p.Runs[0].Key()
	if key.Revision++; key.ID() == p.Runs[0].ID {
		t.Error("a new revision keeps the old record")
	}
}

func TestAFileIsKnownByItsContent(t *testing.T) {
	id := func(name, content string) string {
		return ids(t, fmt.Sprintf("[[instances]]\nfiles = ['%s']\n[[methods]]\nname = 'pdhg'", testkit.WriteFile(t, t.TempDir(), name, content)))[0]
	}
	text := testkit.ReadFile(t, testkit.Root("internal/formats/testdata/ranges.mps"))
	if id("a.mps", text) != id("b.mps", text) || id("a.mps", text) == id("a.mps", strings.Replace(text, "cap 8", "cap 9", 1)) {
		t.Error("a file's identity does not follow its content")
	}
}

func TestRefusals(t *testing.T) {
	const list = "[1.0, 10.0, 100.0]"
	for text, want := range map[string]string{
		edit("rho0", "roh0"):                                       `e.toml:14: roh0: unknown key "roh0"; did you mean "rho0"?`,
		edit("epsilon", "epsilom"):                                 `e.toml:2: epsilom: unknown key "epsilom"; did you mean "epsilon"?`,
		edit(`"alg2"`, `"agl2"`):                                   `did you mean "alg2"?`,
		edit("family", "famly"):                                    `did you mean "family"?`,
		clean + "Rho0 = 5\n":                                       "e.toml:14: rho0: differs only in letter case from",
		clean + "seeds = 5\n":                                      "e.toml:16: seeds: \"seeds\" is a key of the whole experiment",
		edit("0.01", "0,01"):                                       "e.toml:2: a comma within a number",
		edit(list, "[1,5, 2,5]"):                                   "e.toml:14: a comma within a number",
		edit(list, "nan"):                                          "rho0: NaN is not allowed",
		edit(list, "[1, inf]"):                                     "rho0: infinity is not allowed",
		edit(list, "[]"):                                           "rho0: the list is empty",
		edit(list, "{ from = 9, to = 1, points = 3 }"):             "rho0: the range is reversed",
		edit(list, "{ from = 1, to = 1e9, step = 1 }"):             "more than the limit",
		edit("0.05", "1.5"):                                        "e.toml:7: density: 1.5 is outside (0, 1]",
		edit("0.05", "0"):                                          "density: 0 is outside (0, 1]",
		edit("100000", "1.5"):                                      "not a whole number",
		edit(`"10m"`, `"soon"`):                                    "not a duration",
		edit(list, strings.Repeat("[", 1e5)):                       "nested more than the limit",
		strings.Repeat("a.", 1e5) + "a = 1":                        "nested more than the limit",
		clean + strings.Repeat("#\n", 3<<20):                       "larger than the limit of 4 MiB",
		edit("0.05", "1\nn = 1e6\nm = 1e6"):                        "above the limit of 2e+08",
		edit("family = \"lp\"\ndensity = 0.05", `files = "x*"`):    "matches no file",
		edit(`"10m"`, "10m"):                                       "e.toml:3: text and durations need quotes",
		edit(`"lp"`, "lp"):                                         "e.toml:6: text and durations need quotes",
		edit(list, "1, 10"):                                        "e.toml:14: a list needs brackets",
		edit("[[methods]]", "[methods]"):                           "with two brackets",
		clean + "font_size = 8\n":                                  "below a line [figures]",
		edit(list, "{ from = 0, to = 9, points = 3, log = true }"): "must start above zero",
		edit(`"alg1"`, `"external"`):                               "needs command",
		"seeds = { from = 1, to = 5e5 }\n" + clean:                 "2e+06 runs, above the limit",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.300v, want %s", err, want)
		}
	}
	for override, want := range map[string]string{
		"alg2.roh0=1": `did you mean "alg2.rho0"?`, "alpha=1,05": "a comma within a number", "beta=1": "outside (0, 1)", "rho0": "KEY=VALUE",
		"alpha=1,1": "a comma within a number", "seeds=1..5": "write a range in quotes", "rho0={from=1": "not a TOML list or range",
		"rho0={from=9,to=1,points=2}": "--set rho0={from=9,to=1,points=2}: the range is reversed", "rho0=[]": "the list is empty",
		"method=alg2": `did you mean "methods"?`, "pdhg.scaling=none": "name it in --set methods=",
	} {
		if _, err := load(t, clean, override); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestBuiltInExperimentsPlan(t *testing.T) {
	runs := map[string]int{}
	for _, name := range experiments.Names() {
		s, err := spec.Load(name, nil)
		if testkit.Check(t, err); s.Instances != nil && s.Instances[0].Folder != "" {
			continue // it needs the user's copy of a test set
		}
		p, err := plan.New(s)
		testkit.Check(t, err)
		runs[name] = len(p.Runs)
	}
	if runs["table1"] != 80 || runs["table1-small"] != 36 || runs["table1-literal"] != 36 {
		t.Errorf("the numbers of runs are %v", runs)
	}
}

func TestShardsCoverThePlanEvenly(t *testing.T) {
	p, err := load(t, clean, "seeds=1,2,3,4,5", "m=100,500,900")
	testkit.Check(t, err)
	seen, costs := map[string]int{}, make([]float64, 4)
	for i, shard := range p.Shards(4) {
		for _, run := range shard {
			seen[run.ID]++
			costs[i] += run.Cost()
		}
	}
	if len(seen) != 60 || slices.Max(costs) > 1.05*slices.Min(costs) {
		t.Errorf("%d of 60 runs, at costs %v", len(seen), costs)
	}
}
