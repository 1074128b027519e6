package source_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"ialbench/internal/run/source"
)

var module = map[string]string{
	"main.go": `package main
import "ialbench/harness"
func main() { harness.Main(harness.Method[Fixed]("fixed", "Title"), harness.Method[Tuned]("tuned", "")); knob = 3 }
var knob = 1
type Tuned struct{}
func (Tuned) Solve() int { return knob }
`,
	"method.go": `package main
import (
	_ "embed"
	"math/rand/v2"
	"lab/mine/steps"
)
type Fixed struct {
	Rho float64 ` + "`param:\"rho\" default:\"100\" doc:\"the penalty\"`" + `
}
type alias = Fixed
func (alias) extra() int { return 7 }
//go:embed weights.txt
var weights string
const ( first = iota; second )
func (m Fixed) Solve() float64 { return steps.Size(1e3, second) + rand.Float64() + helper(weights) }
func init() { steps.Prepare(5) }
`,
	"helper.go":      "package main\nimport \"other.org/lib\"\nfunc helper(string) float64 { if lib.X > 0 { return 1 }; return 2 }\n",
	"family.go":      "package main\ntype Lasso struct{}\nfunc (Lasso) Generate() int { return 11 }\n",
	"method_test.go": "package main\nfunc (Fixed) onlyInTests() int { return 13 }\n",
	"weights.txt":    "1 2 3",
	"steps/steps.go": "package steps\nfunc Size(a, b float64) float64 { return a / b }\nfunc Prepare(int) {}\nfunc Unused() int { return 17 }\n",
}

// nameAfter names a type once a text is replaced throughout the module and its build.
func nameAfter(t *testing.T, typeName, from, to string) string {
	t.Helper()
	edits, files := 0, fstest.MapFS{}
	edit := func(text string) string {
		edits += strings.Count(text, from)
		return strings.ReplaceAll(text, from, to)
	}
	for name, text := range module {
		files[edit(name)] = &fstest.MapFile{Data: []byte(edit(text))}
	}
	build := source.Build{Versions: map[string]string{edit("lab/mine"): "", "other.org/lib": edit("v1.2.3")}}
	p, err := source.Read([]*source.Tree{{Path: edit("lab/mine"), FS: files}}, ".", build)
	if err != nil || edits == 0 {
		t.Fatalf("%d edits of %q: %v", edits, from, err)
	}
	return p.CodeOf(typeName).Name
}

func TestANameFollowsTheCodeAndNothingElse(t *testing.T) {
	for _, c := range []struct {
		what, typeName, from, to string
		renames                  bool
	}{
		{"a comment", "Fixed", "func (m Fixed)", "// Solve solves.\nfunc /* here */ (m Fixed)", false},
		{"layout", "Fixed", "(1e3, second)", "(\n1E3,\nsecond,\n)", false},
		{"parentheses", "Fixed", "if lib.X > 0 {", "if (lib.X > 0) {\n", false},
		{"line ends", "Fixed", "\n", "\r\n", false},
		{"a doc tag", "Fixed", "the penalty", `a \"penalty\"`, false},
		{"a title", "Fixed", "Title", "Other", false},
		{"a test", "Fixed", "13", "14", false},
		{"the family", "Fixed", "11", "12", false},
		{"a function that it never calls", "Fixed", "17", "18", false},
		{"a file's name", "Fixed", "helper.go", "z.go", false},
		{"the module's name", "Fixed", "lab/mine", "elsewhere", false},
		{"a default", "Fixed", `"100"`, `"10"`, true},
		{"a number", "Fixed", "1e3", "1e4", true},
		{"a helper", "Fixed", "return 2", "return 3", true},
		{"another package", "Fixed", "a / b", "a * b", true},
		{"a constant's place", "Fixed", "first = iota;", "first = iota; between;", true},
		{"an import", "Fixed", "math/rand/v2", "math/rand", true},
		{"a library's version", "Fixed", "v1.2.3", "v1.2.4", true},
		{"an embedded file", "Fixed", "1 2 3", "1 2 4", true},
		{"init", "Fixed", "Prepare(5)", "Prepare(6)", true},
		{"a method of an alias", "Fixed", "return 7", "return 8", true},
		{"a variable that main sets", "Tuned", "knob = 3", "knob = 4", true},
		{"a type's argument", "Fixed[lab/mine.Lasso]", "11", "12", true},
		{"a type inside a function", "Local", "11", "12", true},
	} {
		if before, after := nameAfter(t, c.typeName, c.from, c.from), nameAfter(t, c.typeName, c.from, c.to); (before != after) != c.renames {
			t.Errorf("%s: the name goes from %s to %s", c.what, before, after)
		}
	}
}

// Stored records are found by these names.
func TestNamesArePinned(t *testing.T) {
	if got := nameAfter(t, "Fixed", "Title", "Title") + " " + nameAfter(t, "Tuned", "Title", "Title"); got != "292153c8d600 4d2069611e6c" {
		t.Errorf("the names are %s", got)
	}
}

func TestCodeThatCannotBeReadIsNotNamed(t *testing.T) {
	for cause, files := range map[string]fstest.MapFS{
		"cgo":                 {"a.go": {Data: []byte("package main\nimport \"C\"")}},
		"assembly":            {"a.go": {Data: []byte("package main")}, "a.s": {}},
		"not with the others": {"a.go": {Data: []byte("package main\nimport \"next/door\"")}},
		"does not exist":      {"a.go": {Data: []byte("package main\nimport \"mine/absent\"")}},
	} {
		_, err := source.Read([]*source.Tree{{Path: "mine", FS: files}}, ".", source.Build{Versions: map[string]string{"mine": "", "next": ""}})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestTheTypesThatAMethodAssertsAreFound(t *testing.T) {
	files := fstest.MapFS{"a.go": {Data: []byte(`package main
type A struct{}
func (A) Solve(p P) { if _, ok := p.G.(conic.Affine); ok { polish(p) } }
func polish(p P) { switch p.F.(type) { case *Loss, conic.Linear: } }
type B struct{}
func (B) Solve(p P) { _ = conic.Box{} }
`)}}
	p, err := source.Read([]*source.Tree{{Path: "mine", FS: files}}, ".", source.Build{Versions: map[string]string{"mine": ""}})
	if err != nil {
		t.Fatal(err)
	}
	if a, b := strings.Join(p.CodeOf("A").Asserted, " "), p.CodeOf("B").Asserted; a != "conic Affine Loss conic Linear" || b != nil {
		t.Errorf("A asserts %q, and B %q", a, b)
	}
}
