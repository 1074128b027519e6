package figures

import (
	"fmt"
	"strings"

	"ialbench/internal/present/chart"
	"ialbench/internal/run/plan"
)

// profiles draws Dolan and Moré's performance profiles, a figure for each cost.
func (d drawer) profiles() (figures []chart.Figure) {
	if len(d.Variants) > mostSeries {
		return nil
	}
	for _, metric := range d.metrics() {
		profiles := d.Profiles(metric)
		if len(profiles) < 2 || profiles[0].Instances < 2 {
			continue
		}
		end, variants := 2.0, make([]*plan.Variant, len(profiles))
		for i, profile := range profiles {
			if variants[i] = profile.Variant; len(profile.Ratios) > 0 {
				end = max(end, 1.3*profile.Ratios[len(profile.Ratios)-1])
			}
		}
		series := d.seriesFor(variants, chart.Trail, func(i int, _ *plan.Variant) []chart.Point {
			points, share := []chart.Point{chart.At(1, 0)}, 0.0
			for k, ratio := range profiles[i].Ratios {
				before := share
				if share = float64(k+1) / float64(profiles[i].Instances); ratio == 1 {
					points[0] = chart.At(1, share)
				} else {
					points = append(points, chart.At(ratio, before), chart.At(ratio, share))
				}
			}
			return append(points, chart.At(end, share))
		})
		figures = append(figures, chart.Figure{
			Name: "profile-" + string(metric),
			Caption: fmt.Sprintf("Performance profile of %s over %d instances. A run that is not solved, or not supported, is never within any factor.",
				strings.ReplaceAll(string(metric), "_", " "), profiles[0].Instances),
			Panels: []chart.Panel{{
				X: chart.Axis{Label: metric.Title() + " over the best", Log: true},
				Y: chart.Axis{Label: "Share of instances", Include: []float64{0, 1}}, Series: series,
			}},
		})
	}
	return figures
}
