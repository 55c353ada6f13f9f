package verify

import (
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/rtlgen"
	"github.com/fastids/fastids/sim"
)

// Suite returns small designs that together use every feature of both back ends: first the digital cores, then the
// controllers. Coverage is measured on them, and faults are planted in them.
func Suite() []Case {
	by := func(input int, cuts ...int) golden.Partition { return golden.Partition{Input: input, Cuts: cuts} }
	group := func(input, levels int, by ...golden.Partition) golden.Group {
		return golden.Group{Input: input, Levels: levels, By: by}
	}
	pair := []golden.Group{group(0, 8, by(1, 5)), group(1, 2, by(0, 3, 10))}
	triple := []golden.Group{group(0, 2, by(1, 6), by(2, 9)), group(1, 8), group(2, 2, by(0, 8))}
	var cores, controllers []Case
	for i, s := range []struct {
		rule                 golden.Rule
		kernel               golden.Kernel
		memberBits, wordBits int
		classes, lanes       int
		groups               []golden.Group
		mode                 golden.WriteMode
		blank                bool
	}{
		{golden.RuleResidual, golden.Triangle, 3, 10, 0, 2, pair, golden.WriteFlux, false},
		{golden.RulePaper, golden.Gaussian, 0, 12, 0, 1, pair, golden.WriteFlux, false},
		{golden.RuleResidual, golden.Halving, 2, 7, 3, 4, triple, golden.WriteFlux, false},
		{golden.RulePaper, golden.Triangle, 2, 8, 3, 8, triple[:2], golden.WriteFlux, true},
		{golden.RuleResidual, golden.Gaussian, 0, 6, 2, 2, triple[1:], golden.WriteVerify, true},
	} {
		c := NewCase(3, s.classes, s.groups...)
		d := &c.Design
		d.Rule, d.Kernel, d.MemberBits, d.WordBits = s.rule, s.kernel, s.memberBits, s.wordBits
		if s.memberBits > 0 {
			d.Membership = golden.Fuzzy
		}
		d.Chip.Mode, d.Chip.Timing.Connectors = s.mode, 1+i%2
		if !s.blank { // a clear tries a stuck cell many times
			d.Chip.Faults = golden.Faults{DeviceSpread: 0.1, Stuck: 0.05}
		}
		c.Seed, c.Rows, c.Resets, c.Hardware.Blank, c.Hardware.Lanes = uint64(i+1), 32, 6, s.blank, s.lanes
		c.DSP = i == 1
		cores, controllers = append(cores, c), append(controllers, c.Controller())
	}
	return append(cores, controllers...)
}

// NewCase returns a small digital core with inputs of 16 levels, for a test to adapt.
func NewCase(inputs, classes int, groups ...golden.Group) Case {
	c := Case{Simulator: sim.Icarus, Seed: 1, Rows: 16, Resets: 1}
	c.Hardware = rtlgen.Options{Backend: rtlgen.Digital, Lanes: 2}
	d := &c.Design
	d.Settings = golden.Settings{
		Rule: golden.RuleResidual, Membership: golden.Crisp, Kernel: golden.Triangle, Sigma: 1.2, Levels: 16,
		Alpha1: 0.3, Alpha2: 0.9, Decay: 1, Epochs: 1, WordBits: 10, RateBits: 5, TapBits: 5,
	}
	d.Inputs, d.Target = columns(inputs, classes)
	d.Groups, d.Chip = groups, golden.DefaultChip()
	d.Chip.Circuit.ReadVolts = 0.02 // reads are long, too
	const clock = 5e3 // a pulse takes few cycles
	t := &d.Chip.Timing
	t.Clock, t.Dead, t.Settle, t.Convert, t.Gap, t.PWMBits, t.ChainBits = clock, 2/clock, 3/clock, 2/clock, 1/clock, 7, 3
	return c
}

// Controller returns the same design on the memristor back end, with fewer rows and resets.
func (c Case) Controller() Case {
	c.Hardware = rtlgen.Options{Backend: rtlgen.Memristor, Name: c.Hardware.Name, Blank: c.Hardware.Blank}
	c.Rows, c.Resets, c.DSP = 1+c.Rows/4, 1+c.Resets/4, false
	return c
}
