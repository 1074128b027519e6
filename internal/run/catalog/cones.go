package catalog

import "ialbench/conic"

// ConeRevision rises whenever a projection that iterates changes its results, by as little as
// a bit. It names only the records of problems that have such a cone.
const ConeRevision = 1

// HasRevisedCone reports whether [ConeRevision] covers a block of k.
func HasRevisedCone(k conic.Cone) bool {
	for _, block := range conic.Blocks(k) {
		switch block.(type) {
		case conic.Semidefinite, conic.Exponential, conic.DualExponential, conic.Power, conic.DualPower:
			return true
		}
	}
	return false
}

// HasRevisedCone reports whether the instances of a built-in family have such a block.
func (f Family) HasRevisedCone() bool { return !f.Own && (f.Name == "sdp" || f.Name == "exp-power") }
