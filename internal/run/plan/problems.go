package plan

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/spec"
)

// Problem is a family with its parameters, or a file.
type Problem struct {
	Family catalog.Family
	Params param.Set
	// Path is a file's path, Name that path as the experiment gives it, and Content
	// the hash of its text. They are empty for a family.
	Path, Name, Content string
	// Size is about how many numbers an instance holds.
	Size float64
	// Warnings are those of reading the file.
	Warnings []string
	// Known is the answer that the experiment gives for a file, or nil.
	Known *Known
}

// Known is a file's answer, from a source other than the runs.
type Known struct {
	Status conic.Status
	// Objective is in the file's own sense, and NaN if it is not given.
	Objective float64
}

// Load generates or reads an instance.
func (p *Problem) Load(seed uint64) (*formats.Model, error) {
	if p.Path == "" {
		family, err := p.Family.New(p.Params)
		if err != nil {
			return nil, err
		}
		instance, err := family.Generate(seed)
		return &formats.Model{Problem: instance.Problem}, err
	}
	text, err := formats.ReadText(p.Path)
	if err != nil {
		return nil, err
	}
	if hashText(text) != p.Content {
		return nil, fmt.Errorf("%s changed while the experiment ran", p.Name)
	}
	return p.parse(text)
}

func (p *Problem) parse(text string) (*formats.Model, error) {
	options, err := param.Build[formats.Options](p.Params)
	if err != nil {
		return nil, err
	}
	return formats.Parse(p.Name, text, options)
}

func hashText(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// measure finds the problem's size, and so any fault in it, before work starts. A
// file that is only unsupported stays, and its runs record that.
func (p *Problem) measure() error {
	if p.Path == "" {
		family, err := p.Family.New(p.Params)
		if err == nil {
			p.Size, err = family.Size()
		}
		if err != nil {
			return fmt.Errorf("%s with %v: %w", p.Family.Name, p.Params, err)
		}
		return nil
	}
	text, err := formats.ReadText(p.Path)
	if err != nil {
		return err
	}
	const bytesPerNumber = 20
	p.Content, p.Size = hashText(text), float64(len(text))/bytesPerNumber
	model, err := p.parse(text)
	if err == nil {
		p.Warnings = model.Warnings
	} else if !errors.Is(err, conic.ErrUnsupported) {
		return err
	}
	return nil
}

func expandProblems(s *spec.Spec) (problems []*Problem, err error) {
	names := make([][]string, len(s.Instances))
	for i, entry := range s.Instances {
		if names[i], err = match(s.Dir, entry.Files); err != nil {
			return nil, err
		}
	}
	if err := checkCount(s, func(i int) int { return len(names[i]) }); err != nil {
		return nil, err
	}
	seen := map[[3]string]bool{}
	for i, entry := range s.Instances {
		for _, name := range names[i] {
			for _, params := range points(entry.Family.Params, entry.Grid) {
				identity := [3]string{entry.Family.Name, name, params.String()}
				if seen[identity] {
					continue
				}
				p := &Problem{Family: entry.Family, Params: params, Name: filepath.ToSlash(name), Path: name}
				if name != "" && !filepath.IsAbs(name) {
					p.Path = filepath.Join(s.Dir, name)
				}
				if err := p.measure(); err != nil {
					return nil, err
				}
				seen[identity], problems = true, append(problems, p)
			}
		}
	}
	return problems, nil
}

// match returns the files that patterns name, relative to dir; or one empty name
// if there are no patterns.
func match(dir string, patterns []string) ([]string, error) {
	if patterns == nil {
		return []string{""}, nil
	}
	var names []string
	for _, pattern := range patterns {
		found, err := glob(dir, filepath.Clean(pattern))
		if err != nil {
			return nil, fmt.Errorf("files: %q: %w", pattern, err)
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("files: %q matches no file, starting from %s", pattern, dir)
		}
		names = append(names, found...)
	}
	return names, nil
}

// glob does not read dir itself as a pattern.
func glob(dir, pattern string) ([]string, error) {
	if filepath.IsAbs(pattern) {
		return filepath.Glob(pattern)
	}
	if _, err := os.Stat(filepath.Join(dir, pattern)); err == nil {
		return []string{pattern}, nil
	}
	pattern, up := filepath.ToSlash(pattern), ""
	for strings.HasPrefix(pattern, "../") {
		pattern, up = pattern[3:], up+"../"
	}
	names, err := fs.Glob(os.DirFS(filepath.Join(dir, up)), pattern)
	for i := range names {
		names[i] = filepath.FromSlash(up + names[i])
	}
	return names, err
}
