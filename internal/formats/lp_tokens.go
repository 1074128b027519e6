package formats

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type lpKind int

const (
	lpEnd lpKind = iota // of the text
	lpName
	lpNumber
	lpComparison // its text is <, > or =
	lpSymbol
)

type lpToken struct {
	kind lpKind
	text string
	line int
	// indent is the number of blanks before the first token of a line, and −1 for the others.
	indent int
}

func (t lpToken) startsLine() bool { return t.indent >= 0 || t.kind == lpEnd }

// is compares a token with a symbol or a word, in any letter case.
func (t lpToken) is(text string) bool { return strings.EqualFold(t.text, text) }

// An lpLexer splits the text of an LP file into tokens, as they are asked for.
type lpLexer struct {
	lines *scanner
	rest  string // of the current line
	ahead []lpToken
}

// peek returns the token k places ahead.
func (l *lpLexer) peek(k int) lpToken {
	for len(l.ahead) <= k {
		l.ahead = append(l.ahead, l.scan())
	}
	return l.ahead[k]
}

func (l *lpLexer) take() lpToken {
	t := l.peek(0)
	l.ahead = l.ahead[:copy(l.ahead, l.ahead[1:])]
	return t
}

// accept takes the next token if it is the given symbol or word.
func (l *lpLexer) accept(text string) bool {
	found := l.peek(0).is(text)
	if found {
		l.take()
	}
	return found
}

func (l *lpLexer) scan() lpToken {
	t := lpToken{indent: -1}
	if l.rest = strings.TrimLeftFunc(l.rest, unicode.IsSpace); l.rest == "" {
		line, ok := l.lines.next()
		if !ok {
			return lpToken{kind: lpEnd, line: l.lines.line}
		}
		line, _, _ = strings.Cut(line, `\`)
		l.rest = strings.TrimLeftFunc(line, unicode.IsSpace)
		t.indent = len(line) - len(l.rest)
	}
	var length int
	t.kind, length = lpPrefix(l.rest)
	t.text, t.line, l.rest = l.rest[:length], l.lines.line, l.rest[length:]
	if t.kind == lpComparison && length == 2 {
		t.text = strings.Trim(t.text, "=")
		if t.text == "" {
			t.text = "="
		}
	}
	return t
}

// lpPrefix returns the kind and the length of the token with which a text starts.
func lpPrefix(text string) (lpKind, int) {
	first, size := utf8.DecodeRuneInString(text)
	switch two := text[:min(2, len(text))]; {
	case two == "->", two == "::":
		return lpSymbol, 2
	case two == "<=", two == ">=", two == "=<", two == "=>", two == "==":
		return lpComparison, 2
	case strings.ContainsRune("<>=", first):
		return lpComparison, 1
	case strings.ContainsRune(digits+".", first):
		return lpNumber, lpNumberLength(text)
	case first != '/' && inLPName(first):
		return lpName, lpNameLength(text)
	}
	return lpSymbol, size
}

const digits = "0123456789"

// lpNumberLength takes in commas, so that a decimal comma is reported as one.
func lpNumberLength(text string) int {
	rest := strings.TrimLeft(text, digits+".,")
	if len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		exponent := rest[1:]
		if exponent[0] == '+' || exponent[0] == '-' {
			exponent = exponent[1:]
		}
		if after := strings.TrimLeft(exponent, digits); len(after) < len(exponent) {
			rest = after
		}
	}
	return len(text) - len(rest)
}

func inLPName(c rune) bool {
	return unicode.IsLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c) || strings.ContainsRune("!\"#$%&()/,.;?@_`'{}|~", c)
}

// lpNameLength allows subscripts, as in x[a-1], which HiGHS and Gurobi pass through.
func lpNameLength(text string) int {
	depth := 0
	for i, c := range text {
		switch {
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
		case unicode.IsSpace(c), depth == 0 && !inLPName(c):
			return i
		}
	}
	return len(text)
}
