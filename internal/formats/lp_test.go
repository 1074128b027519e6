package formats_test

import (
	"strings"
	"testing"

	"ialbench/internal/formats"
)

// Each optimum is worked out by hand, and differs from that of the likely misreading.
func TestFormsOfLPFiles(t *testing.T) {
	for _, c := range []struct {
		text    string
		want    float64
		warning string
	}{
		{"Max\n x\nst\n -1 >= - 5\n - x <= 2\n x <= 10\nEnd", 10, ""},
		{"Max\n x\nst\n 0 = 0\n 2 x <= 10\nEnd", 5, ""},
		{"Max\n x\nst\n a: 0 <= 5 b: x <= 10\n 0 <= +inf\nEnd", 10, ""},
		{"Max\n x\nst\n 0 <= 5 - x\n <= 2\nEnd", 5, ""},
		{"Max\n x\nst\n 0 <= 5\n <= 7\n x <= 3\nEnd", 3, ""},
		{"Max\n .5 .x + .5y\nst\n .x + y <= 4\nEnd", 2, ""},
		{"Min\n [ 2 x ^ 2.000 ] / 2.00 - 2 x\nst\n x <= 4\nSOS\nLazy Constraints\nEnd", -1, ""},
		{"Max\n x - y\nst\n x <= 4\n y >= -2\nBounds\nx <= 1\n x Free\ny <= 1\n y Free\nEnd", 3, "keeps that bound"},
		{"Max\n x + x\nst\n x <= 4\nEnd", 8, `line 2: "x" stands twice in one row`},
		{"Max\n x-y+z\nst\n x+y+z<=4\n x-1<=2\nEnd", 4, ""},
		{"Max\n 2 ship-1\nst\n ship <= 4\nEnd", 7, `the hyphen in "ship-1"`},
		{"Maximize\nOBJ: bin + end + x\nSubject To\nc: bin + end <= 3\nd: x <= 4\nGenerals\nbin\nend\nx\nEnd", 7, ""},
		{"Maximize\nOBJ: gen + x\nSubject To\nc: gen + x <= 9\nBinaries\ngen\nx\nEnd", 2, ""},
		{"max\n obj: gen + bin + x\nst\n c: gen + bin <= 3\n d: x <= 4\nbin\n x\ngen\n gen\n bin\nend", 4, ""},
		{"Max\n x\nst\n x <= 9\nBinaries\n x\nBounds\n x <= 5\nEnd", 1, ""},
	} {
		model, err := formats.Parse("p.lp", c.text, formats.Options{Integers: "relax"})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		checkOptimum(t, c.text, model, c.want, c.warning)
	}
	unclear := "max\nobj: bin + x\nst\nc: bin + x <= 3\ngen\nbin\nx\nend"
	if _, err := formats.Parse("p.lp", unclear, formats.Options{Integers: "relax"}); err == nil || !strings.Contains(err.Error(), "keyword or the variable") {
		t.Errorf("got %v", err)
	}
}
