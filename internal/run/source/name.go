package source

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

type parsedFile struct {
	File
	text []byte
	// imports has the meaning of each package by its name, and context is whatever else
	// bears on all of the file's declarations.
	imports map[string]string
	context string
}

// A declaration is a top-level one, without its comments and its layout.
type declaration struct {
	// names are those that bring it into use. A method has that of its type.
	names    []string
	mentions map[string]bool
	asserted []string
	text     string
	// always marks what runs when the program starts.
	always, variable bool
}

func (p *Program) declare(f parsedFile, syntax *ast.File) error {
	for _, top := range syntax.Decls {
		switch top := top.(type) {
		case *ast.FuncDecl:
			d := p.add(f, top, top.Name)
			if d.always = top.Name.Name == "init"; top.Recv != nil {
				d.names = identifiers(top.Recv.List[0].Type)
			}
		case *ast.GenDecl:
			if err := p.declareGroup(f, top); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Program) declareGroup(f parsedFile, group *ast.GenDecl) error {
	var constants []*ast.Ident
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			if d := p.add(f, spec, spec.Name); spec.Assign.IsValid() { // methods may be declared on the alias
				d.names = identifiers(spec)
			}
		case *ast.ValueSpec:
			if group.Tok == token.CONST {
				constants = append(constants, spec.Names...)
				continue
			}
			d := p.add(f, spec, spec.Names...)
			d.variable, d.text = true, "var "+d.text+p.build.Variables
			if len(spec.Values) > 0 && slices.Contains(d.names, "_") && spec.Type == nil { // declared for its effect
				d.always = true
			}
			if err := p.embed(d, f, slices.Concat(directives(group.Doc, "//go:embed "), directives(spec.Doc, "//go:embed "))); err != nil {
				return err
			}
		}
	}
	if constants != nil { // with iota, each depends on those before it
		p.add(f, group, constants...)
	}
	return nil
}

// embed adds the files that a variable holds, but for the source itself.
func (p *Program) embed(d *declaration, f parsedFile, lines []string) error {
	names, err := Embedded(f.Tree.FS, path.Dir(f.Name), strings.Join(lines, " "))
	for _, name := range names {
		if path.Ext(name) == ".go" {
			continue
		}
		data, err := fs.ReadFile(f.Tree.FS, name)
		if err != nil {
			return err
		}
		p.Files, d.text = append(p.Files, File{f.Tree, name}), fmt.Sprintf("%s %s %x", d.text, path.Base(name), sha256.Sum256(data))
	}
	return err
}

func (p *Program) add(f parsedFile, node ast.Node, names ...*ast.Ident) *declaration {
	d := &declaration{mentions: map[string]bool{}, text: f.context + tokens(f.text[node.Pos()-1:node.End()-1])}
	for _, name := range names {
		d.names = append(d.names, name.Name)
	}
	for _, name := range identifiers(node) {
		if !d.mentions[name] && f.imports[name] != "" {
			d.text += "\n" + name + "=" + f.imports[name]
		}
		d.mentions[name] = name != "_"
	}
	d.asserted, p.declarations = assertedTypes(node), append(p.declarations, d)
	return d
}

func identifiers(node ast.Node) (names []string) {
	ast.Inspect(node, func(n ast.Node) bool {
		if name, is := n.(*ast.Ident); is {
			names = append(names, name.Name)
		}
		return true
	})
	return names
}

// assertedTypes returns the identifiers in the types of assertions and of type switches.
func assertedTypes(node ast.Node) (names []string) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.TypeAssertExpr:
			if n.Type != nil {
				names = append(names, identifiers(n.Type)...)
			}
		case *ast.TypeSwitchStmt:
			for _, clause := range n.Body.List {
				for _, t := range clause.(*ast.CaseClause).List {
					names = append(names, identifiers(t)...)
				}
			}
		}
		return true
	})
	return names
}

var docTag = regexp.MustCompile(`\s*\bdoc:"(\\.|[^"\\])*"`)

// tokens returns code without comments, line breaks, or the doc tags of parameters.
func tokens(code []byte) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), code, nil, 0)
	var words []string
	for {
		_, kind, word := s.Scan()
		if last := len(words) - 1; slices.Contains([]token.Token{token.RBRACE, token.RPAREN, token.RBRACK, token.EOF}, kind) && (words[last] == "," || words[last] == ";") {
			words = words[:last]
		}
		switch {
		case kind == token.EOF:
			return strings.Join(words, " ")
		case !kind.IsLiteral():
			word = kind.String()
		case strings.HasPrefix(word, "`") && strings.Contains(word, `param:"`):
			word = docTag.ReplaceAllString(word, "")
		}
		words = append(words, word)
	}
}

// Code is what a type's behaviour depends on.
type Code struct {
	// Name is a hash of it.
	Name string
	// Mentions has every identifier in it.
	Mentions map[string]bool
	// Asserted names the types that it asserts.
	Asserted []string
}

var identifier = regexp.MustCompile(`[\pL_][\pL\pN_]*`)

// CodeOf returns the declarations that a type can reach, given its name as package reflect
// has it. It follows identifiers without resolving them, so it errs on the side of too many.
func (p *Program) CodeOf(typeName string) Code {
	roots := identifier.FindAllString(qualifier.ReplaceAllString(typeName, ""), -1)
	mentions := map[string]bool{}
	for _, name := range roots {
		mentions[name] = true
	}
	used := func(d *declaration) bool {
		return d.always || slices.ContainsFunc(d.names, func(name string) bool { return mentions[name] })
	}
	var reached []*declaration
	others := slices.Clone(p.declarations)
	for i := slices.IndexFunc(others, used); i >= 0; i = slices.IndexFunc(others, used) {
		maps.Copy(mentions, others[i].mentions)
		reached, others = append(reached, others[i]), slices.Delete(others, i, i+1)
	}
	// Other code that mentions one of its variables may set it, and a type that is not
	// declared at the top level may be anywhere.
	shared := func(d *declaration) bool {
		return d.variable && slices.ContainsFunc(others, func(other *declaration) bool {
			return slices.ContainsFunc(d.names, func(name string) bool { return other.mentions[name] })
		})
	}
	declares := func(d *declaration) bool { return len(roots) > 0 && slices.Contains(d.names, roots[0]) }
	if slices.ContainsFunc(reached, shared) || !slices.ContainsFunc(reached, declares) {
		reached = p.declarations
	}
	return codeOf(roots, reached)
}

// qualifier matches the package before a type's name.
var qualifier = regexp.MustCompile(`[^\[\],* ]*\.`)

// Whole returns a hash of all of the program's code.
func (p *Program) Whole() string { return codeOf(nil, p.declarations).Name }

func codeOf(roots []string, declarations []*declaration) Code {
	code := Code{Mentions: map[string]bool{}}
	var texts, starts []string
	for _, d := range declarations {
		code.Asserted = append(code.Asserted, d.asserted...)
		if maps.Copy(code.Mentions, d.mentions); d.always { // only these have an order
			starts = append(starts, d.text)
		} else {
			texts = append(texts, d.text)
		}
	}
	slices.Sort(texts)
	code.Name = fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(slices.Concat(roots, texts, starts), "\x00"))))[:12]
	return code
}
