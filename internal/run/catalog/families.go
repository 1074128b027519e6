package catalog

import (
	"ialbench/generators"
	"ialbench/internal/formats"
	"ialbench/internal/param"
)

// Families has a line for each family of random instances.
var Families = []Family{
	family[generators.LP]("lp", "the paper's linear programs"),
	family[generators.QP]("qp", "convex quadratic programs with equalities"),
	family[generators.QCQP]("qcqp", "convex quadratic constraints"),
	family[generators.SOCP]("socp", "second-order cone programs"),
	family[generators.SDP]("sdp", "semidefinite programs"),
	family[generators.BasisPursuit]("basis-pursuit", "least ℓ₁ norm subject to equalities"),
	family[generators.Logistic]("logistic", "logistic regression with inequalities"),
	family[generators.ExpPower]("exp-power", "exponential and power cone programs"),
	family[generators.AppendixA]("appendix-a", "the LP of the paper's Appendix A, whose perturbed multiplier grows like 1/ε"),
	family[generators.NeymanPearson]("neyman-pearson", "classification with a limit on the loss of one class"),
	family[generators.Portfolio]("portfolio", "the best return over the simplex under a limit on risk"),
	family[generators.Transport]("transport", "optimal transport between two histograms"),
	family[generators.Completion]("completion", "nonnegative matrix completion in a nuclear-norm ball"),
	{Name: External, Summary: "instances that your own program writes; needs --allow-exec", Params: param.Declared[generator]()},
}

// generator declares the parameters of the family [External].
type generator struct {
	Command []string `param:"command" doc:"the program and its arguments, with {problem} and {seed}"`
}

// File stands in for the family of an instance that is read from a file.
var File = Family{Name: "file", Summary: "MPS, QPS, LP, CBF, SDPA, MAT or JSON files, as files = [...]", Params: param.Declared[formats.Options]()}

// Family describes a family of instances.
type Family struct {
	Name, Summary string
	Params        []param.Param
	// Own marks a user's family in Go. Its records are named by each instance's content,
	// which need not be generated again while Code, a hash of its source, stays the same.
	Own  bool
	Code string
	// New returns the family with the given parameters. It is nil for [File] and [External].
	New func(param.Set) (generators.Family, error)
}

func family[F generators.Family](name, summary string) Family {
	return Family{Name: name, Summary: summary, Params: param.Declared[F](), New: func(set param.Set) (generators.Family, error) { return param.Build[F](set) }}
}

// FindFamily returns the family of a name, in any letter case.
func FindFamily(name string) (Family, error) {
	return find("family", name, Families, func(f Family) string { return f.Name })
}
