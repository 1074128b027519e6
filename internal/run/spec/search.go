package spec

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"ialbench/internal/param"
)

// Search is what bench tune looks for, and where it tests what it finds.
type Search struct {
	Tune      Tune
	TestSeeds []uint64
	// TestInstances take no part in the search.
	TestInstances []Instances
	// Searched goes with the file's own [[methods]].
	Searched []Searched

	// firstRange is the place of a searched range, if there is one.
	firstRange string
}

// Tune declares the keys of the [tune] table that take one value.
type Tune struct {
	Trials    int     `param:"trials" default:"200" range:"[1,1e5]" doc:"settings tried, for each method"`
	Batch     int     `param:"batch" default:"8" range:"[1,4096]" doc:"settings raced side by side, and so the most runs at a time"`
	Seed      int     `param:"seed" default:"1" range:"[0,inf)" doc:"of the search's own random choices"`
	MapBudget float64 `param:"map_budget" default:"1" range:"[0,100]" doc:"what the slices, planes and shares may cost, over what the search did; 0 leaves them out"`
	Theory    string  `param:"theory" choices:"anywhere,inside" doc:"inside tries only settings that meet the conditions of the method's theorems"`
}

// Searched is what a [[methods]] table adds to its grid for a search.
type Searched struct {
	// Ranges have no points and no step. In the grid each has its default.
	Ranges       map[string]Range
	InsideTheory bool
	// Winner is what the table asks for its winner, or nil.
	Winner *Winner
	// TunedFor, in the table of a winner, is the version of the method that was searched.
	TunedFor string
}

// Winner has the label and the style of a search's winner, which bench tune copies to best.toml.
type Winner struct {
	Label string
	keys  *node
}

var (
	searchKeys = []string{"tune", "test_instances", "base"}
	testSeeds  = param.Param{Name: "test_seeds", Kind: param.Integer, Range: "[0,inf)"}
)

// CheckGrid refuses an experiment that only bench tune can carry out.
func (s *Spec) CheckGrid() error {
	if s.firstRange == "" {
		return nil
	}
	return fmt.Errorf("%s: a range needs either points or step to make a grid; without them it is searched, by bench tune", s.firstRange)
}

// searchTargets lets overrides reach the [tune] table.
func searchTargets(root *node) []overrideTarget {
	if tune := root.subtable("tune"); tune.kind == tableNode {
		return []overrideTarget{{entry: tune, prefixes: []string{"tune"}, params: append(param.Declared[Tune](), testSeeds)}}
	}
	return nil
}

// readBase moves the folder that paths and commands are relative to.
func (s *Spec) readBase(root *node) error {
	base := root.table["base"]
	if base == nil {
		return nil
	}
	dir, err := base.text()
	if dir = filepath.FromSlash(dir); !filepath.IsAbs(dir) {
		dir = filepath.Join(s.Dir, dir)
	}
	s.Dir = dir
	return err
}

func (s *Spec) readSearch(root *node) (err error) {
	if s.Tune, err = settings[Tune](root.subtable("tune"), testSeeds.Name); err != nil {
		return err
	}
	if err := errors.Join(s.readBase(root), s.readTestSet(root)); err != nil {
		return err
	}
	entries, _ := root.entries("methods") // readMethods reports a fault
	for _, entry := range entries {
		searched, err := s.takeSearched(entry)
		if err != nil {
			return err
		}
		s.Searched = append(s.Searched, searched)
	}
	return nil
}

func (s *Spec) readTestSet(root *node) error {
	if tests := root.table["test_instances"]; tests != nil {
		if _, err := root.entries("test_instances"); err != nil {
			return err
		}
		var apart Spec
		if err := apart.readInstances(tableOf(map[string]*node{"instances": tests})); err != nil {
			return err
		}
		s.TestInstances = apart.Instances
	}
	seeds, _ := param.Find(param.Declared[Run](), "seeds")
	seen := map[param.Value]bool{}
	for _, seed := range s.Top.Values(seeds) {
		seen[seed] = true
	}
	for _, entry := range s.Instances {
		for _, seed := range entry.Seeds {
			seen[seed] = true
		}
	}
	given := root.table["tune"].table[testSeeds.Name]
	if given == nil {
		const first, count = 101, 10
		for seed := uint64(first); len(s.TestSeeds) < count; seed++ {
			if !seen[param.Number(float64(seed))] {
				s.TestSeeds = append(s.TestSeeds, seed)
			}
		}
		return nil
	}
	values, err := given.values(testSeeds)
	for _, seed := range values {
		if seen[seed] {
			return given.fault(fmt.Errorf("%v is also one of the search's seeds; a test needs seeds that the search never saw", seed))
		}
		s.TestSeeds = append(s.TestSeeds, uint64(seed.Number))
	}
	return err
}

