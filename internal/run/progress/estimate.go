package progress

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"ialbench/internal/run/plan"
)

// An estimator learns how many seconds a unit of the plan's cost takes, for each
// method. Times are in seconds from the start.
type estimator struct {
	jobs    int
	methods map[methodKey]*method
	running map[string]activeRun
	// worked is the time that a run could have had by the moment last, which is less
	// than that while runs share a worker.
	worked, last float64
	// ended and unended are the sizes of the runs that have ended, and of the others.
	ended, unended sizes
}

// sizes sums over runs their costs, and the squares of those.
type sizes struct{ runs, costs, squares float64 }

func (s *sizes) add(cost, count float64) {
	*s = sizes{s.runs + count, s.costs + count*cost, s.squares + count*cost*cost}
}

// typical is the cost of the run in which a random unit of the work lies.
func (s sizes) typical() float64 { return s.squares / s.costs }

type methodKey struct{ name, label string }

type method struct {
	done evidence
	// waiting sums the costs of the runs that have not started, and limits their
	// limits on time. unlimited counts those without one.
	waiting, limits float64
	unlimited       int
}

type activeRun struct {
	*method
	cost, limit, since float64
}

// evidence sums over runs.
type evidence struct{ runs, cost, seconds float64 }

func (e evidence) with(cost, seconds float64) evidence {
	return evidence{e.runs + 1, e.cost + cost, e.seconds + seconds}
}

// atMost fades old evidence to the given cost. Runs start in order of size and the pace
// drifts with size, so the work just done says most about as much work to come.
func (e evidence) atMost(cost float64) evidence {
	if cost = max(cost, 0); e.cost > cost {
		return evidence{e.runs, cost, e.seconds * cost / e.cost}
	}
	return e
}

func newEstimator(runs []plan.Run, jobs int) *estimator {
	e := &estimator{jobs: jobs, methods: map[methodKey]*method{}, running: map[string]activeRun{}}
	for _, run := range runs {
		e.queue(run, 1)
		e.unended.add(costOf(run), 1)
	}
	return e
}

// queue adds a run to those that wait or, with a count of −1, takes it away.
func (e *estimator) queue(run plan.Run, count int) *method {
	key := methodKey{run.Variant.Method.Name, run.Variant.Label}
	if e.methods[key] == nil {
		e.methods[key] = &method{}
	}
	m := e.methods[key]
	m.waiting, m.limits = m.waiting+float64(count)*costOf(run), m.limits+float64(count)*run.Target.TimeLimit
	if run.Target.TimeLimit == 0 {
		m.unlimited += count
	}
	return m
}

// costOf has a floor, since any run takes some time to start and to store.
func costOf(run plan.Run) float64 { return max(run.Cost(), 1e-4) }

// advance returns the time worked by now.
func (e *estimator) advance(now float64) float64 {
	e.worked, e.last = e.worked+(now-e.last)*float64(e.jobs)/float64(max(len(e.running), e.jobs)), now
	return e.worked
}

func (e *estimator) start(run plan.Run, now float64) {
	now = e.advance(now)
	e.running[run.ID] = activeRun{e.queue(run, -1), costOf(run), run.Target.TimeLimit, now}
}

func (e *estimator) finish(run plan.Run, now float64) {
	if active, started := e.running[run.ID]; started {
		active.done = active.done.atMost(active.waiting).with(active.cost, e.advance(now)-active.since)
		delete(e.running, run.ID)
		e.ended.add(active.cost, 1)
		e.unended.add(active.cost, -1)
	}
}

// between returns a range for the seconds left. The pace is doubtful while few runs have
// ended, and where those to come differ from them in size.
func (e *estimator) between(now float64) (low, high float64) {
	const (
		greatest = 1.4  // of the logarithm of the error, a factor of 4
		least    = 0.25 // which is left of it after many runs of one size
		drift    = 0.2  // of the pace's logarithm, with that of the size
	)
	doubt := math.Hypot(greatest/math.Sqrt(1+e.ended.runs/4), least)
	if unlike := math.Log(e.unended.typical() / e.ended.typical()); !math.IsNaN(unlike) {
		doubt = math.Hypot(doubt, drift*unlike)
	}
	left, factor := e.left(now), math.Exp(min(doubt, greatest))
	return left / factor, max(left, min(left*factor, e.allowed()))
}

// allowed returns the most seconds that the limits on time leave, as of the last advance.
func (e *estimator) allowed() float64 {
	waiting, longest := 0.0, 0.0
	for _, m := range e.methods {
		if waiting += m.limits; m.unlimited > 0 {
			return math.Inf(1)
		}
	}
	for _, run := range e.running {
		if longest = max(longest, run.limit-(e.worked-run.since)); run.limit == 0 {
			return math.Inf(1)
		}
	}
	return longest + waiting/float64(e.jobs)
}

// left returns the seconds until the last run ends.
func (e *estimator) left(now float64) float64 {
	// What a run under way is expected to take depends on its method's pace, and is
	// evidence of that pace, so the two are iterated: but briefly, since until a run ends
	// nothing bounds the pace from above.
	const rounds = 2
	now = e.advance(now)
	paces := e.paces(nil, now)
	for range rounds {
		paces = e.paces(paces, now)
	}
	sum, longest := 0.0, 0.0
	for m, pace := range paces {
		seconds := pace * max(m.waiting, 0)
		if m.unlimited == 0 {
			seconds = min(seconds, m.limits)
		}
		sum += seconds
	}
	for _, run := range e.running {
		left := run.expected(paces[run.method], now) - (now - run.since)
		sum, longest = sum+left, max(longest, left)
	}
	return max(sum/float64(e.jobs), longest)
}

// paces returns each method's seconds for a unit of cost. The runs under way count at
// the given paces, unless those are nil. A method with few runs leans on all the others.
func (e *estimator) paces(given map[*method]float64, now float64) map[*method]float64 {
	const borrowedRuns = 0.5
	// A second of pretended work keeps the first short runs from swinging the estimate.
	all, own := evidence{cost: 1, seconds: 1}, map[*method]evidence{}
	for _, m := range e.methods {
		own[m], all = m.done, all.with(m.done.cost, m.done.seconds)
	}
	for _, run := range e.running {
		if given != nil {
			seconds := run.expected(given[run.method], now)
			own[run.method], all = own[run.method].with(run.cost, seconds), all.with(run.cost, seconds)
		}
	}
	paces := map[*method]float64{}
	for m, seen := range own {
		if paces[m] = all.seconds / all.cost; seen.seconds > 0 {
			paces[m] *= math.Pow(seen.seconds/seen.cost/paces[m], seen.runs/(seen.runs+borrowedRuns))
		}
	}
	return paces
}

// expected returns the mean length of a run that has lasted until now, if lengths are
// log-normal about the pace.
func (r activeRun) expected(pace, now float64) float64 {
	const spread, farTail = 0.7, 8 // a factor of two; in standard deviations
	mean, elapsed := pace*r.cost, now-r.since
	z := (math.Log(elapsed/mean) + spread*spread/2) / spread
	seconds := elapsed * (1 + spread/farTail)
	if z < farTail {
		seconds = mean * distuv.UnitNormal.CDF(spread-z) / distuv.UnitNormal.CDF(-z)
	}
	if r.limit > 0 {
		return min(seconds, max(r.limit, elapsed))
	}
	return seconds
}
