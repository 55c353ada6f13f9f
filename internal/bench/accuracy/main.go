// Command accuracy measures what `fit` achieves with default flags on rows that it never saw, and prints Markdown.
package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/search"
	"github.com/fastids/fastids/internal/table"
)

// bench holds the flags.
type bench struct {
	folder string
	seed   uint64
}

func main() {
	var b bench
	flag.StringVar(&b.folder, "data", "../shared/data", "the folder of public data sets")
	flag.Uint64Var(&b.seed, "seed", 1, "the seed of the search, and the first seed of generated tables")
	only := flag.String("only", "", "run one part: public, paper, long or million")
	flag.Parse()
	if err := b.run(*only); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(2)
	}
}

func (b bench) run(only string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	parts := []struct {
		name string
		run  func(context.Context) error
	}{{"public", b.public}, {"paper", b.paper}, {"long", b.long}, {"million", b.million}}
	found := false
	for _, part := range parts {
		if only != "" && only != part.name {
			continue
		}
		found = true
		if err := part.run(ctx); err != nil {
			return err
		}
	}
	if !found {
		return fmt.Errorf("there is no part %q; use public, paper, long or million", only)
	}
	fmt.Printf("Seed %d, %d cores.\n", b.seed, runtime.GOMAXPROCS(0))
	return nil
}

// measure is one fit, scored on test rows.
type measure struct {
	*search.Result
	fixed, float float64
	wall, cpu    time.Duration
}

func (b bench) fit(ctx context.Context, train, test *table.Data) (measure, error) {
	start, used := time.Now(), cpuTime()
	r, err := search.Fit(ctx, train, golden.Spec{}, search.Options{Seed: b.seed})
	if err != nil {
		return measure{}, err
	}
	m := measure{Result: r, wall: time.Since(start), cpu: cpuTime() - used}
	d := &r.Model.Design
	float := golden.NewFloat(golden.NewModel(d))
	if err := golden.Train(ctx, float, d, d.Samples(train.X, train.Y), b.seed); err != nil {
		return measure{}, err
	}
	m.fixed, m.float = score(golden.NewFixed(r.Model), d, test), score(float, d, test)
	return m, nil
}

func score(l golden.Learner, d *golden.Design, test *table.Data) float64 {
	return d.Score(golden.Predictions(l, d, d.Samples(test.X, test.Y)), test.Y)
}

// closeToFloat is the target for 16-bit words: an FVU within 2% or 1e-4 of float's.
func (m measure) closeToFloat() bool { return math.Abs(m.fixed-m.float) <= max(0.02*m.float, 1e-4) }

// cost gives the table cells for the design's size and the time of its search.
func (m measure) cost() string {
	d := &m.Model.Design
	return fmt.Sprintf("%d | %.1f | %.1f | %.1f", len(d.Groups), float64(d.MemoryBits())/1024, m.wall.Seconds(), m.cpu.Seconds())
}

const costHeading = "Groups | kbit | Fit, s | CPU, s"

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}

func usage() syscall.Rusage {
	var u syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &u) // fails only on bad arguments
	return u
}

func cpuTime() time.Duration {
	u := usage()
	return time.Duration(u.Utime.Nano() + u.Stime.Nano())
}

func peakMiB() float64 {
	if runtime.GOOS == "darwin" { // counts bytes, where Linux counts KiB
		return float64(usage().Maxrss) / (1 << 20)
	}
	return float64(usage().Maxrss) / (1 << 10)
}
