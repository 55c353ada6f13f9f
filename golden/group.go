package golden

import "sort"

// Group is the set of planes along one input, one plane for each combination of parts of the partitions in By. The
// plane's number has By[0] as its lowest digit.
type Group struct {
	Input int `json:"input"`
	// Levels is the number of cells along a plane, a power of two. A cell is the top bits of the input's level, so a
	// group with fewer cells is smoother under the design's one kernel.
	Levels int         `json:"levels"`
	By     []Partition `json:"by,omitempty"`
}

// Partition divides an input at rising levels. A crisp partition has a part between each two cuts, and a level equal
// to a cut belongs to the upper one. In a fuzzy design a group's first partition has triangular parts instead, which
// peak at 0, at each cut and at the design's Levels; so a group never has more than two active planes.
type Partition struct {
	Input int   `json:"input"`
	Cuts  []int `json:"cuts"`
}

// EvenCuts divides levels into equal parts. A fuzzy partition has at least two.
func EvenCuts(levels, parts int, m Membership) []int {
	if m == Fuzzy {
		parts--
	}
	cuts := []int{}
	for k := 1; k < parts; k++ {
		cuts = append(cuts, (k*levels+parts-1)/parts)
	}
	return cuts
}

// Blends reports whether two planes of a group are active at a time, rather than one.
func (d *Design) Blends(g Group) bool { return d.Membership == Fuzzy && len(g.By) > 0 }

// Parts is the number of parts in the partition g.By[i].
func (d *Design) Parts(g Group, i int) int {
	if i == 0 && d.Blends(g) {
		return len(g.By[i].Cuts) + 2
	}
	return len(g.By[i].Cuts) + 1
}

// Part finds a level in the partition g.By[i]. The part above has the membership upper / 2^MemberBits, always below
// one and 0 where the partition is crisp, and the part returned has the rest.
func (d *Design) Part(g Group, i, level int) (part, upper int) {
	cuts := g.By[i].Cuts
	part = sort.SearchInts(cuts, level+1)
	if i > 0 || !d.Blends(g) {
		return part, 0
	}
	lo, hi := 0, d.Levels
	if part > 0 {
		lo = cuts[part-1]
	}
	if part < len(cuts) {
		hi = cuts[part]
	}
	return part, (level - lo) << d.MemberBits / (hi - lo)
}

// Planes is the number of planes in a group.
func (d *Design) Planes(g Group) int {
	planes := 1
	for i := range g.By {
		planes = min(planes*d.Parts(g, i), MaxWords+1) // bounded, so that Validate can use it
	}
	return planes
}

// Offset is the index of a group's first cell. Groups follow one another in a vector, and planes in a group.
func (d *Design) Offset(group int) int {
	cells := 0
	for _, g := range d.Groups[:group] {
		cells += d.Planes(g) * g.Levels
	}
	return cells
}

// Cells is the length of one vector over all planes.
func (d *Design) Cells() int { return d.Offset(len(d.Groups)) }

// MemoryBits is the size of all vectors.
func (d *Design) MemoryBits() int { return d.Cells() * d.Vectors() * d.WordBits }

// term is one active plane's share of a sample.
type term struct {
	first  int   // index of the plane's first cell
	length int   // cells in the plane
	centre int   // the sample's cell, from first
	member int64 // over 2^MemberBits
}

// frontEnd finds the active planes of a sample: group by group, the lower plane first. The upper plane of a group
// that blends is listed even where its membership is 0, so the list's shape never changes.
type frontEnd struct {
	groups []groupTable
	one    int64
	terms  []term
}

type groupTable struct {
	input, shift, offset, length int
	blends                       bool
	by                           []partTable
}

// partTable holds, for each level of an input, its part's distance in cells from the group's start.
type partTable struct {
	input  int
	levels []struct{ cells, upper int32 }
}

func newFrontEnd(d *Design) frontEnd {
	f := frontEnd{one: 1 << d.MemberBits}
	offset, terms := 0, 0
	for _, g := range d.Groups {
		t := groupTable{input: g.Input, shift: d.LevelBits() - log2(g.Levels), offset: offset, length: g.Levels, blends: d.Blends(g)}
		stride := g.Levels
		for i, p := range g.By {
			table := partTable{input: p.Input, levels: make([]struct{ cells, upper int32 }, d.Levels)}
			for level := range table.levels {
				part, upper := d.Part(g, i, level)
				table.levels[level].cells, table.levels[level].upper = int32(part*stride), int32(upper)
			}
			t.by = append(t.by, table)
			stride *= d.Parts(g, i)
		}
		offset += stride
		terms++
		if t.blends {
			terms++
		}
		f.groups = append(f.groups, t)
	}
	f.terms = make([]term, terms)
	return f
}

// locate fills f.terms.
func (f *frontEnd) locate(levels []uint16) {
	n := 0
	for i := range f.groups {
		g := &f.groups[i]
		first, upper := g.offset, int64(0)
		for j := range g.by {
			p := &g.by[j]
			entry := p.levels[levels[p.input]]
			first += int(entry.cells)
			upper += int64(entry.upper)
		}
		centre := int(levels[g.input]) >> g.shift
		f.terms[n] = term{first, g.length, centre, f.one - upper}
		n++
		if g.blends {
			f.terms[n] = term{first + g.length, g.length, centre, upper}
			n++
		}
	}
}
