package model

import (
	"fmt"
	"math"

	"ialbench/conic"
	"ialbench/internal/formats/scan"
	"ialbench/internal/system/memory"
)

// Limits on a file, well above what a first-order method on one machine can use.
const (
	MaxBytes     = 1 << 30    // of text, after decompression
	MaxDimension = 10_000_000 // variables, and rows, counting a matrix's triangle
	MaxOrder     = 2000       // of a semidefinite block
)

// CheckDeclared comes before anything is sized by the count of variables and rows that
// a file declares, which a few bytes can make large.
func CheckDeclared(dimension int) error {
	const bytesEach = 200
	if dimension > MaxDimension {
		return AboveLimit("the number of variables and rows", MaxDimension)
	}
	return memory.Check(bytesEach * float64(dimension))
}

// CheckOrder comes before anything is sized by the order of a semidefinite block.
func CheckOrder(order int) error {
	if order > MaxOrder {
		return AboveLimit(fmt.Sprintf("the order %d of a semidefinite block", order), MaxOrder)
	}
	return nil
}

// AboveLimit is the error for a size that is too large here, in a file that may be well formed.
func AboveLimit(what string, limit int) error {
	return Unsupported(fmt.Sprintf("%s is above the limit of %d", what, limit))
}

// Size reads a count of variables, rows or cones that is at least low, and within the limit.
func Size(word, what string, low int) (int, error) {
	size, err := scan.Integer(word, what, low, math.MaxInt)
	if max(size, -size) > MaxDimension {
		return 0, AboveLimit(fmt.Sprintf("%s, %d,", what, size), MaxDimension)
	}
	return size, err
}

// Options are the choices that a user has in reading a file.
type Options struct {
	Integers string `param:"integers" choices:"refuse,relax" doc:"relax solves the continuous relaxation"`
	Sense    string `param:"sense" choices:"file,min,max" doc:"min or max overrules the file, and supplies what GLPK's MPS leaves out"`
}

// Unsupported is the error for a well-formed file that states what cannot be solved here.
func Unsupported(what string) error { return fmt.Errorf("%w: %s", conic.ErrUnsupported, what) }

// AllowIntegers refuses integer variables unless the user has relaxed them.
func (o Options) AllowIntegers() error {
	if o.Integers != "relax" {
		return Unsupported("integer variables; set integers=relax to solve the continuous relaxation")
	}
	return nil
}

// GivesSense reports whether the user has said to minimise or to maximise.
func (o Options) GivesSense() bool { return o.Sense == "min" || o.Sense == "max" }
