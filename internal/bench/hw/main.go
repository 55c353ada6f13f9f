// Command hw measures the hardware that default flags give, after place and route, and prints Markdown.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// bench holds the flags, and the folder in which designs are built.
type bench struct {
	data string
	seed uint64
	work string
}

func main() {
	var b bench
	flag.StringVar(&b.data, "data", "../shared/data", "the folder of public data sets")
	flag.Uint64Var(&b.seed, "seed", 1, "the seed of the tables, the search and the placer")
	flag.StringVar(&b.work, "keep", "", "build in this folder and keep it; models found there are used again")
	only := flag.String("only", "", "run some parts, with commas between: f2, lanes, public, controller, others, million")
	flag.Parse()
	if err := b.run(*only); err != nil {
		fmt.Fprintln(os.Stderr, "hw:", err)
		os.Exit(2)
	}
}

func (b bench) run(only string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if b.work == "" {
		if b.work, err = os.MkdirTemp("", "fastids-bench-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(b.work)) }()
	}
	parts := map[string]func(context.Context) error{
		"f2": b.f2, "lanes": b.lanes, "public": b.public, "controller": b.controller, "others": b.others, "million": b.million,
	}
	all := []string{"f2", "lanes", "public", "controller", "others", "million"}
	names := all
	if only != "" {
		names = strings.Split(only, ",")
	}
	if i := slices.IndexFunc(names, func(name string) bool { return parts[name] == nil }); i >= 0 {
		return fmt.Errorf("there is no part %q; use some of %v", names[i], all)
	}
	for _, name := range names {
		if err := parts[name](ctx); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Println()
	}
	fmt.Printf("Seed %d, %d cores.\n", b.seed, runtime.GOMAXPROCS(0))
	return nil
}

// each does one job for each item, on all cores, and returns the results in order.
func each[In, Out any](ctx context.Context, items []In, job func(context.Context, In) (Out, error)) ([]Out, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	results := make([]Out, len(items))
	for i, item := range items {
		group.Go(func() (err error) {
			results[i], err = job(ctx, item)
			return err
		})
	}
	return results, group.Wait()
}

func heading(columns ...string) {
	fmt.Printf("| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}

func target(text string, met bool) {
	verdict := "MISSED"
	if met {
		verdict = "met"
	}
	fmt.Printf("- %s: %s.\n", text, verdict)
}