// takeSearched takes out of a [[methods]] table what only a search understands.
func (s *Spec) takeSearched(entry *node) (Searched, error) {
	method, err := entry.method()
	if err != nil {
		return Searched{}, err
	}
	searched := Searched{Ranges: map[string]Range{}, InsideTheory: s.Tune.Theory == "inside"}
	taken := tableOf(map[string]*node{})
	for _, key := range []string{"theory", "winner", "tuned_for"} {
		if _, own := param.Find(method.Params, key); !own && entry.table[key] != nil {
			taken.table[key] = entry.table[key]
			delete(entry.table, key)
		}
	}
	if err := searched.read(taken); err != nil {
		return searched, err
	}
	for _, p := range method.Params {
		value := entry.table[p.Name]
		if value == nil || len(value.items()) != 1 || !value.items()[0].isSearched(p) {
			continue
		}
		if s.firstRange == "" {
			s.firstRange = value.place
		}
		r, start, err := value.items()[0].searchedRange(p)
		if err != nil {
			return searched, err
		}
		searched.Ranges[p.Name], entry.table[p.Name] = r, &node{scalar: start, place: value.place}
	}
	return searched, nil
}

func (s *Searched) read(keys *node) (err error) {
	if keys.table["theory"] != nil {
		tune, err := settings[Tune](keys, "winner", "tuned_for")
		if err != nil {
			return err
		}
		s.InsideTheory = tune.Theory == "inside"
	}
	if winner := keys.table["winner"]; winner != nil {
		if s.Winner, err = winner.winner(); err != nil {
			return err
		}
	}
	s.TunedFor, err = keys.optionalText("tuned_for")
	return err
}

func (n *node) winner() (*Winner, error) {
	if build := n.table["build"]; build != nil {
		return nil, build.fault(errors.New("belongs in the [[methods]] table itself, where it pins the search together with its winner"))
	}
	if _, err := n.grid(nil, append([]string{"label"}, styleKeys...)...); err != nil {
		return nil, err
	}
	_, styleErr := n.style()
	label, labelErr := n.optionalText("label")
	return &Winner{label, n}, cmp.Or(styleErr, labelErr)
}

// isSearched reports whether the node is a range that makes no grid. One of whole
// numbers on a linear scale does make one, with a step of 1.
func (n *node) isSearched(p param.Param) bool {
	if n.kind != tableNode || n.table["from"] == nil || n.table["to"] == nil || n.table["points"] != nil || n.table["step"] != nil {
		return false
	}
	log, long := n.table["log"], n.table["to"].scalar.Number-n.table["from"].scalar.Number >= MaxRuns
	return p.Kind == param.Real || p.Kind == param.Integer && (log != nil && log.scalar.Number == 1 || n.table[logFrom.Name] != nil || long || n.table["default"] != nil)
}

// searchedRange also returns the value that the search must beat: the range's own
// default, or the declared one, or else the middle.
func (n *node) searchedRange(p param.Param) (r Range, start param.Value, err error) {
	ends := tableOf(map[string]*node{"points": {scalar: param.Number(3)}})
	ends.place = n.place
	for key, value := range n.table {
		if key != "default" {
			ends.table[key] = value
		}
	}
	values, err := ends.values(p)
	if err != nil {
		return r, start, err
	}
	r, _ = n.scaled(values[0].Number, values[len(values)-1].Number) // values has checked it
	if !r.Log && n.table["log"] == nil && p.LogFrom != nil && !r.straddles(*p.LogFrom) {
		r.Log, r.Origin = true, *p.LogFrom
	}
	if r.From == r.To || math.IsInf(r.To-r.From, 0) {
		return r, start, n.fault(errors.New("a searched range needs two different ends, a finite distance apart"))
	}
	given := n.table["default"]
	if given == nil {
		if _, err := p.Check(p.Default); err == nil && !p.Required {
			return r, p.Default, nil
		}
		return r, values[1], nil
	}
	if given.kind != numberNode {
		return r, start, given.fault(errors.New("default needs one number"))
	}
	start, err = p.Check(given.scalar)
	return r, start, given.fault(err)
}

func tableOf(members map[string]*node) *node { return &node{kind: tableNode, table: members} }
