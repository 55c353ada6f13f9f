package rtlgen

import "slices"

func (p *partitioning) membershipTableCells() int {
	d := p.design
	cells := 0
	for _, q := range p.partitions {
		if !q.Fuzzy {
			continue
		}
		peaks := slices.Concat([]int{0}, q.Cuts, []int{d.Levels})
		for i, lo := range peaks[:len(peaks)-1] {
			if width := peaks[i+1] - lo; width&(width-1) != 0 || lo%width != 0 {
				cells += min(width, 1<<d.MemberBits) * 3 / 4
			}
		}
		cells += 2 * d.MemberBits
	}
	return cells
}

func (p *partitioning) dividerCells() int {
	numbers, spans := p.fuzzy()
	d := p.design
	return d.LevelBits()*(10+3*d.MemberBits) + len(numbers)*(12+d.MemberBits) + 2*spans
}

func (p *plan) logicCells() int {
	d := p.design
	w, e := d.WordBits, len(p.engines)
	cells := 1400 + 4*len(d.Inputs)*d.LevelBits() + 2*p.LocatedBits() + 12*len(p.partitions)
	if p.divides {
		cells += p.dividerCells()
	} else {
		cells += p.membershipTableCells()
	}
	cells += e * (80 + w*4*(d.MemberBits+1))
	if p.Turns > 1 {
		cells += e * (200 + 10*p.Turns)
	}
	return cells + p.Cost.Lanes*(100+(w+3+d.MemberBits)*(p.TapShift*3/2+1)) + 4*p.blockRAMs()
}
