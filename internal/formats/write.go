package formats

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/cbf"
	"ialbench/internal/formats/jsonproblem"
	"ialbench/internal/formats/mps"
)

// ErrUnknownExtension is the error of [Write] for a name that tells no format.
var ErrUnknownExtension = errors.New("the name should end in .mps, .qps, .cbf or .json, with or without .gz")

// Write writes a valid problem in the format that the name's extension tells. Every
// number reads back exactly. If the format cannot hold the problem, the error
// wraps [conic.ErrUnsupported].
func Write(w io.Writer, name string, p *conic.Problem) (err error) {
	var write func(*bufio.Writer, *conic.Problem) error
	plain, gzipped := strings.CutSuffix(strings.ToLower(name), ".gz")
	switch filepath.Ext(plain) {
	case ".mps", ".qps":
		write = mps.Write
	case ".cbf":
		write = cbf.Write
	case ".json":
		write = jsonproblem.Write
	default:
		return fmt.Errorf("%s: %w", name, ErrUnknownExtension)
	}
	if gzipped {
		compressor := gzip.NewWriter(w)
		defer func() { err = errors.Join(err, compressor.Close()) }()
		w = compressor
	}
	// A bufio.Writer keeps its first error for Flush, so the writers ignore theirs.
	buffered := bufio.NewWriter(w)
	if err := write(buffered, p); err != nil {
		return err
	}
	return buffered.Flush()
}
