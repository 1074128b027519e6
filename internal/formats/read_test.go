package formats_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/formats"
	"ialbench/internal/system/textio"
	"ialbench/internal/testkit"
)

func read(t *testing.T, path string) *formats.Model {
	t.Helper()
	model, err := formats.Read(path, formats.Options{})
	testkit.Check(t, err)
	return model
}

func sample(t testing.TB, name string) string {
	text, err := formats.ReadText(filepath.Join("testdata", name))
	testkit.Check(t, err)
	return text
}

func dump(t *testing.T, p *conic.Problem) string {
	var out bytes.Buffer
	testkit.Check(t, formats.Write(&out, "p.json", p))
	return out.String()
}

var accurate = conic.Settings{Epsilon: 1e-8, MaxIterations: 1e6}

// The answers are worked out by hand from the files.
func TestSolutionsInTheFilesOwnTerms(t *testing.T) {
	for name, want := range map[string]struct {
		objective float64
		x, lambda []float64
	}{
		"objsense-own-line.mps":    {24, []float64{3, 3}, []float64{-1, -2}},
		"objsense-same-line.mps":   {24, []float64{3, 3}, []float64{-1, -2}},
		"rhs-without-set-name.mps": {24, []float64{3, 3}, []float64{-1, -2}},
		"max-with-constant.mps":    {34, []float64{3, 3}, []float64{-1, -2}},
		"second-free-row.mps":      {5, []float64{2.5}, []float64{-0.5}},
		"ranges.mps":               {-7, []float64{7, 12, 3, 5}, []float64{-1, 1, -1, 1}},
		"negative-upper-bound.mps": {-9, []float64{-9}, []float64{-1}},
		"fixed.qps":                {1.75, []float64{1.5, 0.5}, []float64{-2.5}},
		"disc.mps":                 {31, []float64{3, 4, 1, 1}, []float64{-0.5, 1}},
		"disc.lp":                  {31, []float64{3, 4, 1, 1}, []float64{-0.5, 1}},
		"highs.lp":                 {7, []float64{3, -1}, []float64{-2, 0, 0}},
		"pulp.lp":                  {13, []float64{-3, -1, 2, 4, 4}, []float64{1, -1}},
		"sedumi-v6.mat":            {7, []float64{-2, 0, 5, 3, 4, 2, 1, 2, 1, 1, 1, 1}, []float64{-1, -0.6, -0.8, 2, -2, -2}},
		"sedumi-v7.mat":            {7, []float64{-2, 0, 5, 3, 4, 2, 1, 2, 1, 1, 1, 1}, []float64{-1, -0.6, -0.8, 2, -2, -2}},
		"blocks.dat-s":             {5, []float64{1, 1}, []float64{-1, 1, -1, -3}},
		"mixed.cbf":                {-1, []float64{5, 3, 4, 2, 1, 2, 2, 1, 1, 1}, []float64{0.6, 0.8, -2, 2, 2, 0, 0.5, -0.5, 0.5}},
	} {
		model := read(t, filepath.Join("testdata", name))
		result, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, model.Problem, accurate, conic.Solved)
		got := slices.Concat([]float64{model.Objective(verdict.Residuals.Objective)}, model.Variables(result.X), model.Multipliers(result.Lambda))
		if !floats.EqualApprox(got, slices.Concat([]float64{want.objective}, want.x, want.lambda), 1e-4) {
			t.Errorf("%s: got %.4f, want %v", name, got, want)
		}
	}
	testkit.Solve(t, algorithms.Algorithm2Fast{}, read(t, "testdata/infeasible.mps").Problem, accurate, conic.Infeasible)
	testkit.Solve(t, algorithms.Algorithm2Fast{}, read(t, "testdata/huge-bound-is-infinite.mps").Problem, accurate, conic.Unbounded)
}

func gzipped(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write([]byte(text))
	testkit.Check(t, errors.Join(err, w.Close()))
	return out.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, name := range []string{"ranges.mps", "mixed.cbf", "blocks.dat-s"} {
		clean := sample(t, name)
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
		testkit.Check(t, err)
		comment := map[bool]string{true: "#", false: "*"}[name == "mixed.cbf"]
		for form, text := range map[string]string{
			"BOM": "\ufeff" + clean, "UTF-16": utf16, "gzip": gzipped(t, clean), "Windows-1252": comment + " caf\xe9\n" + clean,
			"CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
			"tabs": strings.ReplaceAll(clean, " ", "\t"), "lower case": strings.ToLower(clean), "Fortran": strings.ReplaceAll(clean, " -1", " -0.1D+01"),
		} {
			if form == "Fortran" && name == "blocks.dat-s" {
				text = strings.ReplaceAll(clean, "4.0", "0.4D+01")
			}
			if got := read(t, testkit.WriteFile(t, t.TempDir(), name, text)); dump(t, got.Problem) != dump(t, read(t, "testdata/"+name).Problem) {
				t.Errorf("%s with %s reads as another problem", name, form)
			}
		}
	}
}

