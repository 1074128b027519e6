package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"ialbench/internal/formats/cbf"
	"ialbench/internal/formats/jsonproblem"
	"ialbench/internal/formats/lp"
	"ialbench/internal/formats/mat"
	"ialbench/internal/formats/mps"
	"ialbench/internal/formats/scan"
	"ialbench/internal/formats/sdpa"
)

type parser func(text string, options Options) (*Model, error)

// extension returns a name's extension in lower case, looking past that of a compression.
func extension(name string) string {
	name = strings.ToLower(name)
	if last := filepath.Ext(name); last == ".gz" || last == ".bz2" || last == ".xz" {
		name = strings.TrimSuffix(name, last)
	}
	return filepath.Ext(name)
}

var parsers = map[string]parser{
	".mps": mps.Parse, ".qps": mps.Parse, ".lp": lp.Parse, ".cbf": cbf.Parse,
	".dat-s": sdpa.Parse, ".sdpa": sdpa.Parse, ".mat": mat.Parse, ".json": jsonproblem.Parse,
}

// parserFor goes by a start that only one format has, and then by the extension, whose
// reader can best say what is wrong. A brace or a number is weaker evidence than either.
func parserFor(name, text string) parser {
	if mat.Recognise(text) {
		return mat.Parse
	}
	line, _ := scan.New(text, `*#"\`).Next()
	line = strings.ToLower(strings.TrimSpace(line))
	word := lp.FirstToken(line)
	switch {
	case strings.TrimSpace(text) == "":
		return refuse("the file is empty")
	case line == "ver":
		return cbf.Parse
	case strings.HasPrefix(line, "name"), word == "objsense", word == "objname", line == "rows":
		return mps.Parse
	case lp.IsSense(word):
		return lp.Parse
	case parsers[extension(name)] != nil:
		return parsers[extension(name)]
	case strings.HasPrefix(line, "{"):
		return jsonproblem.Parse
	case word != "" && strings.Trim(word, "0123456789") == "":
		return parseUnnamedSDPA
	}
	return refuse("unknown format; it starts like none of MPS, LP, CBF, sparse SDPA, a MAT-file and JSON")
}

func refuse(reason string) parser {
	return func(string, Options) (*Model, error) { return nil, errors.New(reason) }
}

func parseUnnamedSDPA(text string, options Options) (*Model, error) {
	m, err := sdpa.Parse(text, options)
	if err != nil {
		return nil, fmt.Errorf("taken for sparse SDPA, as it starts with a number: %w", err)
	}
	return m, nil
}
