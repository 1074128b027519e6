// Package scaffold has what bench init writes. The folders golang, python and matlab are working
// programs, so that the project's checks cover them.
package scaffold

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// Starter is a commented experiment.
//
//go:embed starter.toml
var Starter string

//go:embed golang/*.go golang/*.toml python/*.py python/*.toml matlab
var folders embed.FS

// Files maps paths to contents.
type Files map[string]string

// copyOf names the folder's experiment after the user's folder, as its results will be.
func copyOf(folder, name string) Files {
	files := Files{}
	rename := strings.NewReplacer("experiment.toml", name+".toml")
	// An embedded folder always reads.
	_ = fs.WalkDir(folders, folder, func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() {
			text, _ := folders.ReadFile(path)
			files[rename.Replace(strings.TrimPrefix(path, folder+"/"))] = rename.Replace(string(text))
		}
		return nil
	})
	return files
}

// Python returns a helper, a solver, a family and an experiment.
func Python(name string) Files { return copyOf("python", name) }

// Matlab returns the same for Octave and Matlab.
func Matlab(name string) Files { return copyOf("matlab", name) }

// Go returns a module with a method, a family, a test and an experiment. source is where
// it finds ialbench: a checkout, a git URL with an optional @VERSION, or "" for the sources
// that this program was built from. For a URL, the module needs go mod tidy before it runs.
func Go(name, source string) (files Files, needsTidy bool, err error) {
	files = copyOf("golang", name)
	head := fmt.Sprintf("module %s\n\n", strings.TrimLeft(notInPath.ReplaceAllString(name+"-bench", "-"), "-"))
	if remote := gitURL.FindStringSubmatch(source); remote != nil && !isFolder(source) {
		version := cmp.Or(remote[3], "main")
		if remote[1] == "github.com" { // Go refuses the suffix there, and needs it on hosts that it does not know
			remote[2] = strings.TrimSuffix(remote[2], ".git")
		}
		files["go.mod"] = head + fmt.Sprintf("go 1.26.0\n\nrequire ialbench v0.0.0\n\nreplace ialbench => %s/%s %s\n", remote[1], remote[2], version)
		return files, true, nil
	}
	if source == "" {
		_, here, _, _ := runtime.Caller(0)
		if source = filepath.Join(here, "..", "..", "..", ".."); !filepath.IsAbs(source) || !isFolder(source) {
			return nil, false, errors.New("the sources that this program was built from are not here; give a checkout or a git URL with --ialbench")
		}
	}
	if source, err = filepath.Abs(source); err != nil {
		return nil, false, err
	}
	// With the checkout's own requirements and sums, the module builds as it stands.
	module, moduleErr := os.ReadFile(filepath.Join(source, "go.mod"))
	sums, sumsErr := os.ReadFile(filepath.Join(source, "go.sum"))
	requirements, isOurs := strings.CutPrefix(strings.ReplaceAll(string(module), "\r", ""), "module ialbench\n\n")
	if moduleErr != nil || sumsErr != nil || !isOurs {
		return nil, false, fmt.Errorf("%s is neither a checkout of ialbench nor a git URL", source)
	}
	files["go.mod"] = head + requirements + fmt.Sprintf("\nrequire ialbench v0.0.0\n\nreplace ialbench => %q\n", filepath.ToSlash(source))
	files["go.sum"] = string(sums)
	return files, false, nil
}

var (
	notInPath = regexp.MustCompile(`[^A-Za-z0-9]+`)
	// gitURL finds the host, the path and the version in each way to write a repository.
	gitURL = regexp.MustCompile(`^(?:\w+://)?(?:\w+@)?([\w-]+(?:\.[\w-]+)+)[:/]([\w./~-]+?)/?(?:@([\w./+-]+))?$`)
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
