package spec

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ialbench/experiments"
	"ialbench/internal/param"
	"ialbench/internal/system/textio"
)

// Load reads a built-in experiment or a TOML file, with those that it includes, and
// applies the overrides to all of them.
func Load(experiment string, overrides []string) (*Spec, error) {
	s, err := open(experiment, "", nil)
	if err != nil {
		return nil, err
	}
	s.Overrides = overrides
	var roots []*node
	for _, part := range s.Parts() {
		roots = append(roots, part.root)
	}
	if err := applyOverrides(roots, overrides); err != nil {
		return nil, err
	}
	for _, part := range s.Parts() {
		if err := part.parse(); err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(s.Parts(), func(part *Spec) bool { return len(part.Methods) > 0 }) {
		return nil, s.root.fault(errors.New("the experiment has no [[methods]]"))
	}
	return s, s.chooseMetric()
}

// Parts returns the experiment itself, and then all that it includes.
func (s *Spec) Parts() []*Spec {
	parts := []*Spec{s}
	for _, included := range s.Includes {
		parts = append(parts, included.Parts()...)
	}
	return parts
}

// open decodes an experiment whose path starts from dir. chain has those that led to it.
func open(experiment, dir string, chain []*Spec) (*Spec, error) {
	s := &Spec{Name: experiment, Origin: experiment, Dir: "."}
	var builtIn bool
	if s.Source, builtIn = experiments.Source(experiment); !builtIn {
		if dir != "" && !filepath.IsAbs(experiment) {
			experiment = filepath.Join(dir, experiment)
		}
		if err := s.readFile(experiment); err != nil {
			return nil, err
		}
	}
	if i := slices.IndexFunc(chain, s.isSame); i >= 0 {
		var names []string
		for _, link := range chain[i:] {
			names = append(names, link.Origin)
		}
		return nil, fmt.Errorf("a cycle: %s includes %s", strings.Join(names, " includes "), s.Origin)
	}
	var err error
	if s.root, err = decode(s.Origin, s.Source); err != nil {
		return nil, err
	}
	return s, s.openIncludes(append(slices.Clip(chain), s))
}

func (s *Spec) isSame(other *Spec) bool {
	a, aErr := os.Stat(s.Origin)
	b, bErr := os.Stat(other.Origin)
	return s.Origin == other.Origin || aErr == nil && bErr == nil && os.SameFile(a, b)
}

func (s *Spec) openIncludes(chain []*Spec) error {
	include := s.root.table["include"]
	if include == nil {
		return nil
	}
	names, err := include.words(nil)
	if err != nil {
		return err
	}
	for _, name := range names {
		included, err := open(name, s.Dir, chain)
		if err != nil {
			return include.fault(err)
		}
		s.Includes = append(s.Includes, included)
	}
	return nil
}

func (s *Spec) readFile(path string) (err error) {
	if info, err := os.Stat(path); (err != nil || info.IsDir()) && filepath.Ext(path) == "" {
		if _, err := os.Stat(path + ".toml"); err != nil {
			return param.Unknown("experiment", path, experiments.Names())
		}
		path += ".toml"
	}
	s.Origin, s.Dir, s.Name = path, filepath.Dir(path), NameOf(path)
	var warning string
	if s.Source, warning, err = textio.ReadWithWarning(path, maxBytes); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: no such file", path)
	} else if err != nil {
		return err
	}
	if warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	return CheckName(s.Name)
}
