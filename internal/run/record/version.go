package record

import (
	"cmp"
	"fmt"
)

// Version names the code of the method that made the run.
func (r *Record) Version() string { return VersionOf(r.Key.Code, r.Program, r.Key.Revision) }

// VersionOf returns the hash of a user's source, or that of a program's files, or a built-in method's revision.
func VersionOf(code, program string, revision int) string {
	return cmp.Or(code, program, fmt.Sprint("r", revision))
}
