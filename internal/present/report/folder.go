package report

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ialbench/internal/present/typography"
	"ialbench/internal/system/atomicfile"
)

// manifest lists the files that reports wrote in a folder, so that a later report
// can remove those that it has outdated, and no others.
const manifest = ".ialbench-files"

type folder struct {
	dir     string
	written []string
	// unset has the letters that its LaTeX files could not set.
	unset []rune
}

func (f *folder) write(name string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	f.written = append(f.written, name)
	return atomicfile.Write(filepath.Join(f.dir, name), false, fill)
}

func (f *folder) writeText(name, text string) error {
	if filepath.Ext(name) == ".tex" {
		f.unset = append(f.unset, typography.Unset(text)...)
	}
	return f.write(name, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// stem is the name of the table or the figure that a file belongs to.
func stem(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(name, filepath.Ext(name)), ".caption")
}

// close updates the manifest, and returns the files of earlier reports that stay. Only
// a complete report knows that a table or a figure no longer exists, and removes it.
func (f *folder) close(complete bool) (kept []string, err error) {
	listed, err := os.ReadFile(filepath.Join(f.dir, manifest))
	if err != nil && len(f.written) == 0 {
		return nil, nil
	}
	fresh, stems := map[string]bool{}, map[string]bool{}
	for _, name := range f.written {
		// A file system may not tell Main.tex from main.tex.
		fresh[strings.ToLower(name)], stems[stem(name)] = true, true
	}
	for name := range strings.FieldsSeq(string(listed)) {
		path := filepath.Join(f.dir, name)
		switch _, missing := os.Stat(path); {
		case name != filepath.Base(name) || !filepath.IsLocal(name) || fresh[strings.ToLower(name)] || missing != nil:
		case !complete || stems[stem(name)]:
			kept = append(kept, name)
		default:
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
		}
	}
	return kept, f.writeText(manifest, strings.Join(slices.Concat(f.written, kept), "\n")+"\n")
}
