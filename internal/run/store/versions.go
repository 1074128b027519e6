package store

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// A held record may be in the folder of another experiment.
type held struct {
	*record.Record
	elsewhere bool
}

// lineage is what the records of a run have in common, whatever the method's version and
// parameters, the instance's content and the limits.
func lineage(key record.Key) string {
	key.Params, key.Revision, key.Cones, key.Code, key.Instance.Content = nil, 0, 0, "", ""
	return key.Unlimited()
}

// readAll indexes the records of every experiment, this one's first. Few commands need that.
func (s *Store) readAll() map[string][]held {
	all := map[string][]held{}
	for i, dir := range s.folders() {
		records, _ := Open(dir).All(context.Background()) // what cannot be read is no version
		for _, r := range records {
			// Release 1.1.0 stored this of a pinned run that it could not make.
			if r.Status != conic.Failed || !strings.HasPrefix(r.Reason, "only build ") {
				all[lineage(r.Key)] = append(all[lineage(r.Key)], held{r, i > 0})
			}
		}
	}
	return all
}

// relatives returns the records of a run's setting under its limits, of any content of its instance.
func (s *Store) relatives(run plan.Run) (found []held) {
	for _, h := range s.lineages()[lineage(run.Key())] {
		if hasSetting(h.Record, run.Variant) && meetsLimits(run, h.Record) {
			found = append(found, h)
		}
	}
	return found
}

// hasSetting allows for parameters that were added since the record, and for changed defaults.
func hasSetting(r *record.Record, v *plan.Variant) bool {
	had, defaults := param.Set{}, param.Defaults(v.Method.Params)
	maps.Copy(had, defaults)
	maps.Copy(had, r.Defaults)
	maps.Copy(had, r.Key.Params)
	for name := range r.Defaults { // one that is gone was left alone
		if _, declared := v.Params[name]; !declared {
			delete(had, name)
		}
	}
	return maps.Equal(had, v.Params)
}

func (s *Store) versions(run plan.Run) []held {
	contents := []string{run.Key().Instance.Content, run.FormerKey().Instance.Content}
	return slices.DeleteFunc(s.relatives(run), func(h held) bool { return !slices.Contains(contents, h.Key.Instance.Content) })
}

func isLater(a, b record.Key) bool { return a.Revision+a.Cones > b.Revision+b.Cones }

// Versions returns a run's record by each version of its method that has one, in any experiment.
func (s *Store) Versions(run plan.Run) map[string]*record.Record {
	found := map[string]*record.Record{}
	for _, h := range s.versions(run) {
		if known := found[h.Version()]; known == nil || isLater(h.Key, known.Key) {
			found[h.Version()] = h.Record
		}
	}
	return found
}

// Pinned returns the record of a run by the version, or the build, that its method is pinned
// to, under the name that it keeps for good; and whether another experiment holds it.
func (s *Store) Pinned(run plan.Run) (r *record.Record, elsewhere bool) {
	for _, h := range s.versions(run) {
		if (h.Version() == run.Variant.Pin || h.Build.ID == run.Variant.Pin) && (r == nil || isLater(h.Key, r.Key)) {
			r, elsewhere = retired(h.Record), h.elsewhere
		}
	}
	return r, elsewhere
}

// retired returns a copy of a record under a name that no later version takes. That is its own,
// but for another program, whose current version has the name without a code.
func retired(r *record.Record) *record.Record {
	old := *r
	old.Key.Code, old.Warnings = cmp.Or(r.Key.Code, r.Program), slices.Clone(r.Warnings)
	return &old
}

// retire keeps the record of a name, if it is by another version of a program than the given one.
func (s *Store) retire(id, program string) error {
	if program == "" {
		return nil
	}
	old, _ := s.Load(id) // a damaged one is not worth keeping
	if old == nil || old.Program == program || old.Program == "" || old.Key.Code != "" || old.Status == conic.Failed {
		return nil
	}
	return s.Save(retired(old))
}

// Discard deletes a run's record so that it is made again, but for one that cannot be.
func (s *Store) Discard(run plan.Run) error {
	if run.Variant.Pin != "" {
		return nil
	}
	if err := s.retire(run.ID, run.Variant.Fingerprint()); err != nil {
		return err
	}
	return s.Remove(run.ID)
}

// A Cause is why a run has no record.
type Cause int

// The causes.
const (
	NeverMade Cause = iota
	Damaged
	// MethodChanged and InstanceChanged mean that there is a record from before the change.
	MethodChanged
	InstanceChanged
)

// WhyMissing returns why a run has no record to show, and for [MethodChanged] the latest version that has one.
func (s *Store) WhyMissing(run plan.Run) (cause Cause, version string) {
	if _, err := s.Load(run.ID); err != nil {
		return Damaged, ""
	}
	switch versions := s.versions(run); {
	case run.Variant.Pin != "":
	case len(versions) > 0:
		return MethodChanged, slices.MaxFunc(versions, func(a, b held) int { return a.Finished.Compare(b.Finished) }).Version()
	case run.Case.Path == "" && len(s.relatives(run)) > 0, run.Case.Changed:
		return InstanceChanged, ""
	}
	return NeverMade, ""
}
