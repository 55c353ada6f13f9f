package rtlgen

import (
	"fmt"
	"strconv"

	"github.com/fastids/fastids/golden"
)

// coreView describes a plan to the core's template.
type coreView struct {
	*plan
	Layout
	Rule                                        golden.Rule
	Kernel                                      golden.Kernel
	MemberBits, Classes, Outputs, Groups, Terms int
	Engines                                     []engine

	Sides, LaneBits, BeatBits, OffsetBits, AgeBits, BlockBits int

	Taps, Map                                           table
	Initial, EngineCells, ClassTargets, ClassThresholds words
}

// digital adds fastids_core, with all that it needs.
func (b *builder) digital() (backEnd, error) {
	p, err := choosePlan(b.design, b.options.Device, b.options.Lanes)
	if err != nil {
		return backEnd{}, err
	}
	b.frontEnd(p.frontEnd)
	b.inference()
	b.copy(
		"rtl/common/fastids_add_tree.v", "rtl/common/fastids_scale.v", "rtl/common/fastids_lookup.v",
		"rtl/common/fastids_pick.v", "rtl/digital/fastids_order.v", "rtl/digital/fastids_prober.v",
		"rtl/digital/fastids_sweeper.v", "rtl/digital/fastids_step.v", "rtl/digital/fastids_side.v",
		"rtl/digital/fastids_lane.v", "rtl/digital/fastids_engine.v", "rtl/digital/fastids_access.v",
		"rtl/digital/fastids_blur.v", "rtl/digital/fastids_results.v")
	var images []image
	if !b.options.Blank {
		images = p.images(b.model)
	}
	b.render("rtl/digital/fastids_ram.v.tmpl", images)
	view := b.coreView(p)
	b.render("rtl/digital/fastids_core.v.tmpl", view)
	b.proveCore(view)

	clearing := b.layout.Vectors * b.layout.Cells
	return backEnd{Lanes: p.Cost.Lanes, Patience: clearing + p.Cost.CyclesPerUpdate + p.LearnIdle, Facts: []fact{
		{"Lanes", fmt.Sprintf("%d (engines: %d, lanes in each: %d)", p.Cost.Lanes, len(p.engines), p.EngineLanes)},
		{"Cycles per update", fmt.Sprintf("%d, for up to %d cells", p.Cost.CyclesPerUpdate, p.Cost.CellsPerUpdate)},
		{"Cycles per prediction", strconv.Itoa(p.Cost.CyclesPerPrediction)},
		{"Latency of a prediction", fmt.Sprintf("%d cycles, from handshake to valid result", p.Cost.Latency+1)},
		{"Clearing all cells", fmt.Sprintf("about %d cycles", clearing)},
		{"Size on an iCE40", fmt.Sprintf("%d block RAMs; an estimated %d logic cells", p.Cost.BlockRAMs, p.Cost.LogicCells)},
	}}, nil
}

// proveCore adds the proofs that no sample is lost or doubled: up to the result buffer, and through it.
func (b *builder) proveCore(v coreView) {
	b.copy("formal/fastids_handshake.v", "formal/fastids_prober.vh", "formal/fastids_access.vh", "formal/fastids_results.vh")
	b.render("formal/fastids_core.vh.tmpl", v)
	b.render("formal/fastids_core_proof.v.tmpl", v)
	b.render("formal/fastids_results_proof.v.tmpl", v)
	const margin = 4
	b.prove(proof{
		Name: "core", Top: "fastids_core_proof", Files: []string{"formal/fastids_core_proof.v"},
		Defines: []string{"FORMAL_CORE"}, Depth: v.ResultCycles + 1, CoverDepth: v.Cost.Latency + margin,
	})
	b.prove(proof{
		Name: "results", Top: "fastids_results_proof", Defines: []string{"FORMAL_RESULTS"},
		Files: []string{"formal/fastids_handshake.v", "formal/fastids_results_proof.v"},
		Depth: margin, CoverDepth: 2 * margin,
	})
}

