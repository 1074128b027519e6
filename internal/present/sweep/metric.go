package sweep

import (
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

// MetricOf returns a study's metric as a search takes it, so that both take the same means.
func MetricOf(scale analysis.Scale) search.Metric {
	return search.Metric{Definition: scale.Definition, Of: analysis.Metric(scale.Name).Of, Counts: (*record.Record).EndedWell, Shift: scale.Shift}
}

// quantity names a metric within a sentence.
func quantity(metric search.Metric) string { return views.InSentence(metric.Title) }

func means(metric search.Metric) string {
	if metric.Shift > 0 {
		return "shifted geometric means"
	}
	return "arithmetic means"
}
