package plan

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"ialbench/internal/run/catalog"
	"ialbench/internal/run/spec"
	"ialbench/internal/system/platform"
)

// Program is a solver, or a maker of instances, that runs as another process. It has no
// revision, so an edit to it must show in its files.
type Program struct {
	// Dir is the folder that it runs in.
	Dir     string
	Command []string
	// Fingerprint hashes each word of the command that names a file, and the sources.
	// It is empty if none of them is on this machine.
	Fingerprint func() string
}

// solverProgram returns nil for a method that works in this process.
func solverProgram(dir string, entry spec.Method) (*Program, error) {
	switch entry.Name {
	case catalog.External:
		return newProgram(dir, entry.Grid["command"][0].List(), entry.Sources, true)
	case "highs":
		return newProgram(dir, []string{"highs"}, nil, true)
	}
	return nil, nil
}

// newProgram leaves a program on PATH, such as an interpreter, out of the fingerprint
// unless searchPath is set.
func newProgram(dir string, command, sources []string, searchPath bool) (*Program, error) {
	var paths []string
	if sources != nil {
		var err error
		if paths, err = match(dir, sources); err != nil {
			return nil, fmt.Errorf("sources: %w", err)
		}
	}
	paths = append(paths, command...)
	for i, word := range paths {
		if i == len(paths)-len(command) && filepath.Base(word) == word {
			if paths[i] = ""; searchPath {
				paths[i], _ = exec.LookPath(word) // empty if it is absent
			}
		} else {
			paths[i] = within(dir, word)
		}
	}
	return &Program{dir, command, sync.OnceValue(func() string { return hashFiles(paths) })}, nil
}

func hashFiles(paths []string) string {
	var digests []byte
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			digest, _ := platform.HashFile(path) // an unreadable file fails the run itself
			digests = append(digests, digest...)
		}
	}
	if digests == nil {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(digests))[:12]
}

// within returns a path that starts from dir unless it is absolute.
func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}
