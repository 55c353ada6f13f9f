package search

import (
	"math"
	"slices"

	"github.com/fastids/fastids/golden"
)

// move edits a plan. Moves that were drawn for one plan can follow one another; one that no longer applies does nothing.
type move struct {
	kind string
	do   func(p *plan)
}

func replacing(old, with golden.Group) move {
	return move{"replace", func(p *plan) {
		if i := p.find(old); i >= 0 {
			p.Groups[i] = with
		}
	}}
}

func dropping(g golden.Group) move {
	return move{"drop", func(p *plan) {
		if i := p.find(g); i >= 0 {
			p.Groups = slices.Delete(p.Groups, i, i+1)
		}
	}}
}

// makingRoom follows a move by dropping up to three of the spare groups, in their order, if the plan has grown too large.
func (s *space) makingRoom(m move, spare []golden.Group) move {
	return move{m.kind, func(p *plan) {
		m.do(p)
		before := len(p.Groups)
		for _, g := range spare {
			if !s.layoutOpen() || len(p.Groups) <= before-3 || s.allows(p) {
				return
			}
			dropping(g).do(p)
		}
	}}
}

func adding(g golden.Group) move {
	return move{"add", func(p *plan) { p.Groups = append(p.Groups, g) }}
}

// scaledRate multiplies a rate, keeping two digits and staying within a thousandth and one.
func scaledRate(rate, factor float64) float64 {
	rate = min(max(rate*factor, 0.001), 1)
	unit := math.Pow(10, 1-math.Floor(math.Log10(rate)))
	return math.Round(rate*unit) / unit
}

// reschedule multiplies the rate, the epochs and the decay, where each is open.
func (s *space) reschedule(rate, epochs, decay float64) move {
	return move{"schedule", func(p *plan) {
		if s.spec.Alpha2 == 0 {
			p.Alpha2 = scaledRate(p.Alpha2, rate)
		}
		if s.spec.Epochs == 0 && epochs != 1 {
			wanted := math.Ceil(float64(p.Epochs) * epochs)
			if epochs < 1 {
				wanted = math.Floor(float64(p.Epochs) * epochs)
			}
			p.Epochs = min(max(int(wanted), 1), s.epochs)
		}
		if s.spec.Decay == 0 && p.Epochs > 1 {
			p.Decay = max(scaledRate(p.Decay, decay), leastDecay)
		}
	}}
}

// leastDecay keeps the last rates, with which a chip goes on learning, from rounding to nothing.
const leastDecay = 0.02

// scheduleMoves are all the steps from one schedule of rates to a neighbour.
func (s *space) scheduleMoves() []move {
	moves := []move{
		s.reschedule(1.7, 1, 1), s.reschedule(0.6, 1, 1), s.reschedule(1, 1.7, 1), s.reschedule(1, 0.6, 1),
		s.reschedule(0.5, 2, 1), s.reschedule(2, 0.5, 1), s.reschedule(1, 1, 2.5), s.reschedule(1, 1, 0.4),
	}
	if s.spec.Rule == golden.RulePaper && s.spec.Alpha1 == 0 { // under the residual rule it moves only the spread
		for _, factor := range []float64{0.3, 3} {
			moves = append(moves, move{"alpha1", func(p *plan) { p.Alpha1 = scaledRate(p.Alpha1, factor) }})
		}
	}
	return moves
}

// drawWidth changes the kernel's width, or the resolution of cells, levels or memberships.
func (s *space) drawWidth() move {
	widest := maxHalfWidth
	if !s.groupsOpen() || s.spec.Rule == golden.RulePaper {
		widest = 4 * maxHalfWidth
	}
	widen := func(p *plan, factor float64) bool {
		to := int(math.Round(float64(p.halfWidth()) * factor))
		if s.spec.Sigma != 0 || to < 1 || to > widest {
			return false
		}
		p.Sigma = sigmaOf(to)
		return true
	}
	switch kind := s.rng.IntN(8); {
	case kind < 3:
		factor := pick(s, 0.5, 0.7, 1.4, 2)
		return move{"width", func(p *plan) { widen(p, factor) }}
	case kind < 6: // the same smoothing on finer or coarser cells
		factor := pick(s, 0.5, 2)
		return move{"resolution", func(p *plan) {
			if s.lengthsOpen() && widen(p, factor) {
				for i, g := range p.Groups {
					p.Groups[i].Levels = s.length(p, int(float64(g.Levels)*factor))
				}
			}
		}}
	case kind == 6:
		return move{"member", func(p *plan) {
			if s.spec.MemberBits == 0 && p.Membership == golden.Fuzzy {
				p.MemberBits = 10 - p.MemberBits // 4 or 6
			}
		}}
	}
	return move{"levels", s.refine}
}

// refine doubles the levels of the inputs, and of the groups that use them all.
func (s *space) refine(p *plan) {
	if s.spec.Levels != 0 || !s.groupsOpen() || s.inputs() > 1 {
		return
	}
	for i, g := range p.Groups {
		if g.Levels == p.Levels {
			p.Groups[i].Levels *= 2
		}
	}
	p.Levels *= 2
}

// drawScale respaces the levels of one input. Its cuts stay at their levels or, by chance, at their values.
func (s *space) drawScale(from *plan) move {
	input := pick(s, inputsOf(pick(s, from.Groups...))...)
	to := from.axes[input].scale
	if s.rng.IntN(2) == 0 {
		to.rank = pick(s, 0, 0.5, 0.9)
	} else {
		to.bend = min(max(to.bend+pick(s, -1, 1), -maxBend), maxBend)
	}
	if !s.scaleOpen(input) || to == from.axes[input].scale {
		return move{"", func(*plan) {}}
	}
	a, follow := s.rescaled(input, to), s.rng.IntN(2) == 0 || len(from.axes[input].occupied) < 32
	return move{"scale", func(p *plan) {
		old := p.Inputs[input]
		p.setAxis(input, a)
		for i, g := range p.Groups {
			place := slices.Index(inputsOf(g), input) - 1
			if place < 0 || !follow {
				continue
			}
			cuts := []int{}
			for _, cut := range g.By[place].Cuts {
				cuts = append(cuts, max(a.column.Level(old.Value((float64(cut)+0.5)/float64(p.Levels)), p.Levels), 1))
			}
			if len(slices.Compact(slices.Clone(cuts))) == len(cuts) {
				p.Groups[i].By = slices.Clone(g.By)
				p.Groups[i].By[place].Cuts = cuts
			}
		}
	}}
}

// byRank spaces the levels of every input by a blend of size and rank.
func (s *space) byRank(rank float64) move {
	axes := slices.Clone(s.blank.axes)
	for input := range axes {
		if s.scaleOpen(input) {
			axes[input] = s.rescaled(input, scale{rank: rank})
		}
	}
	return move{"ranks", func(p *plan) {
		for input, a := range axes {
			p.setAxis(input, a)
		}
	}}
}

// drawRegroup changes the groups at random.
func (s *space) drawRegroup(p *plan) move {
	g, spare := pick(s, p.Groups...), []golden.Group{pick(s, p.Groups...)}
	m := s.makingRoom(replacing(g, s.vary(p, g)), spare)
	switch kind := s.rng.IntN(6); {
	case !s.layoutOpen() || s.inputs() == 2:
	case kind == 0:
		m = dropping(g)
	case kind < 4 && s.spec.Rule == golden.RulePaper || s.inputs() == 1 && kind == 1:
		m = s.makingRoom(adding(s.drawGroup(p)), spare)
	}
	m.kind = "blind " + m.kind
	return m
}
