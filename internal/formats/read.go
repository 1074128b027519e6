// Package formats reads problems from MPS, QPS, LP, CBF, sparse SDPA, SeDuMi and JSON
// files, and writes them for other solvers.
package formats

import (
	"fmt"

	"ialbench/conic"
	"ialbench/internal/system/memory"
	"ialbench/internal/system/textio"
)

// Limits on a file, well above what a first-order method on one machine can use.
const (
	MaxBytes     = 1 << 30    // of text, after decompression
	maxDimension = 10_000_000 // variables, and rows, counting a matrix's triangle
	maxOrder     = 2000       // of a semidefinite block
)

// checkDeclared comes before anything is sized by the count of variables and rows that
// a file declares, which a few bytes can make large.
func checkDeclared(dimension int) error {
	const bytesEach = 200
	if dimension > maxDimension {
		return fmt.Errorf("the problem has more than the limit of %d variables and rows", maxDimension)
	}
	return memory.Check(bytesEach * float64(dimension))
}

// Options are the choices that a user has in reading a file.
type Options struct {
	Integers string `param:"integers" choices:"refuse,relax" doc:"relax solves the continuous relaxation"`
	Sense    string `param:"sense" choices:"file,min,max" doc:"min or max overrules the file, and supplies what GLPK's MPS leaves out"`
}

// ReadText returns the decompressed text of a problem file, or the bytes of a MAT-file.
func ReadText(path string) (string, error) {
	data, err := textio.ReadBytes(path, MaxBytes)
	if err != nil || isMAT(data) {
		return string(data), err
	}
	text, err := textio.Decode(data)
	switch {
	case err == nil:
		return text, nil
	case extension(path) == ".mat": // of a kind that Parse refuses by name
		return string(data), nil
	}
	return "", fmt.Errorf("%s: %w", path, err)
}

// Read reads a problem file.
func Read(path string, options Options) (*Model, error) {
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text, options)
}

// Parse reads the text of the named file. For a well-formed problem outside the
// model, the error wraps [conic.ErrUnsupported], and for one too large, [memory.ErrShort].
func Parse(name, text string, options Options) (*Model, error) {
	const bytesPerCharacter = 12
	var model *Model
	err := memory.Check(bytesPerCharacter * float64(len(text)))
	if err == nil {
		model, err = parserFor(name, text)(text, options)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return model, nil
}

func unsupported(what string) error { return fmt.Errorf("%w: %s", conic.ErrUnsupported, what) }

// allowIntegers refuses integer variables unless the user has relaxed them.
func (o Options) allowIntegers() error {
	if o.Integers != "relax" {
		return unsupported("integer variables; set integers=relax to solve the continuous relaxation")
	}
	return nil
}

func (o Options) givesSense() bool { return o.Sense == "min" || o.Sense == "max" }
