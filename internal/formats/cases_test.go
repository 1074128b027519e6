package formats_test

import (
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/testkit"
)

// optimum returns the optimal value in the file's own sense.
func optimum(t *testing.T, model *formats.Model) float64 {
	t.Helper()
	_, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, model.Problem, accurate, conic.Solved)
	return model.Objective(verdict.Residuals.Objective)
}

// checkOptimum wants no warning at all if the given one is empty.
func checkOptimum(t *testing.T, name string, model *formats.Model, want float64, warning string) {
	t.Helper()
	warnings := strings.Join(model.Warnings, "; ")
	if got := optimum(t, model); math.Abs(got-want) > 1e-5 || !strings.Contains(warnings, warning) || warning == "" && warnings != "" {
		t.Errorf("%s: %v with the warnings %q, want %v and %q", name, got, warnings, want, warning)
	}
}

func TestOptimaAndWarnings(t *testing.T) {
	for _, c := range []struct {
		name, sense string
		want        float64
		warning     string
	}{
		{"integer-default-bounds.mps", "", -5, "taken to lie in [0, 1]"},
		{"after-endata.mps", "", 2, "after ENDATA is ignored"},
		{"blank-set-name.mps", "", 5, ""},
		{"qmatrix-rounding.qps", "", 2.3, ""},
		{"constant-psdcon.cbf", "", 0, "constraints are constant"},
		{"model.lp", "", -24, ""},
		{"model.lp.xz", "min", -24, ""},
		{"model.mps.bz2", "", -25, "GLPK wrote the file and does not record the sense"},
		{"model.mps.bz2", "min", -25, ""},
		{"sparse-sdpa.dat", "", 1, ""},
		{"cones.cbf", "", math.E + math.Exp(-2) - 18, ""},
		{"ranges.mps", "max", 7, ""},
		{"max-with-constant.mps", "min", 10, "sense=min overrules"},
		{"constant-row.lp", "", 10, ""},
		{"constant-row-named.lp", "", 2, ""},
		{"dot-names.lp", "", 2, ""},
		{"variable-named-gen.lp", "", 3, ""},
		{"binaries-before-bounds.lp", "", 0, ""},
		{"osqp-layout.mat", "", 2, ""},
		{"lpnetlib-layout.mat", "", 4, ""},
		{"lpnetlib-layout.mat", "max", 6, ""},
		{"no-K.mat", "", 1, "there is no K"},
		{"square-A.mat", "", 4, "SeDuMi would transpose it"},
	} {
		model, err := formats.Read(filepath.Join("testdata", c.name), formats.Options{Integers: "relax", Sense: c.sense})
		testkit.Check(t, err)
		checkOptimum(t, c.name, model, c.want, c.warning)
	}
}

func TestABoundOnAnIntegerLiftsItsDefault(t *testing.T) {
	text := strings.Replace(sample(t, "integer-default-bounds.mps"), "ENDATA", "BOUNDS\n LO v b 2\nENDATA", 1)
	model, err := formats.Parse("p.mps", text, formats.Options{Integers: "relax"})
	testkit.Check(t, err)
	if got := optimum(t, model); math.Abs(got+21) > 1e-5 {
		t.Errorf("got %v, want −21", got)
	}
}

func TestContentTellsTheFormat(t *testing.T) {
	for _, name := range []string{"ranges.mps", "pulp.lp", "highs.lp", "mixed.cbf", "blocks.dat-s", "sedumi-v7.mat", "planted.json"} {
		text, want := sample(t, name), dump(t, read(t, "testdata/"+name).Problem)
		for _, other := range []string{"problem", "problem.txt.xz"} {
			if got := read(t, testkit.WriteFile(t, t.TempDir(), other, text)); dump(t, got.Problem) != want {
				t.Errorf("%s reads as another problem under the name %s", name, other)
			}
		}
	}
	if _, err := formats.Parse("p.lp", sample(t, "ranges.mps"), formats.Options{}); err != nil {
		t.Errorf("MPS under the name p.lp: %v", err)
	}
	if _, err := formats.Parse("notes", "Dear reader", formats.Options{}); err == nil || !strings.Contains(err.Error(), "unknown format") {
		t.Errorf("got %v", err)
	}
}

