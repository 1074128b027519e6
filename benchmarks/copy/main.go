// Copy measures what a method loses by being written outside ialbench. It is the bench
// command with a copy of Algorithm 2 that uses public packages only:
//
//	go run ./benchmarks/copy run benchmarks/copy/copy.toml --jobs 1 --fresh
//
// The summary gives the ratio of the two times.
package main

import "ialbench/harness"

func main() { harness.Main(harness.Method[Copy]("copy", "Copy of Algorithm 2")) }
