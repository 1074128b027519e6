package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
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
	".mps": parseMPS, ".qps": parseMPS, ".lp": parseLP, ".cbf": parseCBF,
	".dat-s": parseSDPA, ".sdpa": parseSDPA, ".mat": parseSeDuMi, ".json": parseJSON,
}

// parserFor goes by a start that only one format has, and then by the extension, whose
// reader can best say what is wrong. A brace or a number is weaker evidence than either.
func parserFor(name, text string) parser {
	if isMAT(text) {
		return parseSeDuMi
	}
	line, _ := newScanner(text, `*#"\`).next()
	line, word := strings.ToLower(strings.TrimSpace(line)), ""
	if line != "" {
		_, length := lpPrefix(line)
		word = line[:length]
	}
	switch {
	case strings.TrimSpace(text) == "":
		return refuse("the file is empty")
	case line == "ver":
		return parseCBF
	case strings.HasPrefix(line, "name"), word == "objsense", word == "objname", line == "rows":
		return parseMPS
	case lpKeywords[word] == lpMinimize, lpKeywords[word] == lpMaximize:
		return parseLP
	case parsers[extension(name)] != nil:
		return parsers[extension(name)]
	case strings.HasPrefix(line, "{"):
		return parseJSON
	case word != "" && strings.Trim(word, digits) == "":
		return parseUnnamedSDPA
	}
	return refuse("unknown format; it starts like none of MPS, LP, CBF, sparse SDPA, a MAT-file and JSON")
}

func refuse(reason string) parser {
	return func(string, Options) (*Model, error) { return nil, errors.New(reason) }
}

func parseUnnamedSDPA(text string, options Options) (*Model, error) {
	model, err := parseSDPA(text, options)
	if err != nil {
		return nil, fmt.Errorf("taken for sparse SDPA, as it starts with a number: %w", err)
	}
	return model, nil
}
