package search

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fastids/fastids/golden"
)

const (
	maxGroups    = 32
	maxHalfWidth = 16 // of a kernel that the search picks: 31 taps keep an update short
)

// space is the set of designs that agree with a spec under one rule, and the source of random ones among them.
type space struct {
	spec   golden.Spec
	rows   *rows
	rng    *rand.Rand
	blank  *plan // the spec's defaults, on linear axes
	fits   func(d *golden.Design) error
	epochs int // the most that a move may ask for
}

func newSpace(spec golden.Spec, blank *golden.Design, r *rows, rng *rand.Rand) *space {
	s := &space{spec: spec, rows: r, rng: rng, blank: &plan{Design: *blank}}
	for i, column := range blank.Inputs {
		s.blank.axes = append(s.blank.axes, newAxis(column, r.column(i), scale{}))
	}
	s.fits = func(d *golden.Design) error { return checkDevice(d, spec.Device) }
	return s
}

// blankDesign completes a spec with defaults. Unless the spec lists groups, it has only a stand-in for them, because
// the paper's layout grows too fast with the inputs.
func blankDesign(spec golden.Spec, inputs []golden.Column, target golden.Column) (*golden.Design, error) {
	if len(spec.Groups) == 0 && len(inputs) > 0 {
		spec.Groups = []golden.GroupSpec{{Input: inputs[0].Name}}
	}
	if spec.Levels == 0 && spec.Partitions > 256 {
		spec.Levels = min(1<<bits.Len(uint(spec.Partitions-1)), golden.MaxLevels)
	}
	return golden.NewDesign(spec, inputs, target)
}

func (s *space) inputs() int { return len(s.blank.Inputs) }

func (s *space) groupsOpen() bool { return len(s.spec.Groups) == 0 }

// layoutOpen reports whether the search chooses which inputs form groups. If not, they are the paper's or the user's.
func (s *space) layoutOpen() bool {
	return s.groupsOpen() && s.inputs() != 2
}

func (s *space) lengthsOpen() bool {
	return s.groupsOpen() && (s.spec.Levels == 0 || s.spec.Sigma == 0)
}

func (s *space) cutsOpen() bool { return s.groupsOpen() && s.spec.Cuts != golden.UniformCuts }

// scaleOpen reports whether an input may get a table. One with a range in the spec expects values that the rows lack.
func (s *space) scaleOpen(input int) bool {
	for name := range s.spec.Ranges {
		if strings.EqualFold(strings.TrimSpace(name), s.blank.Inputs[input].Name) {
			return false
		}
	}
	return s.cutsOpen() && len(s.blank.Inputs[input].Labels) == 0 && len(s.blank.axes[input].occupied) > 1
}

// mostGroups keeps a table of one or two inputs to as many groups, which hardware reads in one clock.
func (s *space) mostGroups() int {
	if s.inputs() <= 2 {
		return 2
	}
	return maxGroups
}

// allows reports whether a plan may be tried.
func (s *space) allows(p *plan) bool {
	return (!s.groupsOpen() || len(p.Groups) <= s.mostGroups()) && p.Validate() == nil && s.fits(&p.Design) == nil
}

func (s *space) rescaled(input int, to scale) *axis {
	return newAxis(s.blank.Inputs[input], s.rows.column(input), to)
}

// starts gives the plans from which the search picks its first. If the pins leave none that fits the device, the error
// says why, and the plans are as pinned.
func (s *space) starts() ([]*plan, error) {
	var whole, fitting []*plan
	var err error
	for _, p := range s.layouts() {
		whole = append(whole, p.clone())
		if tooLarge := s.shrink(p); tooLarge != nil {
			err = tooLarge
		} else {
			fitting = append(fitting, p)
		}
	}
	if len(fitting) == 0 {
		return whole[:1], err
	}
	return fitting, nil
}

