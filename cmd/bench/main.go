// Bench runs experiments with first-order augmented Lagrangian methods. Run it with
// no arguments for its usage.
package main

import (
	"os"

	"ialbench/internal/cli"
)

func main() { os.Exit(cli.Process()) }
