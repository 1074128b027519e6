// Package harness is the bench command as a library. A program of a few lines is that
// whole command, with its own methods and families added:
//
//	func main() {
//		harness.Main(
//			harness.Method[Fixed]("fixed", "Fixed ρ"),
//			harness.Family[Lasso]("lasso", "sparse fitting"),
//		)
//	}
//
// The package also reads problem files and records, for analysis of one's own.
package harness

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/cli"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/source"
)

// An Addition is a method or a family for [Main].
type Addition struct {
	add    func() error
	source fs.FS
}

// Source gives the program the Go files of its own main package, from a variable such as
//
//	//go:embed *.go
//	var source embed.FS
//
// Without them it reads the files where it was compiled. If those are gone or newer than the
// program, it names its methods' records by a hash of the executable, which no other build shares.
func Source(files fs.FS) Addition { return Addition{source: files} }

// Method adds a method under a name for experiment files, and a title for tables.
//
// M is a struct, or a pointer to one, whose tags declare its parameters:
//
//	Rho   float64 `param:"rho" default:"100" range:"(0,inf)" doc:"the penalty"`
//	Scale string  `param:"scale" choices:"none,rows" doc:"how A is scaled"`
//
// A parameter may also be an int or a bool. Each run gets a new M with all of them set.
//
// The method's records are named by the code that M can reach; see [Source]. An edit to that
// code repeats its runs, and an edit to anything else, or to comments or layout, repeats none.
func Method[M conic.Method](name, title string) Addition {
	return Addition{add: func() error { return catalog.AddMethod[M](name, title) }}
}

// Family adds a family of instances, whose parameters are declared as for [Method]. The
// same seed must give the same instance.
//
// Records are named by the content of the instance. So editing the family repeats the runs
// on the instances that changed, and editing anything else repeats none.
func Family[F generators.Family](name, summary string) Addition {
	return Addition{add: func() error { return catalog.AddFamily[F](name, summary) }}
}

// Main runs the command line of the process, and exits. A bad tag or a name that is taken
// ends it at once, with exit code 2.
func Main(additions ...Addition) {
	for _, addition := range additions {
		if addition.source != nil {
			source.Carried = addition.source
		}
	}
	var errs []error
	for _, addition := range additions {
		if addition.add != nil {
			errs = append(errs, addition.add())
		}
	}
	if err := errors.Join(errs...); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	os.Exit(cli.Process())
}
