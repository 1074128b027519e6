package formats_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/formats"
	"ialbench/internal/testkit"
)

// checkAnyText passes if the reader neither panics nor returns an invalid problem.
func checkAnyText(t *testing.T, name, text string) {
	model, err := formats.Parse(name, text, formats.Options{Integers: "relax"})
	if err != nil {
		return
	}
	testkit.Check(t, model.Problem.Validate())
	m, n := model.Problem.G.Dims()
	if len(model.Variables(make([]float64, n))) < n || model.RowNames != nil && len(model.Multipliers(make([]float64, m))) != len(model.RowNames) {
		t.Errorf("the model of %q does not map back", text)
	}
}

func fuzz(f *testing.F, names ...string) {
	for _, name := range names {
		f.Add(sample(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) { checkAnyText(t, names[0], text) })
}

func FuzzMPS(f *testing.F) { fuzz(f, "ranges.mps", "fixed.qps", "max-with-constant.mps", "disc.mps") }
func FuzzCBF(f *testing.F) { fuzz(f, "mixed.cbf", "cones.cbf") }
func FuzzLP(f *testing.F)  { fuzz(f, "highs.lp", "pulp.lp", "disc.lp") }
func FuzzMAT(f *testing.F) {
	fuzz(f, "sedumi-v6.mat", "sedumi-v7.mat", "osqp-layout.mat", "lpnetlib-layout.mat")
}
func FuzzSDPA(f *testing.F) { fuzz(f, "blocks.dat-s") }

func TestSeededMutations(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"ranges.mps", "fixed.qps", "mixed.cbf", "blocks.dat-s", "disc.mps", "disc.lp", "highs.lp", "planted.json"} {
		words := strings.SplitAfter(sample(t, name), " ")
		for range 3000 {
			mutant := slices.Clone(words)
			for range 1 + r.IntN(3) {
				choices := []string{"", "\n", "1e400 ", fmt.Sprint(r.IntN(9)-2, " "), words[r.IntN(len(words))]}
				mutant[r.IntN(len(mutant))] = choices[r.IntN(len(choices))]
			}
			checkAnyText(t, name, strings.Join(mutant, ""))
		}
	}
}

func FuzzJSON(f *testing.F) { fuzz(f, "planted.json") }

func TestEveryByteOfAMATFileMayBeDamaged(t *testing.T) {
	for _, name := range []string{"sedumi-v6.mat", "osqp-layout.mat", "lpnetlib-layout.mat"} {
		text := sample(t, name)
		for at := range len(text) {
			for _, b := range []string{"\x00", "\x05", "\xff"} {
				checkAnyText(t, "p.mat", text[:at]+b+text[at+1:])
			}
		}
	}
}
