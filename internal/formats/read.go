// Package formats reads problems from MPS, QPS, LP, CBF, sparse SDPA, MAT and JSON
// files, and writes them for other solvers. Each format has a package below this one.
package formats

import (
	"errors"
	"fmt"

	"ialbench/internal/formats/mat"
	"ialbench/internal/formats/model"
	"ialbench/internal/system/memory"
	"ialbench/internal/system/textio"
)

// MaxBytes is the limit on a file's text, after decompression.
const MaxBytes = model.MaxBytes

type (
	// Model is what every format is read into.
	Model = model.Model
	// Pair is a point with its multipliers.
	Pair = model.Pair
	// Options are a user's choices in reading a file.
	Options = model.Options
)

// ReadText returns the decompressed text of a problem file, or the bytes of a MAT-file.
func ReadText(path string) (string, error) {
	data, err := textio.ReadBytes(path, MaxBytes)
	if err != nil || mat.Recognise(data) {
		return string(data), unsupportedIfLarge(err)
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
// model or its limits, the error wraps [conic.ErrUnsupported], and for one too large for the memory, [memory.ErrShort].
func Parse(name, text string, options Options) (*Model, error) {
	const bytesPerCharacter = 12
	var m *Model
	err := memory.Check(bytesPerCharacter * float64(len(text)))
	if err == nil {
		m, err = parserFor(name, text)(text, options)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, unsupportedIfLarge(err))
	}
	return m, nil
}

// unsupportedIfLarge treats the limit on a file's length like those on its problem.
func unsupportedIfLarge(err error) error {
	if errors.Is(err, textio.ErrTooLarge) {
		return model.Unsupported(err.Error())
	}
	return err
}
