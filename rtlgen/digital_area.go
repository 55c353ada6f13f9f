package rtlgen

import "slices"

// This file estimates iCE40 logic cells. Adders and registers are counted from the RTL, at a cell a bit; the
// constants for control, tables and multiplexers are fitted to Yosys 0.23. `make bench-hw` shows the error.

// backCells counts all but the front end, for a device without DSPs.
func (p *plan) backCells() int {
	d := p.design
	w := d.WordBits
	shell := 340 + 3*(len(d.Inputs)*d.LevelBits()+w) + 7*w
	control := 130 + 3*w + 6*(p.PlaceBits+p.TurnBits()) + 4*p.SelectCycles()*clog2(d.Vectors()+1)
	step := p.rateCells() + w + d.RateBits
	cells := shell + control + step + p.inferenceCells() + p.blurCells()
	if !p.queued {
		cells += w
	}
	for _, e := range p.engines {
		cells += p.engineCells(e)
	}
	return cells
}

// rateCells is the size of the one multiplier that a DSP can replace.
func (p *plan) rateCells() int { return scaleCells(p.design.WordBits, p.design.RateBits+1) }

// scaleCells is the size of fastids_scale.
func scaleCells(bits, fracBits int) int {
	cells := max(fracBits, 1) * (bits + 2)
	for span := 2; span < max(fracBits, 3); span *= 2 {
		cells += ceilDiv(max(fracBits, 1), 2*span) * (bits + span)
	}
	return cells
}

// pickCells is the size of one bit of a multiplexer, with its register.
func pickCells(inputs int) int {
	pairs := ceilDiv(inputs, 2)
	return pairs + ceilDiv(pairs-1, 3)
}

// logicCells counts fastids_locate, the sweeps' copy of its output, and both fastids_select.
func (f *frontEnd) logicCells() int {
	d := f.design
	cells := 0
	for _, field := range f.Located() {
		switch field.Kind {
		case "level":
			cells += 3 * field.Bits
		case "upper":
			cells += 2 * field.Bits
		}
	}
	for _, list := range f.planes {
		bits := 0
		for _, n := range list {
			q := f.partitions[n]
			bits = clog2(q.Stride * (len(q.Cuts) + 2))
			cells += 3*len(q.Cuts) + bits
		}
		cells += 2 * bits
	}
	if f.divides {
		cells += f.dividerCells()
	} else {
		cells += f.membershipTableCells()
	}

	term := f.PlaceBits + d.MemberBits + 4
	for _, e := range f.engines {
		cells += 2 * term
		if f.Turns > 1 {
			groups := min(len(e.terms), len(d.Groups))
			cells += 2 * (5*term + d.LevelBits()*pickCells(min(groups, len(d.Inputs))) + groups*(6+d.MemberBits*2/3))
		}
	}
	return cells
}

// membershipTableCells grows with the steps of the memberships, except where those are bits of the level.
func (p *partitioning) membershipTableCells() int {
	d := p.design
	steps := 0
	for _, q := range p.partitions {
		if !q.Fuzzy {
			continue
		}
		peaks := slices.Concat([]int{0}, q.Cuts, []int{d.Levels})
		for i, lo := range peaks[:len(peaks)-1] {
			if width := peaks[i+1] - lo; width&(width-1) != 0 || lo%width != 0 {
				steps += min(width, 1<<d.MemberBits)
			}
		}
		steps += 4 * d.MemberBits
	}
	return steps * 3 / 5
}

// dividerCells is the size of fastids_blend.
func (p *partitioning) dividerCells() int {
	numbers, spans := p.fuzzy()
	d := p.design
	return d.LevelBits()*(8+3*d.MemberBits) + 10*len(numbers) + 2*spans
}

func (p *plan) inferenceCells() int {
	d := p.design
	w, engines := d.WordBits, len(p.engines)
	cells := 3 * engines * (d.MemberBits + 1) // the memberships wait for the words
	if p.ByTerm {
		total := reciprocalBits(d) + d.MemberBits + clog2(len(d.Groups))
		return cells + 25*w + 8*total + 25 + scaleCells(w, d.MemberBits) + d.Classes()*w
	}
	sum := w + d.MemberBits + clog2(engines*p.Turns)
	weigh := engines*scaleCells(w, d.MemberBits) + (engines-1)*sum
	if p.Turns > 1 {
		weigh += 2 * sum
	}
	if p.Parallel {
		return cells + 2*weigh + 13*w
	}
	return cells + weigh + 16*w
}

func (p *plan) blurCells() int {
	d := p.design
	step, engines := d.WordBits+3, len(p.engines)
	taps := p.TapShift * (1 + p.Window()/12)
	if p.EngineLanes == 1 {
		byMember := scaleCells(step+p.TapShift, d.MemberBits) + p.TapCycles*(d.MemberBits+1)
		return taps + scaleCells(step, p.TapShift) + engines*byMember
	}
	return engines*scaleCells(step, d.MemberBits) + p.Cost.Lanes*(taps+scaleCells(step+d.MemberBits, p.TapShift))
}

// engineCells leaves out fastids_blur.
func (p *plan) engineCells(e engine) int {
	d := p.design
	w, sides := d.WordBits, stacks(d)
	rowBits := clog2(sides[0] * e.cells / p.EngineLanes)
	lane := w*(2+pickCells(len(sides))) + rowBits*(p.TapCycles+2+len(sides)) + 16
	for _, vectors := range sides {
		const deepest = 2048 // words of a block RAM; where blocks are not full, Yosys joins shallower ones
		depth := vectors * e.cells / p.EngineLanes
		blocks := ceilDiv(depth, 256)
		if blocks&(blocks-1) != 0 || depth > deepest {
			lane += blocks * (w*3/4 + 2)
		}
	}
	probe := w*pickCells(p.EngineLanes*len(sides)) + w/2
	if p.Parallel {
		probe += w * pickCells(p.EngineLanes)
	}
	return probe + 2*p.PlaceBits + 2*d.LevelBits() + p.EngineLanes*lane
}
