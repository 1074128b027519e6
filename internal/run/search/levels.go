package search

import (
	"math"
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/run/record"
)

// levels returns about count round values from one end of the dimension to the other, in
// order. The centre is among them, in place of the nearest unless that is an end.
func (d Dimension) levels(count int, centre param.Value) []param.Value {
	values := []param.Value{centre}
	if d.Values != nil && (len(d.Values) <= count || d.Unordered()) {
		return sortedOnce(append(values, d.Values...))
	}
	step := 1 / float64(count-1)
	at, within := d.Position(centre)
	values = append(values, d.Value(0), d.Value(1))
	for i := 1; i < count-1; i++ {
		if position := float64(i) * step; !within || math.Abs(position-at) > step/2 {
			values = append(values, d.round(position, step/3))
		}
	}
	return sortedOnce(values)
}

// neighbours returns a round value on each side of the centre, about half a step of the
// levels away, where a slice decides what is nearly as good.
func (d Dimension) neighbours(count int, centre param.Value) (values []param.Value) {
	step := 1 / float64(count-1)
	at, within := d.Position(centre)
	for _, position := range []float64{at - step/2, at + step/2} {
		if within && !d.Unordered() && position > step/4 && position < 1-step/4 {
			values = append(values, d.round(position, step/5))
		}
	}
	return values
}

// round returns the value with the fewest digits within some distance of a position. On a
// logarithmic scale those are the digits of its distance from the origin, and a power of ten comes first.
func (d Dimension) round(position, within float64) param.Value {
	if d.Values != nil {
		return d.Value(position)
	}
	low, target, high := d.At(position-within)-d.Origin, d.At(position)-d.Origin, d.At(position+within)-d.Origin
	if power := math.Copysign(math.Pow10(int(math.Round(math.Log10(math.Abs(target))))), target); d.Log && low <= power && power <= high && (!d.whole || math.Abs(power) >= 1) {
		target, low, high = power, power, power
	}
	largest := int(math.Ceil(math.Log10(max(math.Abs(low), math.Abs(high)))))
	for exponent := largest; exponent > largest-15 && (!d.whole || exponent >= 0); exponent-- {
		for _, unit := range []float64{math.Pow10(exponent), math.Pow10(exponent) / 2} {
			multiple := min(max(math.Round(target/unit), math.Ceil(low/unit)), math.Floor(high/unit))
			v := record.Round(d.Origin+float64(multiple*unit), 15)
			if multiple >= low/unit && (!d.whole || v == math.Trunc(v)) {
				return param.Number(min(max(v, d.From), d.To))
			}
		}
	}
	return d.Value(position)
}

func sortedOnce(values []param.Value) []param.Value {
	slices.SortFunc(values, param.Value.Compare)
	return slices.Compact(values)
}
