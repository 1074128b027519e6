package report

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ialbench/internal/system/atomicfile"
)

// manifest lists the files that a report wrote in a folder, so that a later report
// can remove those that it has outdated, and no others.
const manifest = ".ialbench-files"

type folder struct {
	dir     string
	written []string
}

func (f *folder) write(name string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	f.written = append(f.written, name)
	return atomicfile.Write(filepath.Join(f.dir, name), false, fill)
}

func (f *folder) writeText(name, text string) error {
	return f.write(name, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// sweep removes what an earlier report wrote and this one did not.
func (f *folder) sweep() error {
	listed, err := os.ReadFile(filepath.Join(f.dir, manifest))
	if err != nil && len(f.written) == 0 {
		return nil
	}
	for name := range strings.FieldsSeq(string(listed)) {
		if name == filepath.Base(name) && filepath.IsLocal(name) && !slices.Contains(f.written, name) {
			if err := os.Remove(filepath.Join(f.dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return f.writeText(manifest, strings.Join(f.written, "\n")+"\n")
}
