package rtlgen

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/script"
	"github.com/fastids/fastids/internal/trace"
)

// The size of the stand-alone vectors, which Icarus is to run in seconds.
const (
	vectorCycles = 20000 // for the corner cases, and again for the rows
	vectorWords  = 512
)

// benchView describes the test bench to its templates.
type benchView struct {
	Layout               Layout
	Ports, Outputs, Pins []port // Ports is without the clock and the reset
	NumberBits           int
	Patience             int
	Sources, Links       []string
}

// bench emits the test bench, and the vectors with which it checks the design by itself.
func (b *builder) bench() error {
	chip := b.options.Backend == Memristor
	cost := script.CostOf(b.design, chip, b.back.Lanes)
	top := b.topView()
	v := benchView{
		Layout: b.layout, Ports: top.Ports[2:], Pins: top.Pins, NumberBits: max(b.layout.SampleBits, 32),
		Patience: 1024 + b.back.Patience + cost.Update, Links: []string{"host"},
	}
	if chip {
		v.Links = append(v.Links, "chip")
	} else {
		v.Patience += 4 * (cost.Update + cost.Clear)
	}
	for _, p := range v.Ports {
		if p.Output() {
			v.Outputs = append(v.Outputs, p)
		}
	}
	b.copy("tb/fastids_tb_link.v", "tb/fastids_tb_host.v", "tb/fastids_tb.cpp")
	b.render("tb/fastids_tb.v.tmpl", v)
	v.Sources = b.paths("tb/", ".v")
	b.render("tb/test.mk.tmpl", v)
	return b.vectors(chip, cost)
}

func (b *builder) vectors(chip bool, cost script.Cost) error {
	plan := script.NewPlan(b.model, chip, cost, vectorCycles)
	plan.Words = min(cmp.Or(plan.Words, vectorWords), vectorWords)
	var pins recordedPins
	ref := script.NewCore(b.model)
	if chip {
		var err error
		if ref, err = script.NewChip(b.model, plan.Seed, b.options.Blank, &pins); err != nil {
			return err
		}
	}

	corners := script.NewCorners(b.design, rand.New(rand.NewPCG(plan.Seed, 1)))
	rows := func(yield func(golden.Sample) bool) {
		for range plan.Corners {
			if !yield(corners.Sample()) {
				return
			}
		}
	}
	oracle := script.NewOracle(b.model, b.options.Blank, ref)
	var commands, expected []byte
	for c := range plan.Commands(rows) {
		commands = c.Append(commands, b.layout)
		if want, ok := oracle.Run(&c); ok {
			expected = want.Append(expected)
		}
	}
	b.add("tb/host.hex", commands)
	b.add("tb/host_expected.hex", expected)
	if chip {
		b.add("tb/chip.hex", pins.codes)
		b.add("tb/chip_expected.hex", pins.events)
	}
	return nil
}

// recordedPins writes down what the golden controller does to the chip, and what the chip answers.
type recordedPins struct{ events, codes []byte }

func (p *recordedPins) Observe(want trace.Record) (trace.Record, bool) {
	p.events = want.Append(p.events)
	return want, true
}

func (p *recordedPins) Answer(code uint32) { p.codes = fmt.Appendf(p.codes, "%x\n", code) }