func (b *builder) coreView(p *plan) coreView {
	d := b.design
	shortest, _ := planeLengths(d)
	v := coreView{
		plan: p, Layout: b.layout, Rule: d.Rule, Kernel: d.Kernel, MemberBits: d.MemberBits, Classes: d.Classes(),
		Outputs: d.Outputs(), Groups: len(d.Groups), Engines: p.engines, Sides: len(stacks(d)),
		LaneBits: clog2(p.EngineLanes), BeatBits: widthOf(p.beats()), BlockBits: clog2(shortest),
		OffsetBits: max(p.PlaceBits, d.LevelBits()+2),
		AgeBits:    clog2(1 + max(p.Lead, p.LearnPause, p.PredictPause, p.LearnIdle, p.PredictIdle)),
		Initial:    words{Bits: d.WordBits}, EngineCells: words{Bits: 32},
	}
	v.ClassTargets, v.ClassThresholds = classWords(d)
	for vector := range d.Vectors() {
		v.Initial.values = append(v.Initial.values, d.InitialWord(vector))
	}
	for _, e := range p.engines {
		v.Terms += len(e.terms)
		v.EngineCells.values = append(v.EngineCells.values, int64(e.cells))
	}

	taps := d.Taps().Values
	v.Taps = table{IndexBits: v.BeatBits + v.LaneBits, ValueBits: p.TapShift + 1}
	for u := -p.Radius; u <= p.Radius; u++ {
		v.Taps.values = append(v.Taps.values, int(taps[max(u, -u)]))
	}

	v.Map = table{ValueBits: 1}
	if len(p.engines) > 1 {
		blockBits := p.PlaceBits - v.BlockBits
		v.Map = table{v.IndexBits - v.BlockBits, clog2(len(p.engines)) + blockBits, make([]int, v.Cells/shortest)}
		for n, e := range p.engines {
			e.eachBlock(d, shortest, func(index, address int) { v.Map.values[index/shortest] = n<<blockBits | address/shortest })
		}
	}
	return v
}

// image is what one RAM holds at the start. Rows past the last word hold zero.
type image struct {
	Doc   string
	Bits  int
	Words []int32
}

// imageLine sets the rows from First up to End: all to Words[0] if Run is set, else each to its own word.
type imageLine struct {
	First, End int
	Words      []int32
	Run        bool
}

// Lines sets each row once, since Yosys takes time for every assignment.
func (i image) Lines() (lines []imageLine) {
	const perLine = 4
	for first := 0; first < len(i.Words); first = lines[len(lines)-1].End {
		end := first
		for end < len(i.Words) && i.Words[end] == i.Words[first] {
			end++
		}
		run := end-first > perLine
		if !run {
			end = min(first+perLine, len(i.Words))
		}
		lines = append(lines, imageLine{first, end, i.Words[first:end], run})
	}
	return lines
}

// images lays a model's cells out over the RAMs, by engine, lane and side.
func (p *plan) images(m *golden.Model) []image {
	d := p.design
	sides := len(stacks(d))
	var images []image
	for n, e := range p.engines {
		banks := make([]image, p.EngineLanes*sides)
		for vector, cells := range m.Cells {
			side, origin := vector%2, vector/2*e.cells
			if vector == d.Vectors()-1 {
				side, origin = sides-1, 0
			}
			e.eachBlock(d, 1, func(index, address int) {
				bank := &banks[address%p.EngineLanes*sides+side]
				row := (origin + address) / p.EngineLanes
				for len(bank.Words) <= row {
					bank.Words = append(bank.Words, 0)
				}
				bank.Words[row] = cells[index]
			})
		}
		for i := range banks {
			banks[i].Doc, banks[i].Bits = fmt.Sprintf("engine %d, lane %d, side %d", n, i/sides, i%sides), d.WordBits
		}
		images = append(images, banks...)
	}
	return images
}
