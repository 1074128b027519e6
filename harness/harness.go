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
	"os"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/cli"
	"ialbench/internal/run/catalog"
)

// An Addition is a method or a family for [Main].
type Addition struct{ add func() error }

// Method adds a method under a name for experiment files, and a title for tables.
//
// M is a struct, or a pointer to one, whose tags declare its parameters:
//
//	Rho   float64 `param:"rho" default:"100" range:"(0,inf)" doc:"the penalty"`
//	Scale string  `param:"scale" choices:"none,rows" doc:"how A is scaled"`
//
// A parameter may also be an int or a bool. Each run gets a new M with all of them set.
//
// The method's records are named by a hash of the whole program. So no edit can leave old
// numbers in a table, and none repeats the runs of the built-in methods.
func Method[M conic.Method](name, title string) Addition {
	return Addition{func() error { return catalog.AddMethod[M](name, title) }}
}

// Family adds a family of instances, whose parameters are declared as for [Method]. The
// same seed must give the same instance.
//
// Records are named by the content of the instance. So editing the family repeats the runs
// on the instances that changed, and editing anything else repeats none.
func Family[F generators.Family](name, summary string) Addition {
	return Addition{func() error { return catalog.AddFamily[F](name, summary) }}
}

// Main runs the command line of the process, and exits. A bad tag or a name that is taken
// ends it at once, with exit code 2.
func Main(additions ...Addition) {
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
