package store_test

import (
	"path/filepath"
	"slices"
	"testing"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/runner"
	"ialbench/internal/run/spec"
	"ialbench/internal/run/store"
	"ialbench/internal/testkit"
)

// shifted is a user's family, and shift stands for an edit to it.
type shifted struct{}

var shift uint64

func (shifted) Size() (float64, error) { return 100, nil }

func (shifted) Generate(seed uint64) (generators.Instance, error) {
	return generators.LP{N: 8, M: 3, Density: 0.5}.Generate(seed + shift)
}

// A user has a method, a family and a folder of records.
type user struct {
	*testing.T
	dir    string
	method *catalog.Method
	family *catalog.Family
}

func method(name string) *catalog.Method {
	return &catalog.Methods[slices.IndexFunc(catalog.Methods, func(m catalog.Method) bool { return m.Name == name })]
}

func newUser(t *testing.T) user {
	methods, families := slices.Clone(catalog.Methods), slices.Clone(catalog.Families)
	t.Cleanup(func() { catalog.Methods, catalog.Families, shift = methods, families, 0 })
	testkit.Check(t, catalog.AddMethod[algorithms.Algorithm2]("mine", ""))
	testkit.Check(t, catalog.AddFamily[shifted]("shifted", ""))
	u := user{t, t.TempDir(), method("mine"), &catalog.Families[slices.IndexFunc(catalog.Families, func(f catalog.Family) bool { return f.Own })]}
	u.method.Code = "first"
	return u
}

func (u user) store() *store.Store {
	return store.Open(filepath.Join(u.dir, "results", "e", "records"))
}

// plan plans one run, as a report does.
func (u user) plan(overrides ...string) *plan.Plan {
	s, err := spec.Load(testkit.WriteFile(u, u.dir, "e.toml", "[[instances]]\nfamily = 'shifted'\n[[methods]]\nname = 'mine'\n"), overrides)
	testkit.Check(u, err)
	p, err := plan.Recall(s, u.store().Inputs())
	testkit.Check(u, err)
	return p
}

func (u user) save(key record.Key, defaults param.Set) {
	r := &record.Record{Format: record.Format, Key: key, Status: conic.Solved, Judge: runner.JudgeRevision, Defaults: defaults}
	r.Set(measure.Iterations, 10)
	testkit.Check(u, u.store().Prepare())
	testkit.Check(u, u.store().Save(r))
}

func (u user) expect(what string, shown bool, overrides ...string) {
	u.Helper()
	if r, err := u.store().Shown(u.plan(overrides...).Runs[0]); err != nil || (r != nil) != shown {
		u.Errorf("%s: the record is %+v (%v)", what, r, err)
	}
}

func TestARecordOfAUsersMethodStandsForItsOwnRunOnly(t *testing.T) {
	u := newUser(t)
	p := u.plan()
	u.save(p.Runs[0].Key(), p.Variants[0].Params)
	testkit.Check(t, u.store().Learn(p))
	u.expect("the same run", true)
	u.expect("another seed of the method", false, "method_seed=1")
	u.expect("a limit that the method may read", false, "max_iterations=1000")

	u.method.Code = "second"
	u.expect("an edited method", false)
	u.expect("the pinned version", true, "mine.build=first")
	rho0 := slices.IndexFunc(u.method.Params, func(p param.Param) bool { return p.Name == "rho0" })
	u.method.Params[rho0].Default = param.Number(7)
	u.expect("the pinned version at a new default", false, "mine.build=first")
	u.expect("the pinned version at its own default", true, "mine.build=first", "rho0=100")

	shift, u.family.Code = 1, "edited"
	u.expect("the pinned version on an edited family", false, "mine.build=first", "rho0=100")
}

func TestRecordsUnderAnInstancesFormerNameAreFound(t *testing.T) {
	u := newUser(t)
	run := u.plan("methods=alg2").Runs[0]
	if run.FormerKey().ID() == run.ID {
		t.Fatal("the two names are one")
	}
	u.save(run.FormerKey(), nil)
	u.expect("the same instance", true, "methods=alg2")
	shift = 1
	u.expect("another instance", false, "methods=alg2")
}

func TestAUsersRevisionFollowsThePapersMethods(t *testing.T) {
	before := newUser(t).method.Revision
	method("alg2").Revision++
	testkit.Check(t, catalog.AddMethod[algorithms.Algorithm2]("later", ""))
	if after := method("later").Revision; after != before+1 {
		t.Errorf("the revision goes from %d to %d", before, after)
	}
}
