// Package formats reads problems from MPS, QPS, CBF and sparse SDPA files, and
// writes them for other solvers.
package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"ialbench/conic"
	"ialbench/internal/system/textio"
)

// Limits on a file, well above what a first-order method on one machine can use.
const (
	MaxBytes     = 1 << 30    // of text, after decompression
	maxDimension = 10_000_000 // variables, and rows, counting a matrix's triangle
	maxOrder     = 2000       // of a semidefinite block
)

// Options are the choices that a user has in reading a file.
type Options struct {
	Integers string `param:"integers" choices:"refuse,relax" doc:"relax solves the continuous relaxation"`
}

// ReadText returns the text of a problem file.
func ReadText(path string) (string, error) { return textio.ReadFile(path, MaxBytes) }

// Read reads a problem file.
func Read(path string, options Options) (*Model, error) {
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text, options)
}

// Parse reads the text of the named file. For a well-formed problem outside the
// model, the error wraps [conic.ErrUnsupported].
func Parse(name, text string, options Options) (*Model, error) {
	model, err := parserFor(name, text)(text, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return model, nil
}

// extension returns a name's extension in lower case, looking past ".gz".
func extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// parserFor goes by the extension, or else by the first word.
func parserFor(name, text string) func(string, Options) (*Model, error) {
	switch extension(name) {
	case ".mps", ".qps":
		return parseMPS
	case ".cbf":
		return parseCBF
	case ".dat-s", ".sdpa":
		return parseSDPA
	case ".json":
		return parseJSON
	}
	line, _ := newScanner(text, `*#"`).next()
	switch word := strings.ToUpper(strings.TrimSpace(line)); {
	case word == "VER":
		return parseCBF
	case strings.HasPrefix(word, "NAME"), strings.HasPrefix(word, "OBJSENSE"), word == "ROWS":
		return parseMPS
	}
	return func(string, Options) (*Model, error) {
		return nil, errors.New("unknown format; the name should end in .mps, .qps, .cbf or .dat-s, with or without .gz")
	}
}

func unsupported(what string) error { return fmt.Errorf("%w: %s", conic.ErrUnsupported, what) }

// allowIntegers refuses integer variables unless the user has relaxed them.
func (o Options) allowIntegers() error {
	if o.Integers != "relax" {
		return unsupported("integer variables; set integers=relax to solve the continuous relaxation")
	}
	return nil
}
