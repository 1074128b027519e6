package plan

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ialbench/internal/run/spec"
)

// A file is a problem file, by the name that the experiment gives it and by its path.
type file struct {
	name, path string
	half       string
	known      *Known
}

// chooseFiles returns the files of an entry, or one empty file for a family.
func (b *builder) chooseFiles(dir string, entry spec.Instances) ([]file, error) {
	if entry.Files == nil {
		return []file{{}}, nil
	}
	dir = within(dir, entry.Folder)
	if _, err := os.Stat(dir); err != nil {
		return nil, fmt.Errorf("there is no folder %s; give the one that holds the problems, with --set folder=DIR", dir)
	}
	names, err := match(dir, entry.Files)
	if err != nil {
		return nil, fmt.Errorf("files: %w", err)
	}
	var files []file
	var answers []answer
	for _, name := range names {
		if !strings.EqualFold(filepath.Ext(name), ".csv") {
			files = append(files, file{name: filepath.ToSlash(name), path: within(dir, name)})
			continue
		}
		listed, err := b.readAnswers(dir, name)
		if err != nil {
			return nil, err
		}
		answers = append(answers, listed...)
	}
	if files == nil { // the list of answers is that of the problems too
		listed := map[string]bool{}
		for _, a := range answers {
			if !listed[a.name] {
				files, listed[a.name] = append(files, file{name: a.name, path: within(dir, a.name)}), true
			}
		}
	}
	if entry.Optima != "" {
		listed, err := b.readAnswers(dir, entry.Optima)
		if errors.Is(err, fs.ErrNotExist) {
			b.Warnings = append(b.Warnings, fmt.Sprintf("there is no %s, so no answer is checked against a known one", within(dir, entry.Optima)))
		} else if err != nil {
			return nil, err
		}
		answers = append(answers, listed...)
	}
	if files = half(files, entry.Half); len(files) == 0 {
		return nil, fmt.Errorf("files: %q leave no problem to run", entry.Files)
	}
	b.attach(answers, files)
	return files, nil
}

// half sorts the files by their names' bytes. Tuning takes the first, the third and so
// on, and testing the others.
func half(files []file, which string) []file {
	halves, halfOf := []string{"tune", "test"}, map[string]string{}
	sorted := slices.Compact(slices.SortedFunc(slices.Values(files), func(a, b file) int {
		return cmp.Or(strings.Compare(filepath.Base(a.path), filepath.Base(b.path)), strings.Compare(a.path, b.path))
	}))
	for i, f := range sorted {
		halfOf[f.path] = halves[i%2]
	}
	if slices.Contains(halves, which) {
		files = slices.DeleteFunc(sorted, func(f file) bool { return halfOf[f.path] != which })
	}
	for i, f := range files {
		files[i].half = halfOf[f.path]
	}
	return files
}

// match returns the files that patterns name, relative to dir.
func match(dir string, patterns []string) ([]string, error) {
	var names []string
	for _, pattern := range patterns {
		found, err := glob(dir, filepath.Clean(pattern))
		if err != nil {
			return nil, fmt.Errorf("%q: %w", pattern, err)
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%q matches no file, starting from %s", pattern, dir)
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
