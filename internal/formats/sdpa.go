package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"ialbench/conic"
	"ialbench/sparse"
)

// sdpaReader reads sparse SDPA: min ⟨c, x⟩ subject to Σ xᵢFᵢ − F₀ ⪰ 0.
type sdpaReader struct {
	builder
	*scanner
	blocks  []sdpaBlock
	entries []sdpaEntry
}

type sdpaBlock struct {
	order    int
	diagonal bool
	first    int // row of g
}

type sdpaEntry struct {
	matrix, row int
	value       float64
}

func parseSDPA(text string, options Options) (*Model, error) {
	r := &sdpaReader{builder: builder{options: options}, scanner: newScanner(text, `"*`)}
	var refusal error
	r.onComment = func(line string) bool { // SCIP-SDP's extensions hide in comments
		switch strings.ToUpper(strings.TrimSpace(line)) {
		case "*INTEGER", "*INTEGER*":
			refusal = cmp.Or(refusal, options.allowIntegers())
		case "*RANK1", "*RANK1*":
			refusal = unsupported("rank-one constraints (*RANK1)")
		}
		return false
	}
	if err := r.read(); err != nil {
		return nil, r.located(err)
	}
	if refusal != nil {
		return nil, refusal
	}
	for _, block := range r.blocks {
		if !block.diagonal {
			r.addMatrixRows(conic.Semidefinite(block.order))
			continue
		}
		for range block.order {
			r.addRow(link{r.fileRows, -1}, 0)
			r.fileRows++
		}
		r.addCone(conic.Nonnegative(block.order))
	}
	for _, e := range r.entries {
		if e.matrix == 0 {
			r.b[e.row] = -e.value
		} else {
			r.a = append(r.a, sparse.Entry{Row: e.row, Column: e.matrix - 1, Value: -e.value})
		}
	}
	r.box = conic.UniformBox(len(r.c), math.Inf(-1), math.Inf(1))
	return r.build()
}

// sdpaFields splits a line, in which commas and brackets count as blanks.
func sdpaFields(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",(){}=", c) })
}

// list reads count numbers, over as many lines as they take. A remark may follow.
func (r *sdpaReader) list(count int, item func(word string) error) error {
	for count > 0 {
		line, ok := r.next()
		if !ok {
			return errCutShort
		}
		for _, word := range sdpaFields(line) {
			if count == 0 {
				if _, err := parseExtended(word); err == nil {
					return fmt.Errorf("%s is one number more than was declared", quote(word))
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

func (r *sdpaReader) count(what string) (count int, err error) {
	err = r.list(1, func(word string) error {
		count, err = parseInteger(word, what, 1, maxDimension)
		return err
	})
	return count, err
}

func (r *sdpaReader) header() error {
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
		size, err := parseInteger(word, "the size of a block", -maxDimension, maxOrder)
		r.blocks = append(r.blocks, sdpaBlock{max(size, -size), size <= 1, rows})
		rows += max(-size, conic.Semidefinite(max(size, 0)).Dim())
		if err == nil && size == 0 {
			return errors.New("a block is empty")
		}
		return cmp.Or(err, checkDeclared(rows))
	}); err != nil {
		return err
	}
	return r.list(variables, func(word string) error {
		cost, err := parseFinite(word)
		r.c = append(r.c, cost)
		return err
	})
}

func (r *sdpaReader) read() error {
	if err := r.header(); err != nil {
		return err
	}
	given, matrixUsed, blockUsed := map[[2]int]bool{}, make([]bool, len(r.c)+1), make([]bool, len(r.blocks))
	for line, ok := r.next(); ok; line, ok = r.next() {
		e, block, err := r.entry(sdpaFields(line))
		if err != nil && len(r.entries) == 0 && strings.Contains(line, "{") {
			return unsupported("dense SDPA; only the sparse form is read")
		} else if err != nil {
			return err
		}
		if given[[2]int{e.matrix, e.row}] {
			return errors.New("this entry is given twice (list the upper triangle only)")
		}
		given[[2]int{e.matrix, e.row}], matrixUsed[e.matrix], blockUsed[block] = true, true, true
		r.entries = append(r.entries, e)
	}
	if r.unended {
		return errUnended
	}
	if !matrixUsed[len(r.c)] {
		return fmt.Errorf("the last matrix has no entries (if it is zero, list a zero entry): %w", errCutShort)
	}
	if i := slices.Index(matrixUsed, false); i >= 0 {
		r.warn(fmt.Sprintf("matrix %d has no entries%s", i, mayBeCut))
	}
	if i := slices.Index(blockUsed, false); i >= 0 {
		return fmt.Errorf("block %d has no entries: %w", i+1, errCutShort)
	}
	return nil
}

func (r *sdpaReader) entry(fields []string) (e sdpaEntry, blockIndex int, err error) {
	if len(fields) < 5 || len(fields) > 5 && !strings.ContainsAny(fields[5][:1], `"*`) {
		return e, 0, fmt.Errorf("an entry needs a matrix, a block, a row, a column and a value, but has %d fields", len(fields))
	}
	if indicator, err := parseInteger(fields[0], "", -len(r.c)-1, -2); err == nil {
		return e, 0, unsupported(fmt.Sprintf("indicator constraints, which is what SCIP-SDP means by the matrix %d", indicator))
	}
	matrix, errMatrix := parseInteger(fields[0], "the matrix", 0, len(r.c))
	number, errBlock := parseInteger(fields[1], "the block", 1, len(r.blocks))
	if err := errors.Join(errMatrix, errBlock); err != nil {
		return e, 0, err
	}
	block := r.blocks[number-1]
	i, errRow := parseInteger(fields[2], "the row", 1, block.order)
	j, errColumn := parseInteger(fields[3], "the column", 1, block.order)
	value, errValue := parseFinite(fields[4])
	if err := errors.Join(errRow, errColumn, errValue); err != nil {
		return e, 0, err
	}
	position, factor := conic.Semidefinite(block.order).Index(i-1, j-1)
	if block.diagonal {
		if position = i - 1; i != j {
			return e, 0, fmt.Errorf("block %d is diagonal, but this entry is off the diagonal", number)
		}
	}
	return sdpaEntry{matrix, block.first + position, factor * value}, number - 1, nil
}
