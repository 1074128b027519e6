// Bench runs experiments with first-order augmented Lagrangian methods. Run it with
// no arguments for its usage.
package main

import "ialbench/harness"

func main() { harness.Main() }
