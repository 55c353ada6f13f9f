package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/compare"
	"github.com/fastids/fastids/internal/montecarlo"
	"github.com/fastids/fastids/internal/table"
)

// study is the comparison of engines that run and compare share: its flags, its rows and its results.
type study struct {
	testPath  string
	tolerance float64
	widths    []int
	maxRows   int
	chips     int
	budget    float64

	train, test *table.Data
	*compare.Result
	MonteCarlo *montecarlo.Result `json:"monte_carlo,omitempty"`
}

func (s *study) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.testPath, "test", "", "score on this `file` (default: on a fifth of DATA, held out)")
	flags.Float64Var(&s.tolerance, "tolerance", 0.02, "the relative loss against float that a word width may cause")
	flags.IntSliceVar(&s.widths, "widths", []int{6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 24}, "word widths to sweep")
	flags.IntVar(&s.maxRows, "max-rows", 100000, "compare the engines on at most this many rows, chosen at random; 0 for all")
	flags.IntVar(&s.chips, "chips", montecarlo.DefaultChips, "memristor chips for each fault in the Monte Carlo run; 0 skips it")
	flags.Float64Var(&s.budget, "chip-seconds", montecarlo.QuickBudget, "shorten the Monte Carlo run's training to about this many seconds of one core; 0 for no limit")
}

func (s *study) checkFlags() error {
	for _, bits := range s.widths {
		spec := golden.Spec{Settings: golden.Settings{WordBits: bits}}
		if bits == 0 || spec.Validate() != nil {
			return fmt.Errorf("--widths: %d is out of range; use 6 to 32", bits)
		}
	}
	switch {
	case !(s.tolerance >= 0 && s.tolerance <= 100):
		return errors.New("--tolerance: give a fraction from 0 to 100, such as 0.02 for 2%")
	case s.maxRows < 0 || s.chips < 0 || !(s.budget >= 0):
		return errors.New("--max-rows, --chips and --chip-seconds cannot be negative; give 0 or more")
	}
	return nil
}

// split chooses the rows to train and to score on. The design only says which columns to read from --test.
func (a *app) split(s *study, path string, data *table.Data, d *golden.Design, format table.Options) (err error) {
	if s.testPath == "" {
		if s.train, s.test, err = compare.Holdout(data, a.seed); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return nil
	}
	if s.test, err = table.LoadFor(s.testPath, a.stdin, d, format); err != nil {
		return err
	}
	s.train = data
	a.notes(s.test.Notes)
	return nil
}

// job is work that reports how far it is.
type job func(ctx context.Context, progress func(done, total int)) error

// studyJobs fill in the study's results.
func (a *app) studyJobs(s *study, d *golden.Design) []job {
	train, test := compare.Thin(s.train, s.maxRows, a.seed), compare.Thin(s.test, s.maxRows, a.seed)
	if train != s.train || test != s.test {
		a.log.Infof("comparing the engines on at most %d rows; --max-rows 0 takes all", s.maxRows)
	}
	jobs := []job{func(ctx context.Context, progress func(int, int)) (err error) {
		s.Result, err = compare.Run(ctx, d, train, test, compare.Options{Seed: a.seed, Tolerance: s.tolerance, Widths: s.widths, Progress: progress})
		return err
	}}
	if s.chips > 0 {
		jobs = append(jobs, func(ctx context.Context, progress func(int, int)) (err error) {
			data := montecarlo.Data{Train: d.Samples(train.X, train.Y), Test: d.Samples(test.X, test.Y), Actual: test.Y}
			s.MonteCarlo, err = montecarlo.Run(ctx, d, data, montecarlo.Options{Seed: a.seed, Chips: s.chips, Budget: s.budget, Progress: progress})
			return err
		})
	}
	return jobs
}

// together runs jobs in order, one on each core, under one progress bar. The first error ends the others.
func (a *app) together(ctx context.Context, what string, jobs []job) error {
	const steps = 100 // of the bar, for each job
	update, finish := a.progress(what)
	defer finish()
	var mu sync.Mutex
	total := 0
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(runtime.GOMAXPROCS(0), 2))
	for _, job := range jobs {
		own := 0
		progress := func(done, of int) {
			mu.Lock()
			defer mu.Unlock()
			if now := min(steps*done/max(of, 1), steps); now >= own {
				total, own = total+now-own, now
				update(total, steps*len(jobs))
			}
		}
		group.Go(func() error {
			progress(0, 1)
			defer progress(1, 1)
			return job(ctx, progress)
		})
	}
	return group.Wait()
}
