package plan

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/system/textio"
)

// An answer is a line of a CSV file of known optima.
type answer struct {
	name string // of the problem file, from the same folder as the patterns
	Known
}

// statusWords are the spellings of a known status. One that is not known is "".
var statusWords = map[string]conic.Status{
	"solved": conic.Solved, "optimal": conic.Solved, "infeasible": conic.Infeasible, "unbounded": conic.Unbounded,
	"unsupported": "", "unknown": "",
}

// readAnswers reads the columns file, status and objective, of which one of the last two
// may be absent. Other columns are left alone.
func readAnswers(dir, name string) ([]answer, error) {
	const maxBytes = 64 << 20
	text, err := textio.ReadFile(within(dir, name), maxBytes)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	if header, _, _ := strings.Cut(strings.TrimSpace(text), "\n"); !strings.Contains(header, ",") && strings.ContainsAny(header, ";\t") {
		reader.Comma = rune(header[strings.IndexAny(header, ";\t")])
	}
	var header []string
	var answers []answer
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return answers, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for i := range fields {
			fields[i] = strings.TrimSpace(fields[i])
		}
		switch {
		case strings.Join(fields, "") == "":
		case header == nil:
			header, err = readHeader(fields)
		default:
			var a answer
			if a, err = readAnswer(header, fields); !filepath.IsAbs(a.name) {
				a.name = path.Join(path.Dir(filepath.ToSlash(name)), a.name)
			}
			answers = append(answers, a)
		}
		if err != nil {
			line, _ := reader.FieldPos(0)
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
	}
}

func readHeader(fields []string) ([]string, error) {
	for i := range fields {
		fields[i] = strings.ToLower(fields[i])
	}
	if !slices.Contains(fields, "file") || !slices.Contains(fields, "status") && !slices.Contains(fields, "objective") {
		return nil, errors.New("the first line must name the columns, as in file,status,objective")
	}
	return fields, nil
}

func readAnswer(header, fields []string) (a answer, err error) {
	if len(fields) > len(header) && strings.Join(fields[len(header):], "") != "" {
		return a, errors.New("more fields than columns; write decimals with a point, and no thousands separators")
	}
	column := func(name string) string {
		if i := slices.Index(header, name); i >= 0 && i < len(fields) {
			return fields[i]
		}
		return ""
	}
	a.name, a.Objective = filepath.ToSlash(column("file")), math.NaN()
	if a.name == "" {
		return a, errors.New("the file's name is missing")
	}
	otherwise := "unknown"
	if text := column("objective"); text != "" {
		if a.Objective, err = strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64); err != nil {
			return a, fmt.Errorf("the objective %q is not a number; write decimals with a point, and no thousands separators", text)
		}
		otherwise, a.Precision = "solved", lastDigit(text)
	}
	word := cmp.Or(strings.ToLower(column("status")), otherwise)
	status, known := statusWords[word]
	if !known {
		return a, param.Unknown("status", word, []string{"solved", "infeasible", "unbounded", "unknown"})
	}
	a.Status = status
	return a, nil
}

// lastDigit returns one unit of a number's last digit: 0.1 for -2.53e+01.
func lastDigit(number string) float64 {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	if exponent == "" && decimals == "" {
		return 0 // a whole number is meant exactly
	}
	power, _ := strconv.Atoi(exponent) // zero if there is none
	return math.Pow10(power - len(decimals))
}

// attach gives each file the answer of its name or, failing that, the only one of its
// stem: afiro stands for AFIRO.mps.gz. It returns how many files have none.
func attach(answers []answer, files []file) (unknown int) {
	byName, byStem := map[string]*Known{}, map[string]*Known{}
	for i, a := range answers {
		byName[a.name] = &answers[i].Known
		if _, taken := byStem[stem(a.name)]; taken {
			byStem[stem(a.name)] = nil
		} else {
			byStem[stem(a.name)] = &answers[i].Known
		}
	}
	for i, f := range files {
		if known := cmp.Or(byName[f.name], byStem[stem(f.name)]); known != nil && known.Status != "" {
			files[i].known = known
		} else {
			unknown++
		}
	}
	return unknown
}

func stem(name string) string {
	name = strings.ToLower(path.Base(name))
	for _, extension := range strings.Fields(".gz .bz2 .xz .mps .qps .sif .lp .cbf .dat-s .sdpa .mat .json") {
		name = strings.TrimSuffix(name, extension)
	}
	return name
}
