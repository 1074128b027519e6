// Bench runs experiments with first-order augmented Lagrangian methods. Run it with
// no arguments for its usage.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"ialbench/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	os.Exit(cli.Main(ctx, os.Args[1:], os.Stdout, os.Stderr))
}
