package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"ialbench/internal/present/typography"
)

// shows reports whether the axis has a place for v. gonum's log axis panics on the rest.
func (a Axis) shows(v float64) bool { return math.Abs(v) < 1e300 && (!a.Log || v > 1e-300) }

// configure sets up a gonum axis of about the given length for the values.
func (a Axis) configure(axis *plot.Axis, values []float64, length, size vg.Length) {
	axis.Label.Text, axis.Label.Padding, axis.Padding = a.Label, 2, 0
	axis.Label.TextStyle.Font.Size, axis.Tick.Label.Font.Size = size, size-1
	axis.Label.TextStyle.Handler, axis.Tick.Label.Handler = scriptText{}, scriptText{}
	axis.Tick.Length = 3.5
	if a.Names != nil {
		axis.Min, axis.Max = -0.5, float64(len(a.Names))-0.5
		axis.Tick.Marker = a.nameTicks(int(length / size))
		return
	}
	values = slices.DeleteFunc(slices.Concat(values, a.Include), func(v float64) bool { return !a.shows(v) })
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	if a.Log {
		low, high = math.Log10(low), math.Log10(high)
	}
	margin := 0.05 * (high - low)
	if margin < 1e-6*max(math.Abs(low), 1) {
		margin = max(0.1*math.Abs(low), 0.3)
	}
	axis.Min, axis.Max = low-margin, high+margin
	labels := max(3, int(length/(2.6*size)))
	if !a.Log {
		axis.Tick.Marker = linearTicks(axis.Min, axis.Max, labels)
		return
	}
	axis.Scale, axis.Min, axis.Max = plot.LogScale{}, math.Pow(10, axis.Min), math.Pow(10, axis.Max)
	axis.Tick.Marker = logTicks(axis.Min, axis.Max, labels)
}

// nameTicks labels at most the given number of positions.
func (a Axis) nameTicks(labels int) (ticks plot.ConstantTicks) {
	every := (len(a.Names)-1)/max(labels, 1) + 1
	for i := 0; i < len(a.Names); i += every {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: a.Names[i]})
	}
	return ticks
}

// linearTicks steps by 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64, labels int) (ticks plot.ConstantTicks) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/float64(labels))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > float64(labels) {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: strconv.FormatFloat(i*step+0, 'g', 7, 64)})
	}
	return ticks
}

// logTicks labels powers of ten, and also 2 and 5 times them if the range is short.
func logTicks(low, high float64, labels int) (ticks plot.ConstantTicks) {
	decades := math.Log10(high / low)
	if decades < 0.75 {
		return linearTicks(low, high, min(labels, 5))
	}
	every := int(decades)/labels + 1
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit <= 9 && (digit == 1 || decades < 7); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
			switch short := decades < 1.9 && (digit == 1 || digit == 2 || digit == 5); {
			case short && exponent >= -2 && exponent <= 2:
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 3, 64)
			case short && digit > 1:
				tick.Label = strconv.Itoa(digit) + "×10" + typography.Raise(exponent)
			case digit == 1 && exponent%every == 0:
				tick.Label = "10" + typography.Raise(exponent)
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
