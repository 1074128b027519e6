// Package atomicfile writes files that are whole or absent, even after a crash.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Write writes a file beside path and renames it into place. If durable is set, the
// content also survives a loss of power.
func Write(path string, durable bool, fill func(io.Writer) error) error {
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	temporary := file.Name()
	if err = fill(file); err == nil && durable {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
		return describe(path, err)
	}
	return nil
}

func createBeside(path string) (*os.File, error) {
	file, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".ialbench-"+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, describe(path, err)
	}
	return file, nil
}

// Probe reports whether a file could be made at path, and leaves nothing behind.
func Probe(path string) error {
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// WriteBytes is [Write] for content that is at hand.
func WriteBytes(path string, durable bool, content []byte) error {
	return Write(path, durable, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// describe names the file that the user asked for, not the temporary one.
func describe(path string, err error) error {
	if onPath, ok := errors.AsType[*os.PathError](err); ok {
		err = onPath.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
