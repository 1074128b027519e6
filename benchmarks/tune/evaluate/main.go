// Command evaluate makes the runs of another tuner, without the cost of starting bench for each.
//
//	evaluate EXPERIMENT OUT
//
// Each line of the input has overrides, as --set takes them, that leave the experiment no
// range. The answer is a line of JSON with the runs that result, whose records OUT keeps.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"log"
	"os"
	"strings"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/report"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/runner"
	"ialbench/internal/run/spec"
	"ialbench/internal/run/store"
)

type outcome struct {
	Solved bool    `json:"solved"`
	Passes float64 `json:"passes"`
}

type unwatched struct{}

func (unwatched) Started(plan.Run)                  {}
func (unwatched) Finished(plan.Run, *record.Record) {}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: evaluate EXPERIMENT OUT")
	}
	records := store.Open(report.DirsOf(os.Args[2], "runs").Records())
	if err := records.Prepare(); err != nil {
		log.Fatal(err)
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		outcomes, err := evaluate(context.Background(), records, os.Args[1], strings.Fields(lines.Text()))
		if err == nil {
			err = json.NewEncoder(os.Stdout).Encode(outcomes)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func evaluate(ctx context.Context, records *store.Store, experiment string, overrides []string) (outcomes []outcome, err error) {
	s, err := spec.Load(experiment, overrides)
	if err != nil {
		return nil, err
	}
	p, err := plan.New(s)
	if err != nil {
		return nil, err
	}
	work := runner.New(records)
	survey, err := work.Survey(ctx, p.Runs)
	if err == nil {
		err = work.Run(ctx, survey.Missing, 1, unwatched{})
	}
	if err != nil {
		return nil, err
	}
	for _, run := range p.Runs {
		r, err := records.Load(run.ID)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, outcome{r.Answered() && !analysis.Contradicts(run.Case, r), analysis.MatrixPasses.Of(r)})
	}
	return outcomes, nil
}
