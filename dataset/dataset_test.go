package dataset_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"ialbench/dataset"
	"ialbench/internal/testkit"
)

func labelled(t *testing.T, text, column string) string {
	data, err := dataset.ReadLabelled(testkit.WriteFile(t, t.TempDir(), "data", text), column)
	if err != nil {
		return err.Error()
	}
	rows, columns := data.Features.Dims()
	dense := make([]float64, rows*columns)
	for e := range data.Features.All() {
		dense[e.Row*columns+e.Column] = e.Value
	}
	return fmt.Sprint(data.Labels, dense)
}

func TestEveryWayToSaveTheSameSamples(t *testing.T) {
	const plain, want = "a,b,label\n1.5,0,1\n0,-2,0\n3,4,1\n", "[1 -1 1] [1.5 0 0 -2 3 4]"
	var compressed bytes.Buffer
	writer := gzip.NewWriter(&compressed)
	fmt.Fprint(writer, plain)
	testkit.Check(t, writer.Close())
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, "\n", "\r\n"))
	testkit.Check(t, err)
	for _, text := range []string{
		plain, compressed.String(), wide,
		"+1 1:1.5\n-1 2:-2\n1 2:4 1:3\n",
		"# comment\n4 qid:7 0:1.5 # another\n\n2\t1:-2\n4 0:3 1:4",
		"1.5,0,yes\n0,-2,No\n3,4,YES\n",
		"1 1.5 0\n-1 0 -2\n1.0 3 4\n",
		"sep=;\nSamples, all of them;;\nGr\xf6\xdfe;b;Klasse\ncm;kg;\n1,5;0;M\n;;\n0;-2;B\n3;4;M\n",
		"a\tTarget\tb\t\n1.5\tTRUE\t0\t\n0\tFALSE\t-2\t\n3\tTRUE\t4\t\n",
		"id,diagnosis,a,b\n71,M,1.5,0\n72,B,0,-2\n73,M,3,4\n",
		"\"a\" \"b\" \"y\"\n\"1\" 1.5 0 1\n\"2\" 0 -2 0\n\"3\" 3 4 1\n",
		",0,1,2\n0,1.5,0,1\n1,0,-2,0\n2,3,4,1\n",
		"year,when,b,kind,Remarks\n1.5,2024-01-31,0,1,\n0,2024-02-29,-2,0,checked\n3,2024-03-31,4,1,\n",
		"3,2,malignant,benign\n1.5,0,1\n0,-2,0\n3,4,1\n",
	} {
		if got := labelled(t, text, ""); got != want {
			t.Errorf("%q: got %s", text, got)
		}
	}
	for _, column := range []string{"2", "Kind"} {
		if got := labelled(t, "a,kind,b\n1.5,1,0\n0,0,-2\n3,1,4\n", column); got != want {
			t.Errorf("column %s: got %s", column, got)
		}
	}
}

func TestAFaultNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"a,b,y\n1,2,1\n\n3,NA,0\n":          "data:4: column 2 (b): a value is missing (NA)",
		"1,oops,1\n3,4,0\n5,6,0\n":          `data:1: column 2: "oops" is not a finite number`,
		"1,2,1\n3,4,0\n5,1\n":               "data:3: this row has 2 cells",
		"1,a\n3,4,b\n5,1,a\n":               "data:2: this row has 3 cells",
		"1,2,a\n3,4,b\n5,6,a\n7,8,c\n":      `data:4: column 3: "c" is a third label`,
		"a,class\n1,1\n2,\n":                "data:3: column 2 (class): the label is missing",
		"a,b,y\n1,1e999,1\n2,3,0\n4,5,0":    "data:2: column 2 (b)",
		"0,2,1\n1,4,0\n":                    "either column 1 or column 3",
		"1,2,1\n3,4,1\n5,6,1\n":             `every label is "1"`,
		"a,class\n1,1\n2,no\n":              "both numbers or both words",
		"id,a,y\n7,2,1\n8,3,0\nTotal,5,1\n": `data:4: the row "Total" seems to sum up`,
		"a,b\n":                             "no row of numbers",
		"1 1:2\n0 1:2 1:3\n":                "data:2: feature 1 is given twice",
		"1 1:2\n0 1:nan\n":                  "data:2: feature 1: a value is missing",
		"1 1:2\n0 1:2 3\n":                  `data:2: "3" is not of the form`,
		"1 1:2\n1:2 2:3\n":                  "data:2: the label is missing",
		"1 1:2\n0 99999999999:1\n":          "data:2: the index 99999999999 is above the limit",
	} {
		if got := labelled(t, text, ""); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestTablesLoseTheirIndex(t *testing.T) {
	for text, names := range map[string]string{
		"0.01,0.02\n-0.5,1.5\n":                                "[]",
		"A;B\n1%;2%\n-50%;150%\n":                              "[A B]",
		"2024-01-31 16:00,0.01,0.02\n2024-02-29 16:00,-.5,1.5": "[]",
		"Date,7203,6758\n20240131,0.01,0.02\n20240229,-.5,1.5": "[7203 6758]",
		"Tag;A;B\n31.01.2024;0,01;0,02\n29.02.2024;-0,5;1,5":   "[A B]",
		"0,1\n0.01,0.02\n-0.5,1.5\n":                           "[0 1]",
	} {
		table, err := dataset.ReadTable(testkit.WriteFile(t, t.TempDir(), "data", text))
		if err != nil || fmt.Sprint(table.Names, table.Rows) != names+" [[0.01 0.02] [-0.5 1.5]]" {
			t.Errorf("%q: got %v, %v", text, table, err)
		}
	}
}

func TestAllocationGrowsWithTheFile(t *testing.T) {
	for _, pair := range []string{"1 1:0.25 2:1.5 3:-7\n0 1:0.5 2:2.5 3:8\n", "0.25,1.5,-7,yes\n0.5,2.5,8,no\n"} {
		allocated := func(pairs int) float64 {
			path := testkit.WriteFile(t, t.TempDir(), "data", strings.Repeat(pair, pairs))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := dataset.ReadLabelled(path, map[bool]string{true: "4"}[strings.Contains(pair, ",")])
			runtime.ReadMemStats(&after)
			testkit.Check(t, err)
			return float64(after.TotalAlloc - before.TotalAlloc)
		}
		if ratio := allocated(20000) / allocated(2000); ratio > 14 {
			t.Errorf("%q: ten times the file allocates %.1f times as much", pair, ratio)
		}
	}
}

func FuzzReaders(f *testing.F) {
	f.Add("a;b;y\n1,5;2;\"x\"\n3;4;z\n")
	f.Add("1 1:2 # c\n-1 qid:1 0:3\n")
	f.Fuzz(func(t *testing.T, text string) {
		path := testkit.WriteFile(t, t.TempDir(), "data", text)
		if data, err := dataset.ReadLabelled(path, ""); err == nil {
			if rows, columns := data.Features.Dims(); rows != len(data.Labels) || rows < 2 || columns < 1 {
				t.Errorf("%d labels for %d×%d features", len(data.Labels), rows, columns)
			}
		}
		if table, err := dataset.ReadTable(path); err == nil && len(table.Rows[0]) != len(table.Rows[len(table.Rows)-1]) {
			t.Error("the rows differ in length")
		}
	})
}