// layouts gives the user's groups, or else the paper's layout for two inputs, or else one group for each input: alone,
// and partitioned by each other input.
func (s *space) layouts() []*plan {
	p := s.blank.clone()
	if s.spec.Sigma == 0 && s.groupsOpen() {
		p.Sigma = sigmaOf(min(8, max(p.Levels/4, 1)))
		if s.inputs() <= 2 {
			p.Sigma = sigmaOf(min(maxHalfWidth, max(p.Levels/4, 1)))
		}
	}
	if !s.groupsOpen() {
		return []*plan{p}
	}
	layout := func(widths, parts int, partners func(input int) []int) *plan {
		q := p.clone()
		q.Groups = nil
		for _, input := range s.byRelevance() {
			for _, other := range partners(input) {
				g := golden.Group{Input: input, Levels: s.length(q, widths*q.halfWidth())}
				if other != input && s.spec.Partitions != 1 {
					g.By = []golden.Partition{q.even(other, cmp.Or(s.spec.Partitions, parts), q.Membership)}
				}
				q.Groups = append(q.Groups, g)
			}
		}
		return q
	}
	next := func(input int) []int { return []int{(input + 1) % s.inputs()} }
	if s.inputs() <= 2 {
		return []*plan{layout(4, 4, next), layout(4, 8, next), layout(8, 12, next), s.finer(layout(4, 22, next))}
	}
	if s.spec.Partitions > 1 {
		return []*plan{layout(4, 0, next)}
	}
	alone := func(input int) []int { return []int{input} }
	plans := []*plan{layout(2, 0, alone), layout(8, 0, alone)}
	if s.spec.Partitions == 0 && s.lengthsOpen() && knob("LIN", 1) == 1 {
		for _, parts := range []int{2, 3} {
			q := layout(0, parts, next)
			plans = append(plans, q)
		}
	}
	return plans
}

// finer gives a plan a kernel a third as wide, for targets that change quickly.
func (s *space) finer(p *plan) *plan {
	s.widen(p, 1.0/3)
	return p
}

// length is the power of two nearest to a wanted number of cells that a group may have.
func (s *space) length(p *plan, cells int) int {
	if !s.lengthsOpen() {
		return p.Levels
	}
	return min(max(1<<(bits.Len(uint(max(cells+cells/3, 2)))-1), 2), p.Levels)
}

// byRelevance orders the inputs by how much of the target each explains alone, in eight bins of its rank. One or two
// inputs keep their order.
func (s *space) byRelevance() []int {
	scores := make([]float64, s.inputs())
	if s.inputs() <= 2 {
		return ranked(scores)
	}
	for input, a := range s.blank.axes {
		for output := range s.blank.Outputs() {
			var sums, counts [8]float64
			for row, target := range targetsOf(&s.blank.Design, output, s.rows.y) {
				rank, _ := slices.BinarySearch(a.sorted, a.fine[row])
				sums[rank*len(sums)/len(a.fine)] += float64(target)
				counts[rank*len(sums)/len(a.fine)]++
			}
			for bin, sum := range sums {
				scores[input] += sum * sum / max(counts[bin], 1)
			}
		}
	}
	return ranked(scores)
}

// shrink makes a plan smaller until it fits the device, as far as the pins allow: first down to a useful size in every
// way, and only then to the very least.
func (s *space) shrink(p *plan) error {
	for {
		err := s.fits(&p.Design)
		if err == nil || !(s.shorten(p, 32) || s.coarsen(p, 6) || s.shorten(p, 8) || s.dropLast(p) || s.coarsen(p, 2) || s.shorten(p, 2)) {
			return err
		}
	}
}

// shorten halves the longest groups, and the kernel with them, if they are longer than least.
func (s *space) shorten(p *plan, least int) bool {
	longest := slices.MaxFunc(p.Groups, func(a, b golden.Group) int { return a.Levels - b.Levels }).Levels
	if longest <= least || !s.lengthsOpen() {
		return false
	}
	for i := range p.Groups {
		p.Groups[i].Levels = min(p.Groups[i].Levels, longest/2)
	}
	if s.spec.Sigma == 0 {
		p.Sigma = sigmaOf(max(p.halfWidth()/2, 1))
	}
	return true
}

// coarsen takes a part from every partition that has more than least.
func (s *space) coarsen(p *plan, least int) (changed bool) {
	for i, g := range p.Groups {
		if len(g.By) > 0 && p.Parts(g, 0) > least && s.groupsOpen() && s.spec.Partitions == 0 {
			p.Groups[i].By = []golden.Partition{p.even(g.By[0].Input, p.Parts(g, 0)-1, p.Membership)}
			changed = true
		}
	}
	return changed
}

func (s *space) dropLast(p *plan) bool {
	if !s.layoutOpen() || len(p.Groups) == 1 {
		return false
	}
	p.Groups = p.Groups[:len(p.Groups)-1]
	return true
}

// outgrow replaces the device's limits by the size of a plan that was pinned beyond them.
func (s *space) outgrow(p *plan) {
	most := p.Cells()
	s.fits = func(d *golden.Design) error {
		if d.Cells() > most {
			return fmt.Errorf("the design has more than %d cells", most)
		}
		return nil
	}
}
