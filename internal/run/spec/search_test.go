package spec_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/param"
	"ialbench/internal/run/spec"
	"ialbench/internal/testkit"
)

const searchedMethod = "[[instances]]\nfamily = \"lp\"\n[[methods]]\nname = \"alg2\"\n"

func TestWhichRangesAreSearched(t *testing.T) {
	for line, searched := range map[string]bool{
		"rho0 = { from = 1, to = 10 }":                  true,
		"rho0 = { from = 1, to = 10, points = 3 }":      false,
		"max_inner = { from = 1, to = 10 }":             false,
		"max_inner = { from = 1, to = 10, log = true }": true,
	} {
		s, err := spec.Load(testkit.WriteFile(t, t.TempDir(), "e.toml", searchedMethod+line), nil)
		testkit.Check(t, err)
		if err := s.CheckGrid(); (err != nil) != searched || (len(s.Searched[0].Ranges) == 1) != searched {
			t.Errorf("%s gives %+v and %v", line, s.Searched, err)
		}
	}
}

func TestScalesOfRanges(t *testing.T) {
	load := func(line string) *spec.Spec {
		s, err := spec.Load(testkit.WriteFile(t, t.TempDir(), "e.toml", searchedMethod+line), nil)
		testkit.Check(t, err)
		return s
	}
	for keys, middle := range map[string]float64{"": 0.9, ", log = false": 0.495, ", log_from = 1": 0.9} {
		if got := load("beta = { from = 1e-12, to = 0.99" + keys + " }").Searched[0].Ranges["beta"].At(0.5); math.Abs(got-middle) > 1e-9 {
			t.Errorf("with %q the middle is %g, want %g", keys, got, middle)
		}
	}
	for keys, want := range map[string]string{"": "[0.9 0.9495 0.999]", ", log_from = 1": "[0.9 0.99 0.999]"} {
		if got := fmt.Sprint(load("beta = { from = 0.9, to = 0.999, points = 3" + keys + " }").Methods[0].Grid["beta"]); got != want {
			t.Errorf("with %q the grid is %s, want %s", keys, got, want)
		}
	}
}

func TestFaultsInASearch(t *testing.T) {
	for text, want := range map[string]string{
		"beta = { from = 0.5, to = 1 }":                              "e.toml:5: beta: 1 is outside (0, 1)",
		"beta = { from = 0.5, to = 0.5 }":                            "two different ends",
		"beta = { from = 0.5, to = 0.1 }":                            "reversed",
		"beta = { from = 0.1, to = 0.5, default = 2 }":               "2 is outside",
		"radius = { from = 0, to = 10, log = true }":                 "above zero",
		"beta = { from = 0.1, to = 0.5, log_from = 0.3 }":            "lies inside the range",
		"beta = { from = 0.1, to = 0.5, log_from = 1, log = false }": "for a linear one",
		"beta = { from = 0.1, to = 0.5, log_from = true }":           "needs one number",
		"beta = { from = 0.1, to = 0.5, log_from = 1e300 }":          "too far",
		"theory = \"insid\"":                                         "inside",
		"winner = { colour = \"red\" }":                              "color",
		"winner = { marker = \"blob\" }":                             "blob",
		"winner = { build = \"r1\" }":                                "pins the search",
		"winner = 1":                                                 "needs a table",
		"[tune]\ntrails = 5":                                         "trials",
		"[tune]\ntest_seeds = [1, 2]":                                "1 is also one of the search's seeds",
		"[[test_instances]]\nfamily = \"lp\"\nn = \"x\"":             "not a number",
	} {
		if _, err := spec.Load(testkit.WriteFile(t, t.TempDir(), "e.toml", searchedMethod+text), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}

func TestTheTestExperimentReadsBack(t *testing.T) {
	dir, label := t.TempDir(), "a \"b\" \\ <ρ₀>\x7f"
	s, err := spec.Load(testkit.WriteFile(t, dir, "e.toml", "seeds = [101]\n"+searchedMethod+"rho0 = { from = 1, to = 10 }\nbeta = 0.5"), []string{"epsilon=1e-3", "n=20,30"})
	testkit.Check(t, err)
	test, err := s.TestExperiment(filepath.Join(dir, "results", "e", "best.toml"), []spec.Pick{{Label: label, Values: param.Set{"rho0": param.Number(2.5)}}})
	testkit.Check(t, err)
	best, err := spec.Load(testkit.WriteFile(t, dir, "results/e/best.toml", test.Source), nil)
	testkit.Check(t, err)
	m, seeds := best.Methods[0], best.Top["seeds"]
	if best.CheckGrid() != nil || m.Label != label || m.Grid["rho0"][0].Number != 2.5 || m.Grid["beta"][0].Number != 0.5 ||
		best.Top["epsilon"][0].Number != 1e-3 || len(best.Instances[0].Grid["n"]) != 2 || len(seeds) != 10 || slices.Contains(seeds, param.Number(101)) {
		t.Errorf("%s\nreads as %+v", test.Source, best)
	}
}
