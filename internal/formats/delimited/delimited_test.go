package delimited_test

import (
	"fmt"
	"strings"
	"testing"

	"ialbench/internal/formats/delimited"
)

// show writes each row after its line, with numbers respelled and faults in brackets.
func show(text string) string {
	table := delimited.New(text)
	var rows []string
	for row, err := range table.Rows() {
		if err != nil {
			return err.Error()
		}
		for i, field := range row.Fields {
			if value, err := table.Number(field); err == nil {
				row.Fields[i] = fmt.Sprint(value)
			} else if strings.Contains(err.Error(), "thousands") {
				row.Fields[i] = "[ambiguous]"
			}
		}
		rows = append(rows, fmt.Sprint(row.Line, ":", strings.Join(row.Fields, "|")))
	}
	return strings.Join(rows, " ")
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1.5, -2\n":                         "1:a|b 2:1.5|-2",
		"a;b\n1,5;−2e1":                          "1:a|b 2:1.5|-20",
		"1,5;2,5\n1,250;3\n":                     "1:1.5|2.5 2:1.25|3",
		"a b\tc\n\t50%\n":                        "1:a b|c 2:|0.5",
		"  1   2\t3 # why\n4 5 6  \n7 8 9":       "1:1|2|3 2:4|5|6 3:7|8|9",
		"a|b\n1|2\n":                             "1:a|b 2:1|2",
		"sep=;\na,b;c\n":                         "2:a,b|c",
		"My table,,\n\n# note\na,b,c\n,,\n1,2,3": "4:a|b|c 6:1|2|3",
		"My table\na,b\nlast\n1,2":               "2:a|b 3:last 4:1|2",
		"\"a,\"\"b\"\"\n\",c\n\"1,5\",2\n":       "1:a,\"b\"|c 3:1.5|2",
		"a,b\n#N/A,2 # why\n":                    "1:a|b 2:#N/A|2",
		"file\na.mps\n":                          "1:file 2:a.mps",
		"a\tb\n1,234\t2\n":                       "1:a|b 2:[ambiguous]|2",
		"a;b\n1.234;2,5\n":                       "1:a|b 2:[ambiguous]|2.5",
		"a;b\n1,234;2.5\n":                       "1:a|b 2:[ambiguous]|2.5",
		"a,b\n0x10,inf\n":                        "1:a|b 2:0x10|inf",
		"a,b\n1,\"2\n3,4\n":                      "line 2: a quote is opened and not closed",
		"":                                       "",
	} {
		if got := show(text); got != want {
			t.Errorf("%q is read as %q, want %q", text, got, want)
		}
	}
}
