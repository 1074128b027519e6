package plan

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/spec"
	"ialbench/internal/system/platform"
	"ialbench/internal/system/process"
)

// Program is a solver, or a maker of instances, that runs as another process. It has no
// revision, so an edit to it must show in its files.
type Program struct {
	// Dir is the folder that it runs in.
	Dir     string
	Command []string
	// Serve says that one process takes many runs.
	Serve bool

	// paths are the sources and the command's words, which need not be files.
	paths []string
	// digests has each path's digest as it was first seen, or "" if it is no file.
	digests sync.Map
	// installed is the path of the command itself, if that belongs to the machine.
	installed string
	// recall returns the digest that a file had in the last run, for a report; or "".
	recall func(path string) string
}

// solverProgram returns nil for a method that works in this process.
func (b *builder) solverProgram(s *spec.Spec, entry spec.Method) (*Program, error) {
	switch entry.Name {
	case catalog.External:
		program, err := b.newProgram(s, entry.Grid["command"][0].List(), entry.Sources, true)
		if err == nil {
			program.Serve = entry.Serve
		}
		return program, err
	case "highs":
		return b.newProgram(s, []string{"highs"}, nil, true)
	}
	return nil, nil
}

// newProgram leaves a program on PATH, such as an interpreter, out of the fingerprint
// unless searchPath is set.
func (b *builder) newProgram(s *spec.Spec, command, sources []string, searchPath bool) (*Program, error) {
	names, err := b.matchSources(s, command, sources)
	if err != nil {
		return nil, err
	}
	p := &Program{Dir: s.Dir, Command: command}
	for i, word := range slices.Concat(names, command) {
		path := within(s.Dir, word)
		if i == len(names) && filepath.Base(word) == word {
			if path = ""; searchPath {
				path, _ = exec.LookPath(word) // empty if it is absent
			}
			p.installed = path
		} else if i == len(names) && filepath.IsAbs(word) && !strings.HasPrefix(word, absolute(s.Dir)) {
			p.installed = path
		}
		p.paths = append(p.paths, path)
	}
	for _, warning := range p.unnamedImports() {
		if !slices.Contains(b.Warnings, warning) {
			b.Warnings = append(b.Warnings, warning)
		}
	}
	return b.remember(p, s.Name), nil
}

func absolute(path string) string {
	path, _ = filepath.Abs(path) // empty without a current folder
	return path
}

// Fingerprint hashes the sources, and the files that the command names once the parameters
// are filled in. It is empty if none of them is on this machine.
func (p *Program) Fingerprint(params param.Set) string {
	var digests []byte
	for _, path := range slices.Concat(p.paths, p.namedBy(params)) {
		digests = append(digests, p.digest(path)...)
	}
	if digests == nil {
		return ""
	}
	if p.Serve { // its runs are timed differently
		digests = append(digests, "serve"...)
	}
	return fmt.Sprintf("%x", sha256.Sum256(digests))[:12]
}

// namedBy returns what else may be a file: a word that the parameters change, the VALUE
// of --option=VALUE, and a parameter that is text.
func (p *Program) namedBy(params param.Set) (paths []string) {
	values := map[string]string{}
	for name, value := range params {
		if values[name] = value.String(); value.IsText() && name != "command" {
			paths = append(paths, within(p.Dir, value.Text))
		}
	}
	for i, word := range process.Fill(p.Command, values) {
		if word != p.Command[i] {
			paths = append(paths, within(p.Dir, word))
		}
		if _, value, found := strings.Cut(word, "="); found {
			paths = append(paths, within(p.Dir, value))
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func (p *Program) digest(path string) string {
	known, seen := p.digests.Load(path)
	if !seen {
		digest := p.recall(path)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && (digest == "" || path != p.installed) {
			digest, _ = platform.HashFile(path) // an unreadable file fails the run itself
		}
		known, _ = p.digests.LoadOrStore(path, digest)
	}
	digest, _ := known.(string)
	return digest
}

// hashed returns the digest of each path that a fingerprint has asked for.
func (p *Program) hashed() map[string]string {
	digests := map[string]string{}
	for path := range p.digests.Range {
		if path, is := path.(string); is {
			digests[path] = p.digest(path)
		}
	}
	return digests
}

// Fingerprint is that of the variant's program, or "" for a method that works in this process.
func (v *Variant) Fingerprint() string {
	if v.Program == nil {
		return ""
	}
	return v.Program.Fingerprint(v.Params)
}

// programContent is the fingerprint of the program that writes a seed's instance.
func (p *Problem) programContent(seed uint64) string {
	params := maps.Clone(p.Params)
	params["seed"] = param.Text(fmt.Sprint(seed))
	return p.Program.Fingerprint(params)
}

// within returns a path that starts from dir unless it is absolute.
func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}