// An experiment goes on past an unsupported file, and stops at a malformed one.
func TestExtensionsAreRefusedByName(t *testing.T) {
	for _, c := range []struct{ name, old, replacement, want string }{
		{"rank-one.dat-s", "", "", "rank-one constraints (*RANK1)"},
		{"rank-one.cbf", "", "", "rank-one constraints (PSDVARRANK1)"},
		{"sparse-sdpa.dat", "1 1 1 1 +1.0", "-2 1 1 1 1", "indicator constraints"},
		{"sparse-sdpa.dat", "0 1 1 2 -1.0", "{ {0, -1}, {-1, 0} }", "dense SDPA"},
		{"after-endata.mps", "IMPORTANCES", "NAME t\nQSECTION", "the QSECTION section after ENDATA"},
		{"after-endata.mps", " N o", " N o 1 1 0 0", "several objectives"},
		{"disc.mps", " L disc", " E disc", `the quadratic row "disc" is an equality`},
		{"disc.mps", "y y 1", "y y -1", `a nonconvex quadratic row, "disc"`},
		{"disc.mps", " G ellipse", " L ellipse", `a nonconvex quadratic row, "ellipse"`},
		{"disc.mps", "QCMATRIX disc", "QSECTION disc", "write it as QCMATRIX"},
		{"disc.lp", "<= 25", ">= 25", `a nonconvex quadratic row, "disc"`},
		{"hyphen-names.lp", "", "", `line 3: unsupported: the hyphen in "ship-2" is a minus sign here`},
		{"highs.lp", "min", "max", "a nonconvex problem"},
		{"highs.lp", "semi\n", "semi\n gen\n", "semi-continuous variables"},
		{"model.lp", "End", "Semi-Continuous\n a\nEnd", "semi-continuous variables"},
		{"model.lp", "End", "Generals\n a\nEnd", "integer variables"},
		{"model.lp", "End", "SOS\n s: S1:: a:1 b:2\nEnd", "the SOS section"},
		{"model.lp", "End", "General Constraints\n g: a = MAX ( b , f )\nEnd", "the General Constraints section"},
		{"model.lp", "Bounds", "Lazy Constraints\n a <= 1\nBounds", "the Lazy Constraints section"},
		{"model.lp", "low:", "low: b = 1 ->", "indicator constraints"},
		{"model.lp", "Minimize", "Minimize multi-objectives", "several objectives"},
		{"model.lp", "Minimize\n cost", "min", "lp_solve"},
		{"sedumi-v6.mat", "\x00\x01IM", "\x00\x02IM", "version 7.3, which is HDF5; load it in MATLAB or Octave, and write it again with save -v7"},
		{"sedumi-v6.mat", "\x00\x01IM", "", "not of version 5 to 7"},
		{"sedumi-v6.mat", "r\x00\x00\x00", "e\x00\x00\x00", `the field "K.e"`},
		{"blocks.dat-s", "(2, -1)", "(2001, -1)", "the order 2001 of a semidefinite block is above the limit"},
		{"blocks.dat-s", "(2, -1)", "(2, -10000001)", "above the limit of 10000000"},
		{"mixed.cbf", "7 3", "10000001 3", "above the limit of 10000000"},
		{"mixed.cbf", "PSDVAR\n1\n2", "PSDVAR\n1\n2001", "the order 2001"},
		{"planted.json", `"n": 2`, `"n": 10000001`, "above the limit of 10000000"},
	} {
		_, err := formats.Parse(c.name, strings.Replace(sample(t, c.name), c.old, c.replacement, 1), formats.Options{})
		if !errors.Is(err, conic.ErrUnsupported) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want unsupported: %s", c.name, err, c.want)
		}
	}
}

func TestExponentialAndPowerConesReadBack(t *testing.T) {
	model := read(t, "testdata/cones.cbf")
	if dump(t, rewritten(t, "p.json", model.Problem)) != dump(t, model.Problem) {
		t.Error("JSON does not read back exactly")
	}
	again := rewritten(t, "p.cbf", model.Problem)
	if got := optimum(t, &formats.Model{Problem: again}); !reflect.DeepEqual(again.K, model.Problem.K) || math.Abs(got-optimum(t, model)) > 1e-6 {
		t.Errorf("CBF reads back with the cones %v and the optimum %v", again.K, got)
	}
}

func TestCutArchivesAreNoticed(t *testing.T) {
	for _, name := range []string{"model.lp.xz", "model.mps.bz2"} {
		packed, dir := testkit.ReadFile(t, "testdata", name), t.TempDir()
		want := dump(t, read(t, "testdata/"+name).Problem)
		for cut := 0; cut < len(packed); cut += 4 {
			model, err := formats.Read(testkit.WriteFile(t, dir, name, packed[:cut]), formats.Options{})
			if err == nil && dump(t, model.Problem) != want {
				t.Errorf("%s, cut to %d bytes, reads as another problem", name, cut)
			}
		}
	}
}
