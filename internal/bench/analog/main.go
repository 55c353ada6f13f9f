// Command analog measures the model of the memristor chip against its targets, and prints Markdown tables.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
)

func main() {
	wires := flag.String("wires", "../shared/crossbar/wire_resistance.json", "reference currents from badcrossbar")
	only := flag.String("only", "", "run one part: spice, wires, learning or published")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *only, *wires)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, only, wires string) error {
	parts := []struct {
		name string
		run  func(context.Context) error
	}{
		{"spice", againstSpice},
		{"wires", func(context.Context) error { return againstBadcrossbar(wires) }},
		{"learning", learning},
		{"published", published},
	}
	found := false
	for _, part := range parts {
		if only != "" && only != part.name {
			continue
		}
		found = true
		if err := part.run(ctx); err != nil {
			return fmt.Errorf("%s: %w", part.name, err)
		}
	}
	if !found {
		return fmt.Errorf("there is no part %q; -help lists them", only)
	}
	return nil
}

func table(title, about string, columns ...string) {
	fmt.Printf("\n### %s\n\n%s\n\n", title, about)
	line(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func line(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}
