// This program is the whole bench command, with a method and a family of your own:
//
//	go run . run experiment.toml
//	go run . list
//	go test
package main

import (
	"embed"

	"ialbench/harness"
)

// The records of your methods are named by their source, wherever the program runs.
//
//go:embed *.go
var sourceFiles embed.FS

func main() {
	harness.Main(
		harness.Source(sourceFiles),
		harness.Method[Fixed]("fixed", "Fixed ρ"),
		harness.Family[Lasso]("lasso", "sparse fitting, with a planted optimum"),
	)
}
