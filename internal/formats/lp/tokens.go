package lp

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"ialbench/internal/formats/scan"
)

type tokenKind int

const (
	endOfText tokenKind = iota // of the text
	nameToken
	numberToken
	comparisonToken // its text is <, > or =
	symbolToken
)

type token struct {
	kind tokenKind
	text string
	// tail is the sign and the word that follow a name without a blank, as the -1 of ship-1.
	tail string
	line int
	// indent is the number of blanks before the first token of a line, and −1 for the others.
	indent int
}

func (t token) startsLine() bool { return t.indent >= 0 || t.kind == endOfText }

func (t token) hasHyphen() bool { return strings.HasPrefix(t.tail, "-") }

// is compares a token with a symbol or a word, in any letter case.
func (t token) is(text string) bool { return strings.EqualFold(t.text, text) }

// A lexer splits the text of an LP file into tokens, as they are asked for.
type lexer struct {
	lines *scan.Scanner
	rest  string // of the current line
	ahead []token
	// lastHyphen is the latest name that has a hyphen straight after it.
	lastHyphen token
}

// peek returns the token k places ahead.
func (l *lexer) peek(k int) token {
	for len(l.ahead) <= k {
		l.ahead = append(l.ahead, l.scan())
	}
	return l.ahead[k]
}

func (l *lexer) take() token {
	t := l.peek(0)
	l.ahead = l.ahead[:copy(l.ahead, l.ahead[1:])]
	return t
}

// accept takes the next token if it is the given symbol or word.
func (l *lexer) accept(text string) bool {
	found := l.peek(0).is(text)
	if found {
		l.take()
	}
	return found
}

func (l *lexer) scan() token {
	t := token{indent: -1}
	if l.rest = strings.TrimLeftFunc(l.rest, unicode.IsSpace); l.rest == "" {
		line, ok := l.lines.Next()
		if !ok {
			return token{kind: endOfText, line: l.lines.Line}
		}
		line, _, _ = strings.Cut(line, `\`)
		l.rest = strings.TrimLeftFunc(line, unicode.IsSpace)
		t.indent = len(line) - len(l.rest)
	}
	var length int
	t.kind, length = prefix(l.rest)
	t.text, t.line, l.rest = l.rest[:length], l.lines.Line, l.rest[length:]
	if t.kind == nameToken && len(l.rest) > 1 && (l.rest[0] == '-' || l.rest[0] == '+') && nameLength(l.rest[1:]) > 0 {
		if t.tail = l.rest[:1+nameLength(l.rest[1:])]; t.hasHyphen() {
			l.lastHyphen = t
		}
	}
	if t.kind == comparisonToken && length == 2 {
		t.text = strings.Trim(t.text, "=")
		if t.text == "" {
			t.text = "="
		}
	}
	return t
}

// prefix returns the kind and the length of the token with which a text starts.
func prefix(text string) (tokenKind, int) {
	first, size := utf8.DecodeRuneInString(text)
	switch two := text[:min(2, len(text))]; {
	case two == "->", two == "::":
		return symbolToken, 2
	case two == "<=", two == ">=", two == "=<", two == "=>", two == "==":
		return comparisonToken, 2
	case strings.ContainsRune("<>=", first):
		return comparisonToken, 1
	case strings.ContainsRune(digits, first), first == '.' && strings.ContainsAny(two, digits):
		return numberToken, numberLength(text)
	case first != '/' && inName(first):
		return nameToken, nameLength(text)
	}
	return symbolToken, size
}

const digits = "0123456789"

// numberLength takes in commas, so that a decimal comma is reported as one.
func numberLength(text string) int {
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

func inName(c rune) bool {
	return unicode.IsLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c) || strings.ContainsRune("!\"#$%&()/,.;?@_`'{}|~", c)
}

// nameLength allows subscripts, as in x[a-1], which HiGHS and Gurobi pass through.
func nameLength(text string) int {
	depth := 0
	for i, c := range text {
		switch {
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
		case unicode.IsSpace(c), depth == 0 && !inName(c):
			return i
		}
	}
	return len(text)
}

// FirstToken returns the name, number or symbol with which a line starts.
func FirstToken(line string) string {
	if line == "" {
		return ""
	}
	_, length := prefix(line)
	return line[:length]
}
