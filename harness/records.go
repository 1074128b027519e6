package harness

import (
	"context"
	"maps"
	"math"
	"path/filepath"
	"time"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/record"
	"ialbench/internal/run/store"
)

// Record is one finished run, as it is stored.
type Record struct {
	ID string
	// Family is "file" for a problem file, which is known only by the hash of its text.
	Family, Content string
	Instance        Parameters
	Seed            uint64
	Method          string
	Parameters      Parameters
	// Revision is that of a built-in method, and Build the hash of the program that made
	// the run. A folder keeps the records of earlier ones too.
	Revision int
	Build    string
	// Version tells apart the versions of any method, as bench history lists them.
	Version string
	// Settings has the tolerance, the criterion, the limits and the budget.
	Settings conic.Settings

	Status        conic.Status
	Reason        string
	OutsideTheory []string
	// Residuals are the judge's, with the objective in the file's own sense.
	Residuals conic.Residuals

	OuterIterations, Iterations, MatrixPasses, CappedSubproblems int
	// CPUSeconds and WallSeconds are NaN for a run that shared its products with others.
	CPUSeconds, WallSeconds float64
	Trace                   []conic.TracePoint
	Finished                time.Time

	// Measures has the run's numbers by the names of their columns, with the counts of the
	// oracles and its family's and its method's own. Each point of the trace has them in its Iterate.
	Measures map[string]float64
	// X and Lambda are the judged pair, and Ray any certificate, if the experiment has
	// keep_solutions. [File.Solution] states a pair in its file's terms.
	X, Lambda, Ray []float64
}

// Parameters are those of a family or a method, by name. One that this program does not
// declare is absent where it had its default.
type Parameters struct {
	Numbers map[string]float64
	Texts   map[string]string
}

// ReadRecords returns all records in an experiment's folder, such as results/table1, in
// the order of their IDs. If some cannot be read, it returns the others and an error.
func ReadRecords(ctx context.Context, dir string) ([]Record, error) {
	stored, err := store.Open(filepath.Join(dir, "records")).All(ctx)
	records := make([]Record, len(stored))
	for i, r := range stored {
		records[i] = newRecord(r)
	}
	return records, err
}

func newRecord(r *record.Record) Record {
	key := r.Key
	method, _ := catalog.FindMethod(key.Method) // one of another program has no defaults here
	family, err := catalog.FindFamily(key.Instance.Family)
	if err != nil && key.Instance.Family == catalog.File.Name {
		family = catalog.File
	}
	out := Record{
		ID: key.ID(), Family: key.Instance.Family, Content: key.Instance.Content, Instance: newParameters(family.Params, key.Instance.Params), Seed: key.Instance.Seed,
		Method: key.Method, Parameters: newParameters(method.Params, key.Params), Revision: key.Revision, Build: r.Build.ID, Version: r.Version(), Settings: key.Settings(),
		Status: r.Status, Reason: r.Reason, OutsideTheory: r.OutsideTheory,
		Residuals:       conic.Residuals{Primal: r.Of(measure.PrimalResidual), Dual: r.Of(measure.DualResidual), Gap: r.Of(measure.Gap), Objective: r.Of(measure.Objective)},
		OuterIterations: int(r.Measures[measure.OuterIterations]), Iterations: int(r.Measures[measure.Iterations]),
		MatrixPasses: int(r.Measures[measure.MatrixPasses]), CappedSubproblems: int(r.Measures[measure.CappedSubproblems]),
		CPUSeconds: r.Of(measure.CPUSeconds), WallSeconds: r.Of(measure.WallSeconds), Finished: r.Finished, Measures: r.Measures,
	}
	if r.Shared {
		out.CPUSeconds, out.WallSeconds = math.NaN(), math.NaN()
		out.Measures[measure.CPUSeconds], out.Measures[measure.WallSeconds] = math.NaN(), math.NaN()
	}
	if s := r.Solution; s != nil {
		out.X, out.Lambda, out.Ray = plain(s.X), plain(s.Lambda), plain(s.Ray)
	}
	for _, at := range r.Trace.Points() {
		out.Trace = append(out.Trace, conic.TracePoint{
			Iterations: int(at[measure.Iterations]), Seconds: at.Of(measure.CPUSeconds), Iterate: &conic.Iterate{Measures: at},
			Residuals: conic.Residuals{Primal: at.Of(measure.PrimalResidual), Dual: at.Of(measure.DualResidual), Gap: at[measure.Gap], Objective: at.Of(measure.Objective)},
		})
	}
	return out
}

func plain(v []record.Float) (out []float64) {
	for _, entry := range v {
		out = append(out, float64(entry))
	}
	return out
}

func newParameters(declared []param.Param, stored param.Set) Parameters {
	p, all := Parameters{map[string]float64{}, map[string]string{}}, param.Defaults(declared)
	maps.Copy(all, stored)
	for name, value := range all {
		if value.IsText() {
			p.Texts[name] = value.Text
		} else {
			p.Numbers[name] = value.Number
		}
	}
	return p
}
