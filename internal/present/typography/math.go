package typography

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A formula is mathematics that has been parsed. Every format is written from it, so
// no command reaches LaTeX that is not on the list.
type formula []atom

// An atom is a character, a command or a group, with its scripts.
type atom struct {
	char      rune
	command   string
	arguments []formula // of a group, its one content
	sub, sup  formula
}

// A part is a stretch of text or a formula.
type part struct {
	text    string
	formula formula
}

// Literal protects a text, such as a file's name, from being read as mathematics.
func Literal(text string) string { return strings.ReplaceAll(text, "$", `\$`) }

// Check says why something between dollar signs in a text would be shown as typed.
func Check(text string) error {
	_, err := scan(text)
	return err
}

func parts(text string) []part {
	all, _ := scan(text) // what is no formula stays text
	return all
}

// scan finds the formulas. As in Pandoc, one neither starts nor ends with a space, so
// "$5 or $6" is text.
func scan(text string) (all []part, fault error) {
	var words strings.Builder
	for text != "" {
		if rest, escaped := strings.CutPrefix(text, `\$`); escaped {
			words.WriteByte('$')
			text = rest
			continue
		}
		length := 1
		if text[0] == '$' {
			if source, rest, closed := strings.Cut(text[1:], "$"); closed && source != "" && source == strings.TrimSpace(source) {
				f, err := (&parser{rest: source}).formula(false)
				if err == nil {
					all, text = append(all, part{text: words.String()}, part{formula: f}), rest
					words.Reset()
					continue
				}
				if length = len(source) + 2; fault == nil {
					fault = fmt.Errorf("in $%.60s$, %w", source, err)
				}
			}
		}
		words.WriteString(strings.ReplaceAll(text[:length], `\$`, "$"))
		text = text[length:]
	}
	return append(all, part{text: words.String()}), fault
}

type parser struct {
	rest  string
	depth int
}

func (p *parser) next() rune {
	c, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return c
}

// formula reads to the end, or to the brace that closes a group.
func (p *parser) formula(group bool) (formula, error) {
	f := formula{}
	for {
		switch p.rest = strings.TrimLeft(p.rest, " "); {
		case p.rest == "" && group:
			return nil, errors.New("a brace is not closed")
		case p.rest == "", group && p.rest[0] == '}':
			p.next()
			return f, nil
		case p.rest[0] == '_' || p.rest[0] == '^':
			if len(f) == 0 {
				f = append(f, atom{arguments: []formula{{}}})
			}
			if err := p.script(&f[len(f)-1]); err != nil {
				return nil, err
			}
		default:
			a, err := p.atom()
			if err != nil {
				return nil, err
			}
			f = append(f, a)
		}
	}
}

func (p *parser) script(base *atom) (err error) {
	script := &base.sub
	if p.next() == '^' {
		script = &base.sup
	}
	if *script != nil {
		return errors.New("a symbol has two subscripts or two superscripts")
	}
	*script, err = p.argument()
	return err
}

func (p *parser) argument() (formula, error) {
	if p.rest = strings.TrimLeft(p.rest, " "); p.rest == "" {
		return nil, errors.New("an argument is missing")
	}
	a, err := p.atom()
	if err == nil && a.char == 0 && a.command == "" {
		return a.arguments[0], nil
	}
	return formula{a}, err
}

func (p *parser) atom() (atom, error) {
	const deepest = 12
	if p.depth++; p.depth > deepest {
		return atom{}, errors.New("the nesting is too deep")
	}
	defer func() { p.depth-- }()
	switch c := p.next(); {
	case c == '{':
		content, err := p.formula(true)
		return atom{arguments: []formula{content}}, err
	case c == '\\':
		return p.command()
	case c == '\'':
		return atom{arguments: []formula{{{arguments: []formula{{}}, sup: formula{{command: "prime"}}}}}}, nil
	case isLetter(c) || c >= '0' && c <= '9' || strings.ContainsRune("+-=()[]/.,;:!*", c) || latexMath[c] != "":
		return atom{char: c}, nil
	default:
		return atom{}, fmt.Errorf("%q cannot stand here", c)
	}
}

func isLetter(c rune) bool { return c < unicode.MaxASCII && unicode.IsLetter(c) }

func (p *parser) command() (atom, error) {
	name := p.rest[:len(p.rest)-len(strings.TrimLeftFunc(p.rest, isLetter))]
	if p.rest = p.rest[len(name):]; name == "" && p.rest != "" {
		name = string(p.next())
	}
	a := atom{command: name}
	if _, known := symbols[name]; !known && withArguments[name] == 0 {
		return a, fmt.Errorf(`\%s is not among the commands that docs/figures.md lists`, name)
	}
	if name == "text" {
		words, rest, closed := strings.Cut(p.rest, "}")
		if words, opened := strings.CutPrefix(words, "{"); opened && closed {
			a.arguments, p.rest = []formula{{}}, rest
			for _, c := range words {
				a.arguments[0] = append(a.arguments[0], atom{char: c})
			}
			return a, nil
		}
		return a, errors.New(`\text needs its words in braces`)
	}
	for range withArguments[name] {
		argument, err := p.argument()
		if err != nil {
			return a, err
		}
		a.arguments = append(a.arguments, argument)
	}
	return a, nil
}
