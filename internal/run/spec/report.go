package spec

// Report declares the top-level keys that only tables and figures depend on.
type Report struct {
	Metric  string `param:"metric" choices:"iterations,matrix_passes,cpu_seconds" doc:"the cost that is tabulated, ranked and drawn"`
	Compare string `param:"compare" choices:"none,paper" doc:"paper sets the results beside the paper's Table 1"`
}
