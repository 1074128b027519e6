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
}

// File stands in for the family of an instance that is read from a file.
var File = Family{Name: "file", Summary: "MPS, QPS, CBF or SDPA files, as files = [...]", Params: param.Declared[formats.Options]()}

// Family describes a family of instances.
type Family struct {
	Name, Summary string
	Params        []param.Param
	// New returns the family with the given parameters.
	New func(param.Set) (generators.Family, error)
}

func family[F generators.Family](name, summary string) Family {
	return Family{name, summary, param.Declared[F](), func(set param.Set) (generators.Family, error) { return param.Build[F](set) }}
}

// FindFamily returns the family of a name, in any letter case.
func FindFamily(name string) (Family, error) {
	return find("family", name, Families, func(f Family) string { return f.Name })
}
