package spec

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"
)

// A layout knows what the TOML decoder does not tell: the line of each key, and how
// deep the text nests before it is parsed.
type layout struct {
	code    []string       // the lines, with strings and comments blanked
	lines   map[string]int // by path, such as "/methods#1/rho0"
	tooDeep int            // the first line past maxDepth, or 0
}

var (
	stringOrComment = regexp.MustCompile(`(?s)"""(?:\\.|.)*?"{3,5}|'''.*?'{3,5}|"(?:\\.|[^"\n])*"|'[^'\n]*'|#[^\n]*`)
	longDottedKey   = regexp.MustCompile(fmt.Sprintf(`(\.[\w\s"-]*){%d}`, maxDepth))

	bareList     = regexp.MustCompile(`^[^=\[{]+=[^\[\]{}]+,`)
	bareText     = regexp.MustCompile(`^[^=]+=[\s\[]*[\d.]*\s?[A-Za-z][\w\s,-]*\]?\s*$`)
	singleHeader = regexp.MustCompile(`^\s*\[+\s*(instances|methods)\s*\]`)
)

func outline(source string) *layout {
	blanked := stringOrComment.ReplaceAllStringFunc(source, func(s string) string {
		if s[0] == '#' {
			return ""
		}
		return `""` + strings.Repeat("\n", strings.Count(s, "\n"))
	})
	l := &layout{code: strings.Split(blanked, "\n"), lines: map[string]int{}}
	table, depth, counts := "", 0, map[string]int{}
	for i, line := range l.code {
		line = strings.TrimSpace(line)
		switch name, _, assigns := strings.Cut(line, "="); {
		case depth > 0:
		case strings.HasPrefix(line, "[["):
			name = strings.Trim(line, "[] \t")
			table = fmt.Sprintf("/%s#%d", name, counts[name])
			l.note("/"+name, i+1)
			l.note(table, i+1)
			counts[name]++
		case strings.HasPrefix(line, "["):
			table = "/" + strings.Trim(line, "[] \t")
			l.note(table, i+1)
		case assigns:
			name, _, _ = strings.Cut(name, ".")
			l.note(table+"/"+strings.TrimSpace(name), i+1)
		}
		deep := longDottedKey.MatchString(line)
		for _, c := range line {
			if c == '[' || c == '{' {
				depth++
			} else if (c == ']' || c == '}') && depth > 0 {
				depth--
			}
			deep = deep || depth > maxDepth
		}
		if deep {
			l.tooDeep = i + 1
			break
		}
	}
	return l
}

func (l *layout) note(path string, line int) {
	if l.lines[path] == 0 {
		l.lines[path] = line
	}
}

// find returns the line of a path, or otherwise if it has none of its own.
func (l *layout) find(path string, otherwise int) int {
	if line := l.lines[path]; line > 0 {
		return line
	}
	return otherwise
}

// explain names the habit behind a syntax error, where the line shows one.
func (l *layout) explain(err toml.ParseError) string {
	line := l.code[min(max(err.Position.Line, 1), len(l.code))-1]
	switch {
	case commaNumber.MatchString(line):
		return fmt.Sprintf("%s (%s)", decimalComma, err.Message)
	case strings.ContainsAny(line, "“”‘’"):
		return `curly quotes; write text between straight ones, as in "alg2"`
	case bareList.MatchString(line):
		return "a list needs brackets, as in [100, 500]"
	case bareText.MatchString(line):
		return fmt.Sprintf(`text and durations need quotes, as in "lp" or "10m" (%s)`, err.Message)
	case singleHeader.MatchString(line):
		return fmt.Sprintf("each entry is headed [[instances]] or [[methods]], with two brackets (%s)", err.Message)
	}
	return err.Message
}
