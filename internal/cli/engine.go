package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fastids/fastids/analog"
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/link"
	"github.com/fastids/fastids/internal/table"
	"github.com/fastids/fastids/rtlgen"
	"github.com/fastids/fastids/sim"
)

// engine runs a model, in software, in a simulator or on a board.
type engine interface {
	Run(samples []golden.Sample, learn bool) ([]golden.Result, error)
	Cells() ([][]int32, error)
	Close() error
}

// engineFlags are the flags that predict and learn share.
type engineFlags struct {
	name  string
	port  string
	table table.Options
}

func (f *engineFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.name, "engine", "fixed", "fixed, float, analog, icarus, verilator (both run the digital core) or serial")
	flags.StringVar(&f.port, "port", "", "serial device of the board, for --engine serial")
	f.table.AddFlags(flags)
	offer(cmd, "engine", "fixed", "float", "analog", "icarus", "verilator", "serial")
}

func (a *app) openEngine(ctx context.Context, m *golden.Model, f *engineFlags) (engine, error) {
	if (f.name == "serial") != (f.port != "") {
		return nil, errors.New("--engine serial and --port go together; give both or neither")
	}
	switch f.name {
	case "fixed":
		own := m.Clone()
		return software{golden.NewFixed(own), func() [][]int32 { return own.Cells }}, nil
	case "float":
		float := golden.NewFloat(m)
		return software{float, float.Cells}, nil
	case "analog":
		chip, err := analog.NewEngine(m, a.seed)
		if err != nil {
			return nil, err
		}
		return software{chip, chip.Cells}, nil
	case "icarus", "verilator":
		return sim.Open(ctx, m, sim.Options{Simulator: sim.Simulator(f.name), Hardware: rtlgen.Options{Backend: rtlgen.Digital}})
	case "serial":
		return link.Dial(ctx, f.port, m)
	}
	return nil, fmt.Errorf("--engine: %q is unknown; use fixed, float, analog, icarus, verilator or serial", f.name)
}

type software struct {
	learner golden.Learner
	cells   func() [][]int32
}

func (s software) Run(samples []golden.Sample, learn bool) ([]golden.Result, error) {
	step := s.learner.Predict
	if learn {
		step = s.learner.Learn
	}
	results := make([]golden.Result, len(samples))
	for i, sample := range samples {
		results[i] = step(sample)
	}
	return results, nil
}

func (s software) Cells() ([][]int32, error) { return s.cells(), nil }

func (software) Close() error { return nil }

// answer is an engine's result for a row of the table, in the user's units.
type answer struct {
	missing                    bool // the row lacks a value, and the engine did not see it
	actual, prediction, spread float64
}

// batchRows hides the round trip to a simulator or a board, and keeps memory flat.
const batchRows = 1024

// stream takes a table through an engine in row order, and hands over the answers a batch at a time. After learning
// it leaves the engine's state in m.
func (a *app) stream(ctx context.Context, m *golden.Model, path string, f *engineFlags, learn bool, take func([]answer) error) (err error) {
	rows, err := table.Open(path, a.stdin, &m.Design, learn, f.table)
	if err != nil {
		return err
	}
	defer rows.Close()
	e, err := a.openEngine(ctx, m, f)
	if err != nil {
		return err
	}
	defer func() {
		if closeErr := e.Close(); err == nil {
			err = closeErr
		}
	}()
	update, finish := func(int, int) {}, func() {}
	if learn || !isTerminal(a.stdout) {
		update, finish = a.progress("rows")
	}
	defer finish()

	for done, readErr := 0, error(nil); !errors.Is(readErr, io.EOF); {
		var answers []answer
		var samples []golden.Sample
		answers, samples, readErr = readBatch(rows, &m.Design)
		if err := ctx.Err(); err != nil {
			return err
		}
		if readErr != nil && !errors.Is(readErr, io.EOF) {
			return readErr
		}
		results, err := e.Run(samples, learn)
		if err != nil {
			return err
		}
		for i := range answers {
			if !answers[i].missing {
				answers[i].prediction, answers[i].spread = m.Design.Decode(results[0])
				results = results[1:]
			}
		}
		if err := take(answers); err != nil {
			return err
		}
		done += len(answers)
		update(done, -1)
	}
	finish()
	a.notes(rows.Notes())
	if learn {
		m.Cells, err = e.Cells()
	}
	return err
}

func readBatch(rows *table.Rows, d *golden.Design) (answers []answer, samples []golden.Sample, err error) {
	for len(answers) < batchRows {
		row, err := rows.Next()
		if err != nil {
			return answers, samples, err
		}
		answers = append(answers, answer{missing: row.Missing, actual: row.Y})
		if !row.Missing {
			samples = append(samples, d.Sample(row.X, row.Y))
		}
	}
	return answers, samples, nil
}
