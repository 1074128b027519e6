package plan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/delimited"
	"ialbench/internal/param"
	"ialbench/internal/system/textio"
)

// An answer is a line of a CSV file of known optima.
type answer struct {
	name  string // of the problem file, from the same folder as the patterns
	place string // the CSV file and the line
	Known
}

// statusWords are the spellings of a known status. One that is not known is "".
var statusWords = map[string]conic.Status{
	"solved": conic.Solved, "optimal": conic.Solved, "infeasible": conic.Infeasible, "unbounded": conic.Unbounded,
	"unsupported": "", "unknown": "",
}

// readAnswers reads the columns file, status and objective, of which one of the last two
// may be absent. Other columns, and titles above the header, are left alone.
func (b *builder) readAnswers(dir, name string) ([]answer, error) {
	const maxBytes = 64 << 20
	text, err := textio.ReadFile(within(dir, name), maxBytes)
	if err != nil {
		return nil, err
	}
	var header []string
	var answers []answer
	table := delimited.New(text)
	for row, err := range table.Rows() {
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if header == nil {
			header = asHeader(row.Fields)
			continue
		}
		a, err := readAnswer(table, header, row.Fields)
		if a.place = fmt.Sprintf("%s:%d", name, row.Line); err != nil {
			return nil, fmt.Errorf("%s: %w", a.place, err)
		}
		if !filepath.IsAbs(a.name) {
			a.name = path.Join(path.Dir(filepath.ToSlash(name)), a.name)
		}
		answers = append(answers, a)
	}
	if header == nil && strings.TrimSpace(text) != "" {
		return nil, fmt.Errorf("%s: no line names the columns, as in file,status,objective", name)
	}
	if answers == nil {
		b.Warnings = append(b.Warnings, name+" has no rows, so no answer is checked against it")
	}
	return answers, nil
}

// asHeader returns the names of the columns, or nil if the row does not give them.
func asHeader(fields []string) (names []string) {
	for _, field := range fields {
		names = append(names, strings.ToLower(field))
	}
	if !slices.Contains(names, "file") || !slices.Contains(names, "status") && !slices.Contains(names, "objective") {
		return nil
	}
	return names
}

func readAnswer(table *delimited.Table, header, fields []string) (a answer, err error) {
	if len(fields) > len(header) && strings.Join(fields[len(header):], "") != "" {
		return a, errors.New("more fields than columns; write decimals with a point, and no thousands separators")
	}
	column := func(name string) string {
		if i := slices.Index(header, name); i >= 0 && i < len(fields) && !delimited.IsMissing(fields[i]) {
			return fields[i]
		}
		return ""
	}
	a.name, a.Objective = filepath.ToSlash(column("file")), math.NaN()
	if a.name == "" {
		return a, errors.New("the file's name is missing")
	}
	objective, otherwise := column("objective"), "solved"
	if objective == "" {
		otherwise = "unknown"
	}
	word := cmp.Or(strings.ToLower(column("status")), otherwise)
	status, known := statusWords[word]
	if a.Status = status; !known {
		return a, param.Unknown("status", word, []string{"solved", "infeasible", "unbounded", "unknown"})
	}
	if a.Status == conic.Solved && objective != "" { // beside another status it may well be Inf
		if a.Objective, err = table.Number(objective); err != nil {
			return a, fmt.Errorf("the objective is not a number: %w", err)
		}
		a.Precision = lastDigit(table.Plain(objective))
	}
	return a, nil
}

// lastDigit returns one unit of a number's last digit: 0.1 for -2.53e+01. It is 0 for what a
// program writes for an exact round number, such as 12, 3.0, 0.5, and R's 1e+05 and 1.5e+07.
func lastDigit(number string) float64 {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	whole, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent) // zero if there is none
	digits := len(strings.TrimLeft(whole+decimals, "+-0"))
	if exponent == "" && (decimals == "" || decimals == "0") || digits == 1 || digits == 0 && exponent != "" || digits == 2 && power >= 5 {
		return 0
	}
	return math.Pow10(power - len(decimals))
}

// disagrees allows for the last digits. An objective that is not given disagrees with nothing.
func (k Known) disagrees(other Known) bool {
	return k.Status != other.Status || math.Abs(k.Objective-other.Objective) > k.Precision+other.Precision
}

// attach gives each file its answer, and warns of the files that are left without one.
func (b *builder) attach(answers []answer, files []file) {
	byStem := map[string][]answer{}
	for _, a := range answers {
		byStem[stem(a.name)] = append(byStem[stem(a.name)], a)
	}
	unknown := 0
	for i, f := range files {
		var err error
		if files[i].known, err = agreed(rowsFor(f.name, byStem[stem(f.name)])); err != nil {
			b.Warnings = append(b.Warnings, fmt.Sprintf("%v on %s, so neither is used", err, f.name))
		}
		if files[i].known == nil {
			unknown++
		}
	}
	if answers != nil && unknown > 0 {
		b.Warnings = append(b.Warnings, fmt.Sprintf("%d of %d files have no known answer", unknown, len(files)))
	}
}

// rowsFor chooses among the rows of a file's stem, where afiro stands for AFIRO.mps.gz. If the
// file is there by its own name, rows that name another file are not about it.
func rowsFor(name string, rows []answer) []answer {
	if !slices.ContainsFunc(rows, func(a answer) bool { return a.name == name }) {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), func(a answer) bool {
		return a.name != name && !strings.EqualFold(a.name, path.Join(path.Dir(name), stem(name)))
	})
}

// agreed returns the most precise of the answers, or nil if there is none or two disagree.
func agreed(rows []answer) (*Known, error) {
	var best *answer
	for i, a := range rows {
		switch {
		case a.Status == "":
		case best != nil && best.disagrees(a.Known):
			return nil, fmt.Errorf("%s and %s disagree", best.place, a.place)
		case best == nil || math.IsNaN(best.Objective) || !math.IsNaN(a.Objective) && a.Precision < best.Precision:
			best = &rows[i]
		}
	}
	if best == nil {
		return nil, nil
	}
	return &best.Known, nil
}

func stem(name string) string {
	name = strings.ToLower(path.Base(name))
	for _, extension := range strings.Fields(".gz .bz2 .xz .mps .qps .sif .lp .cbf .dat-s .sdpa .mat .json") {
		name = strings.TrimSuffix(name, extension)
	}
	return name
}
