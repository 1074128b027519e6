// Package sdpa reads sparse SDPA files.
package sdpa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// reader reads sparse SDPA: min ⟨c, x⟩ subject to Σ xᵢFᵢ − F₀ ⪰ 0.
type reader struct {
	model.Builder
	*scan.Scanner
	blocks  []block
	entries []entry
}

type block struct {
	order    int
	diagonal bool
	first    int // row of g
}

type entry struct {
	matrix, row int
	value       float64
}

// Parse reads the text of an SDPA file.
func Parse(text string, options model.Options) (*model.Model, error) {
	r := &reader{Builder: model.Builder{Options: options}, Scanner: scan.New(text, `"*`)}
	var refusal error
	r.OnComment = func(line string) bool { // SCIP-SDP's extensions hide in comments
		switch strings.ToUpper(strings.TrimSpace(line)) {
		case "*INTEGER", "*INTEGER*":
			refusal = cmp.Or(refusal, options.AllowIntegers())
		case "*RANK1", "*RANK1*":
			refusal = model.Unsupported("rank-one constraints (*RANK1)")
		}
		return false
	}
	if err := r.read(); err != nil {
		return nil, r.Located(err)
	}
	if refusal != nil {
		return nil, refusal
	}
	for _, block := range r.blocks {
		if !block.diagonal {
			r.AddMatrixRows(conic.Semidefinite(block.order))
			continue
		}
		for range block.order {
			r.AddFileRow(-1, 0)
		}
		r.AddCone(conic.Nonnegative(block.order))
	}
	for _, e := range r.entries {
		if e.matrix == 0 {
			r.B[e.row] = -e.value
		} else {
			r.A = append(r.A, sparse.Entry{Row: e.row, Column: e.matrix - 1, Value: -e.value})
		}
	}
	r.Box = conic.UniformBox(len(r.C), math.Inf(-1), math.Inf(1))
	return r.Build()
}

// split splits a line, in which commas and brackets count as blanks.
func split(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",(){}=", c) })
}

// list reads count numbers, over as many lines as they take. A remark may follow.
func (r *reader) list(count int, item func(word string) error) error {
	for count > 0 {
		line, ok := r.Next()
		if !ok {
			return scan.ErrCutShort
		}
		for _, word := range split(line) {
			if count == 0 {
				if _, err := scan.Extended(word); err == nil {
					return fmt.Errorf("%s is one number more than was declared", scan.Quote(word))
				}
				break
			}
			if err := item(word); err != nil {
				return err
			}
			count--
		}
	}
	return nil
}

func (r *reader) count(what string) (count int, err error) {
	err = r.list(1, func(word string) error {
		count, err = model.Size(word, what, 1)
		return err
	})
	return count, err
}

func (r *reader) header() error {
	variables, err := r.count("the number of variables")
	if err != nil {
		return err
	}
	blocks, err := r.count("the number of blocks")
	if err != nil {
		return err
	}
	rows := 0
	if err := r.list(blocks, func(word string) error {
		size, err := model.Size(word, "the size of a block", -math.MaxInt)
		if err := cmp.Or(err, model.CheckOrder(size)); err != nil {
			return err
		}
		r.blocks = append(r.blocks, block{max(size, -size), size <= 1, rows})
		rows += max(-size, conic.Semidefinite(max(size, 0)).Dim())
		if size == 0 {
			return errors.New("a block is empty")
		}
		return model.CheckDeclared(rows)
	}); err != nil {
		return err
	}
	return r.list(variables, func(word string) error {
		cost, err := scan.Finite(word)
		r.C = append(r.C, cost)
		return err
	})
}

func (r *reader) read() error {
	if err := r.header(); err != nil {
		return err
	}
	given, matrixUsed, blockUsed := map[[2]int]bool{}, make([]bool, len(r.C)+1), make([]bool, len(r.blocks))
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		e, block, err := r.entry(split(line))
		if err != nil && len(r.entries) == 0 && strings.Contains(line, "{") {
			return model.Unsupported("dense SDPA; only the sparse form is read")
		} else if err != nil {
			return err
		}
		if given[[2]int{e.matrix, e.row}] {
			return errors.New("this entry is given twice (list the upper triangle only)")
		}
		given[[2]int{e.matrix, e.row}], matrixUsed[e.matrix], blockUsed[block] = true, true, true
		r.entries = append(r.entries, e)
	}
	if r.Unended {
		return scan.ErrUnended
	}
	if !matrixUsed[len(r.C)] {
		return fmt.Errorf("the last matrix has no entries (if it is zero, list a zero entry): %w", scan.ErrCutShort)
	}
	if i := slices.Index(matrixUsed, false); i >= 0 {
		r.Warn(fmt.Sprintf("matrix %d has no entries%s", i, scan.MayBeCut))
	}
	if i := slices.Index(blockUsed, false); i >= 0 {
		return fmt.Errorf("block %d has no entries: %w", i+1, scan.ErrCutShort)
	}
	return nil
}

func (r *reader) entry(fields []string) (e entry, blockIndex int, err error) {
	if len(fields) < 5 || len(fields) > 5 && !strings.ContainsAny(fields[5][:1], `"*`) {
		return e, 0, fmt.Errorf("an entry needs a matrix, a block, a row, a column and a value, but has %d fields", len(fields))
	}
	if indicator, err := scan.Integer(fields[0], "", -len(r.C)-1, -2); err == nil {
		return e, 0, model.Unsupported(fmt.Sprintf("indicator constraints, which is what SCIP-SDP means by the matrix %d", indicator))
	}
	matrix, errMatrix := scan.Integer(fields[0], "the matrix", 0, len(r.C))
	number, errBlock := scan.Integer(fields[1], "the block", 1, len(r.blocks))
	if err := errors.Join(errMatrix, errBlock); err != nil {
		return e, 0, err
	}
	block := r.blocks[number-1]
	i, errRow := scan.Integer(fields[2], "the row", 1, block.order)
	j, errColumn := scan.Integer(fields[3], "the column", 1, block.order)
	value, errValue := scan.Finite(fields[4])
	if err := errors.Join(errRow, errColumn, errValue); err != nil {
		return e, 0, err
	}
	position, factor := conic.Semidefinite(block.order).Index(i-1, j-1)
	if block.diagonal {
		if position = i - 1; i != j {
			return e, 0, fmt.Errorf("block %d is diagonal, but this entry is off the diagonal", number)
		}
	}
	return entry{matrix, block.first + position, factor * value}, number - 1, nil
}