func TestOtherWritersForms(t *testing.T) {
	clean, want := sample(t, "objsense-own-line.mps"), dump(t, read(t, "testdata/objsense-own-line.mps").Problem)
	bare := strings.Replace(clean, "OBJSENSE\n    MAX\n", "", 1)
	for _, text := range []string{
		"*SENSE:Maximize\n" + bare, strings.Replace(clean, "ENDATA", " other wood 1\n hours 1\nENDATA", 1),
		strings.Replace(clean, "ENDATA", "SOS\nINDICATORS\nENDATA", 1),
		"OBJSENSE\n MAX\n" + bare, strings.ReplaceAll(clean, "desk", "*desk"),
		strings.Replace(clean, "ENDATA", "BOUNDS\n UP b desk -1\n PL b desk\nENDATA", 1),
		strings.Replace(clean, "ENDATA", " other wood 1\nENDATA", 1),
	} {
		model, err := formats.Parse("p.mps", text, formats.Options{})
		if err != nil || dump(t, model.Problem) != want {
			t.Errorf("misread (%v):\n%s", err, text)
		}
	}
}

func TestRefusalsNameTheLineAndTheCause(t *testing.T) {
	for _, c := range []struct{ name, old, replacement, want string }{
		{"ranges.mps", "up 1\n", "top 1\n", `line 10: the row "top" has not been declared`},
		{"ranges.mps", "cap 8", "cap 8,5", "line 15: \"8,5\" has a comma"},
		{"ranges.mps", "cap 1\n", "cap NaN\n", "line 11: \"NaN\" is not a number"},
		{"ranges.mps", "RHS\n rhs", "RHS\n", "line 15: the first lines of RHS have no set name"},
		{"ranges.mps", " d cost", " a cost", "line 12: the entries of column"},
		{"ranges.mps", " d cost", " m 'MARKER' 'INTORG'\n d cost", "line 12: unsupported: integer variables"},
		{"ranges.mps", "ENDATA", "BOUNDS\n BV b a\nENDATA", "unsupported: integer variables"},
		{"ranges.mps", "ENDATA", "SOS\n S1 SOS s 1\nENDATA", "unsupported: the SOS section"},
		{"ranges.mps", "ENDATA", "QUADOBJ\n a b 1\nENDATA", "unsupported: a nonconvex problem"},
		{"ranges.mps", "ENDATA", "QMATRIX\n a b 1\nENDATA", "QMATRIX is not symmetric"},
		{"mixed.cbf", "QR 3", "SVECPSD 3", `line 15: unsupported: the cone "SVECPSD"`},
		{"mixed.cbf", "7 3", "7000000000 3", "line 13: unsupported: the size, 7000000000, is above the limit"},
		{"mixed.cbf", "5 0 7", "6 0 7", "the constraint is 6, outside 0 to 5"},
		{"mixed.cbf", "5 0 7", "3 5 1", "given twice"},
		{"mixed.cbf", "OBJBCOORD", "INT\n1\n0\nOBJBCOORD", "unsupported: integer variables"},
		{"cones.cbf", "@1:POW 3", "@2:POW 3", "line 21: the entry of POWCONES is 2, outside 0 to 1"},
		{"cones.cbf", "2\n6\n", "2\n-6\n", "line 15: the parameter -6 of a power cone is not positive"},
		{"cones.cbf", "EXP 3", "EXP 4", "line 20: the size of the cone is 4"},
		{"disc.mps", " v u -0.5\n", "", `the QCMATRIX of "ellipse" is not symmetric`},
		{"disc.mps", "QCMATRIX ellipse", "QCMATRIX disc", "line 18: a second QCMATRIX section"},
		{"model.lp", "<= 8", "<= 8,5", `line 4: "8,5" has a comma`},
		{"model.lp", "<= 8", "<= 8 + f", `line 4: found "+", but expected the line end`},
		{"model.lp", "<= 8", "<= f", `line 4: found "f", but expected a number`},
		{"model.lp", "-3 a", "-3 1a", "line 2: unsupported: a name that starts with a digit"},
		{"model.lp", "low:", "low-1:", `the hyphen in "low-1" is a minus sign`},
		{"model.lp", "a <= 6", "a-1 <= 6", `the hyphen in "a-1" is a minus sign`},
		{"model.lp", "+ f", "+ [ f ^ 2 ] / 2.5", "expected the / 2"},
		{"model.lp", "a + b", "a b", `line 4: found "b", but expected a sign`},
		{"model.lp", "-3 a", "−3 a", `line 2: found "−"`},
		{"model.lp", "+ f", "+ [ f ^ 2 ]", "expected the / 2"},
		{"model.lp", "a <= 6", "1 <= a >= 6", "line 7: a range needs <= on both sides"},
		{"model.lp", "a <= 6", "a >= inf", `column "a" is given no finite value`},
		{"model.lp", "End", "End\n b <= 1", "line 10: text after End"},
		{"model.lp", "End", "Binaries\n a\nEnd", "unsupported: integer variables"},
		{"blocks.dat-s", "(2, -1)", "(2000000, -1)", "line 4: unsupported: the order 2000000 of a semidefinite block is above the limit of 2000"},
		{"blocks.dat-s", "0 2 1 1 1.0", "0 1 2 1 1.0", "line 7: this entry is given twice"},
		{"blocks.dat-s", "2 2 1 1 1.0", "2 2 1 1 1.0\n*INTEGER\n*1", "unsupported: integer variables"},
	} {
		text := strings.Replace(sample(t, c.name), c.old, c.replacement, 1)
		if _, err := formats.Parse(c.name, text, formats.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
		if _, err := formats.Parse(c.name, text, formats.Options{Integers: "relax"}); strings.Contains(c.want, "integer") && err != nil {
			t.Errorf("the relaxation is refused: %v", err)
		}
	}
}

// CBF and SDPA have no end mark. A cut that leaves a well-formed file draws a warning,
// or for SDPA cannot be seen if it falls between the lines of the last matrix.
func TestEveryTruncationIsNoticed(t *testing.T) {
	for name, unseen := range map[string]int{"ranges.mps": 0, "fixed.qps": 0, "mixed.cbf": 0, "model.lp": 0, "highs.lp": 0, "planted.json": 0, "sedumi-v6.mat": 0, "blocks.dat-s": 1} {
		text, silent := sample(t, name), 0
		for cut := range len(text) - 1 {
			if model, err := formats.Parse(name, text[:cut], formats.Options{}); err == nil && model.Warnings == nil {
				silent++
			}
		}
		if silent != unseen {
			t.Errorf("%s: %d truncations pass silently, want %d", name, silent, unseen)
		}
		packed := gzipped(t, text)
		if _, err := formats.Read(testkit.WriteFile(t, t.TempDir(), name, packed[:len(packed)-3]), formats.Options{}); err == nil {
			t.Errorf("%s: a truncated gzip file is read", name)
		}
	}
}

func TestDecompressionIsBounded(t *testing.T) {
	path := testkit.WriteFile(t, t.TempDir(), "bomb.gz", gzipped(t, strings.Repeat(" ", 3<<20)))
	if _, err := textio.ReadFile(path, 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("got %v", err)
	}
}

func rewritten(t *testing.T, name string, p *conic.Problem) *conic.Problem {
	var out bytes.Buffer
	testkit.Check(t, formats.Write(&out, name, p))
	return read(t, testkit.WriteFile(t, t.TempDir(), name, out.String())).Problem
}

func TestWrittenFilesReadBack(t *testing.T) {
	for _, family := range []generators.Family{generators.LP{Scale: "rows"}, generators.QP{}} {
		if p := testkit.Generate(t, family, 1).Problem; dump(t, rewritten(t, "p.mps.gz", p)) != dump(t, p) {
			t.Errorf("%T does not read back exactly", family)
		}
	}
	for _, family := range []generators.Family{generators.SOCP{N: 10, Cones: 4}, generators.SDP{N: 6, Order: 4}} {
		planted := testkit.Generate(t, family, 1)
		_, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, rewritten(t, "p.cbf", planted.Problem), accurate, conic.Solved)
		if want := planted.Problem.F.Value(planted.X); math.Abs(verdict.Residuals.Objective-want) > 1e-6 {
			t.Errorf("%T: the file's optimum is %v, want %v", family, verdict.Residuals.Objective, want)
		}
	}
}
