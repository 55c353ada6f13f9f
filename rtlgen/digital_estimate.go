package rtlgen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fastids/fastids/golden"
)

// Cost is the size and the speed of a digital core with its bus interfaces.
type Cost struct {
	Lanes      int // write ports: the cells that an update changes in one cycle
	LogicCells int // on an iCE40, estimated; on the UP5K with the macro FASTIDS_DSP defined
	BlockRAMs  int // on an iCE40

	CellsPerUpdate      int // the kernel's cells, times the active planes, times the vectors
	CyclesPerUpdate     int // sustained, whatever the samples are
	CyclesPerPrediction int
	Latency             int // cycles from the core's taking a sample to be predicted until it offers the result
}

// Estimate returns the cost of the core that [Generate] makes of a valid design, without running any tool. If the
// design does not fit the device, the error says what to shrink.
//
// With lanes 0 it takes the fastest core that fits, among those whose lanes are not mostly idle. Otherwise it takes as
// many lanes as the design can use, up to that number. With no device it tries each of [Devices] in turn, and so
// refuses nothing.
func Estimate(d *golden.Design, device string, lanes int) (Cost, error) {
	p, err := choosePlan(d, device, lanes)
	if err != nil {
		return Cost{}, err
	}
	return p.Cost, nil
}

func choosePlan(d *golden.Design, device string, lanes int) (*plan, error) {
	devices := Devices()
	if device != "" {
		only, err := FindDevice(device)
		if err != nil {
			return nil, err
		}
		devices = []Device{only}
	}

	var err error
	for _, device := range devices {
		var p *plan
		if p, err = bestPlan(d, device, lanes); err == nil {
			return p, nil
		}
	}
	return nil, err
}

func bestPlan(d *golden.Design, device Device, lanes int) (*plan, error) {
	all := plans(d)
	if device.dsp {
		for _, p := range all {
			p.Cost.LogicCells -= p.rateCells() - 2*d.WordBits // the product's registers remain
		}
	}
	offered := keep(all, (*plan).busy)
	if lanes > 0 {
		most := slices.MaxFunc(keep(all, func(p *plan) bool { return p.Cost.Lanes <= lanes }), byLanes).Cost.Lanes
		offered = keep(all, func(p *plan) bool { return p.Cost.Lanes == most })
	}
	fitting := keep(offered, func(p *plan) bool { return device.holds(p.Cost) })
	if device == asic && lanes == 0 { // nothing bounds it, so give it the logic of the larger FPGA, or one lane
		fitting = keep(fitting, func(p *plan) bool { return p.Cost.LogicCells <= hx8k.usableCells() || p.Cost.Lanes == 1 })
	}
	if len(fitting) == 0 {
		return nil, refusal(d, device, all, offered)
	}
	// Choose the lanes first, so that naming their number gives the same core.
	lanes = slices.MinFunc(fitting, bySpeed).Cost.Lanes
	return slices.MinFunc(keep(all, func(p *plan) bool { return p.Cost.Lanes == lanes && device.holds(p.Cost) }), bySpeed), nil
}

func keep(all []*plan, wanted func(*plan) bool) []*plan {
	return slices.DeleteFunc(slices.Clone(all), func(p *plan) bool { return !wanted(p) })
}

// busy reports whether a plan's lanes work for at least three fifths of an update. Past that point the pipeline's latency
// sets the pace, and twice the area buys a few cycles.
func (p *plan) busy() bool {
	return p.EngineLanes == 1 || 5*p.sweepCycles() >= 3*p.Cost.CyclesPerUpdate
}

func byLanes(a, b *plan) int { return cmp.Compare(a.Cost.Lanes, b.Cost.Lanes) }

// bySpeed orders plans by the time to learn one sample and predict another, then by size.
func bySpeed(a, b *plan) int {
	return cmp.Or(
		cmp.Compare(a.Cost.CyclesPerUpdate+a.Cost.CyclesPerPrediction, b.Cost.CyclesPerUpdate+b.Cost.CyclesPerPrediction),
		cmp.Compare(a.Cost.LogicCells, b.Cost.LogicCells))
}

// refusal explains why none of the plans on offer fits. The first of all plans is the smallest.
func refusal(d *golden.Design, device Device, all, offered []*plan) error {
	if fitting := keep(all, func(p *plan) bool { return device.holds(p.Cost) }); len(fitting) > 0 {
		need := slices.MinFunc(offered, func(a, b *plan) int { return cmp.Compare(a.Cost.LogicCells, b.Cost.LogicCells) }).Cost
		return fmt.Errorf("lanes: with %d the core needs %d block RAMs and about %d logic cells, and %s has %d and room for %d; "+
			"use --lanes %d, or leave it out", need.Lanes, need.BlockRAMs, need.LogicCells,
			device.Name, device.BlockRAMs, device.usableCells(), slices.MinFunc(fitting, bySpeed).Cost.Lanes)
	}
	need := all[0].Cost
	if need.BlockRAMs > device.BlockRAMs {
		return fmt.Errorf("the design needs %d block RAMs (%d vectors of %d cells of %d bits), and %s has %d; "+
			"use fewer --levels, --partitions, groups or --word-bits, or a larger --device",
			need.BlockRAMs, d.Vectors(), d.Cells(), d.WordBits, device.Name, device.BlockRAMs)
	}
	return fmt.Errorf("with one lane the design needs about %d logic cells, and %s has room for %d; "+
		"use fewer --inputs, groups, --word-bits or member_bits, or a larger --device",
		need.LogicCells, device.Name, device.usableCells())
}
