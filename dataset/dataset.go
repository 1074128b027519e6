// Package dataset reads the data that a family of problems is made from: labelled samples,
// and tables of numbers.
//
// A file may be compressed by gzip, bzip2 or xz, and be in UTF-8, UTF-16 or Windows-1252. A
// table may be separated by commas, semicolons, tabs, bars or spaces, and have a title, a
// header, comments after # and decimal commas. An error names the line of a fault; a missing
// value is one. Time and memory are proportional to the text, within [MaxBytes] and [MaxColumns].
package dataset

import (
	"errors"
	"fmt"

	"ialbench/internal/formats/delimited"
	"ialbench/internal/system/memory"
	"ialbench/internal/system/textio"
)

// The limits on a file.
const (
	MaxBytes   = 1 << 30    // of its text, once decompressed
	MaxColumns = 50_000_000 // the largest index of a feature
)

// read hands a file's text to parse, and names the file in what goes wrong.
func read[Data Table | Labelled](path string, parse func(text string) (*Data, error)) (*Data, error) {
	const bytesPerCharacter = 12 // for numbers of about five digits
	text, err := textio.ReadFile(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	if err := memory.Check(bytesPerCharacter * float64(len(text))); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	data, err := parse(text)
	if fault, inLine := errors.AsType[*delimited.Error](err); inLine {
		return nil, fmt.Errorf("%s:%d: %w", path, fault.Line, fault.Err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}
