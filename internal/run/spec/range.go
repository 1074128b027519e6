package spec

import (
	"errors"
	"fmt"
	"math"

	"ialbench/internal/param"
)

// Range is an interval with a scale: linear, or logarithmic in the distance from an origin.
type Range struct {
	From, To float64
	Log      bool
	// Origin lies at an end of the interval or outside it.
	Origin float64
}

var logFrom = param.Param{Name: "log_from", Range: param.AnyNumber}

// Distance is what a logarithmic scale takes the logarithm of. If the range starts at its
// origin, a thousandth of its width is added, so that the scale spans three decades.
func (r Range) Distance(v float64) float64 {
	if r.From == r.Origin || r.To == r.Origin {
		return math.Abs(v-r.Origin) + (r.To-r.From)/1000
	}
	return math.Abs(v - r.Origin)
}

// At returns the number at a position from 0 to 1.
func (r Range) At(position float64) float64 {
	switch {
	case position <= 0:
		return r.From
	case position >= 1:
		return r.To
	case !r.Log:
		return r.From + float64(position*(r.To-r.From))
	}
	first, last := math.Log(r.Distance(r.From)), math.Log(r.Distance(r.To))
	distance := math.Exp(first+float64(position*(last-first))) - r.Distance(r.Origin)
	if r.To <= r.Origin {
		return r.Origin - distance
	}
	return r.Origin + distance
}

// Position is the inverse of At.
func (r Range) Position(v float64) float64 {
	if !r.Log {
		return (v - r.From) / (r.To - r.From)
	}
	first := math.Log(r.Distance(r.From))
	return (math.Log(r.Distance(v)) - first) / (math.Log(r.Distance(r.To)) - first)
}

func (r Range) straddles(origin float64) bool { return r.From < origin && origin < r.To }

// scaled returns the interval with the scale that the keys log and log_from ask for.
func (n *node) scaled(from, to float64) (Range, error) {
	r, log, origin := Range{From: from, To: to}, n.table["log"], n.table[logFrom.Name]
	switch {
	case log != nil && log.kind != boolNode:
		return r, log.fault(errors.New("needs true or false"))
	case origin == nil:
		if r.Log = log != nil && log.scalar.Number == 1; r.Log && from <= 0 {
			return r, n.fault(fmt.Errorf("a log range must start above zero, not from %v", from))
		}
		return r, nil
	case log != nil && log.scalar.Number == 0:
		return r, n.fault(errors.New("log_from asks for a logarithmic scale, and log = false for a linear one"))
	case origin.kind != numberNode:
		return r, origin.fault(errors.New("needs one number"))
	}
	r.Log, r.Origin = true, origin.scalar.Number
	if _, err := logFrom.Check(origin.scalar); err != nil {
		return r, origin.fault(err)
	}
	if r.straddles(r.Origin) {
		return r, origin.fault(fmt.Errorf("%v lies inside the range; distances are taken from an end of it, or from beyond", r.Origin))
	}
	if from != to && r.Distance(from) == r.Distance(to) {
		return r, origin.fault(fmt.Errorf("%v is too far from the range to tell its ends apart", r.Origin))
	}
	return r, nil
}
