// This program is the whole bench command, with a method and a family of your own:
//
//	go run . run experiment.toml
//	go run . list
//	go test
package main

import "ialbench/harness"

func main() {
	harness.Main(
		harness.Method[Fixed]("fixed", "Fixed ρ"),
		harness.Family[Lasso]("lasso", "sparse fitting, with a planted optimum"),
	)
}
