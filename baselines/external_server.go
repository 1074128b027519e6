package baselines

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"ialbench/conic"
	"ialbench/internal/system/process"
)

// A request is a line of a server's input. A run is three of them: "read" the problem,
// "solve" it, and "write" the answer. Only the second is timed, and only it tells the
// target and the parameters, so that the work cannot move into the first.
type request struct {
	Step     string `json:"step"`
	Problem  string `json:"problem,omitempty"`
	MPS      string `json:"mps,omitempty"`
	CBF      string `json:"cbf,omitempty"`
	Solution string `json:"solution,omitempty"`
	*target
}

type target struct {
	Epsilon       float64                    `json:"epsilon"`
	Tolerance     float64                    `json:"tolerance"`
	Criterion     conic.Criterion            `json:"criterion"`
	TimeLimit     float64                    `json:"time_limit"`
	MaxIterations int                        `json:"max_iterations"`
	Budget        map[string]float64         `json:"budget"`
	Seed          uint64                     `json:"seed"`
	Parameters    map[string]json.RawMessage `json:"parameters"`
}

func (r request) line() []byte {
	line, _ := json.Marshal(r) // valid settings are finite
	return line
}

func (r request) reply() string { return "ialbench done " + r.Step }

// patience is how long a server may take to start and read a small problem, or to write its answer.
var patience = 2 * time.Minute

// serverArguments is the command without the words that are placeholders.
func (m External) serverArguments() []string {
	return slices.DeleteFunc(slices.Clone(m.Command), process.IsPlaceholder)
}

// askServer has the task done by a server, which is left running unless the task ends it.
func (m External) askServer(ctx context.Context, t task) (conic.Result, error) {
	server, err := m.serverThatRead(ctx, t)
	if err != nil {
		return conic.Result{}, err
	}
	defer server.Return()
	// A server that watches the limit itself has a moment to hand over its last point.
	limit := t.TimeLimit
	if limit > 0 {
		limit += limit/10 + 100*time.Millisecond
	}
	result, err := limited(ctx, limit, func(ctx context.Context) (process.Timing, error) {
		solve := request{Step: "solve", target: m.target(t)}
		return server.AskTimed(ctx, solve.line(), solve.reply())
	})
	if err != nil || result.Stop == conic.StopTimeLimit {
		return result, err
	}
	if err := askUntimed(ctx, server, request{Step: "write", Solution: t.solution}, t); err != nil {
		return result, err
	}
	err = readSolution(t, &result)
	holdToLimit(&result, t.TimeLimit)
	return result, err
}

// serverThatRead returns a server that holds the problem. One that has served before may
// have been left broken by that run, so its failure is not held against this one.
func (m External) serverThatRead(ctx context.Context, t task) (process.Loan, error) {
	for {
		server, err := process.Borrow(ctx, m.Dir, m.serverArguments())
		if err == nil {
			err = askUntimed(ctx, server, request{Step: "read", Problem: t.files["problem"], MPS: t.files["mps"], CBF: t.files["cbf"]}, t)
		}
		if err == nil || !server.Used || ctx.Err() != nil {
			return server, err
		}
	}
}

// askUntimed allows a second for each megabyte of the problem, beyond the patience.
func askUntimed(ctx context.Context, server process.Loan, r request, t task) error {
	limit := patience
	for _, path := range t.files {
		if info, err := os.Stat(path); err == nil {
			limit += time.Duration(info.Size()) * time.Microsecond
		}
	}
	within, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	err := server.Ask(within, r.line(), r.reply())
	if err != nil && within.Err() != nil && ctx.Err() == nil {
		return fmt.Errorf("the program did not print %q within %v; does it flush its output?", r.reply(), limit.Round(time.Second))
	}
	return err
}

func (m External) target(t task) *target {
	parameters := map[string]json.RawMessage{}
	for name, value := range m.Parameters {
		_, err := strconv.ParseFloat(value, 64)
		if parameters[name] = []byte(value); value != "true" && value != "false" && (err != nil || !json.Valid([]byte(value))) {
			parameters[name], _ = json.Marshal(value) // a string cannot fail
		}
	}
	budget := map[string]float64{}
	if t.Budget.Measure != "" {
		budget[t.Budget.Measure] = t.Budget.Amount
	}
	return &target{t.Epsilon, t.tolerance, cmp.Or(t.Criterion, conic.Absolute), t.TimeLimit.Seconds(), t.MaxIterations, budget, t.Seed, parameters}
}
