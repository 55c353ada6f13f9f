package search

import (
	"context"
	"slices"
)

var trace = func(string, ...any) {}
var tally = func(string, float64) {}

// meter counts work against a budget, and reports progress.
type meter struct {
	spent, budget int64
	report        func(done float64)
}

func (m *meter) spend(work int64) {
	m.spent += work
	m.report(min(float64(m.spent)/float64(m.budget), 1))
}

// climber improves a plan in rounds, until its work is spent or it stops gaining.
type climber struct {
	space        *space
	judge        judge
	meter        meter
	largestGroup int // in cells
}

// try validates plans on one split.
func (c *climber) try(ctx context.Context, s split, plans []*plan) []trial {
	trials := make([]trial, len(plans))
	inParallel(len(plans), func(i int) { trials[i] = trial{plans[i], c.judge(ctx, plans[i], c.space.rows, s)} })
	for _, t := range trials {
		c.meter.spend(t.work)
	}
	return trials
}

func (c *climber) gains(trials []trial, over trial) []float64 {
	gains := make([]float64, len(trials))
	for i, t := range trials {
		gains[i] = t.gainOver(over, c.space.rows.floor)
	}
	return gains
}

// choose gives the best of some plans; the first wins unless another gains on it.
func (c *climber) choose(ctx context.Context, plans []*plan) trial {
	trials := c.try(ctx, c.space.rows.split(c.space.rng), plans)
	return trials[ranked(c.gains(trials, trials[0]))[0]]
}

// round tries each offer alone on a fresh split, and then those that gained together. It gives the best of all, and
// its gain.
func (c *climber) round(ctx context.Context, from *plan, singles []offer) (trial, float64) {
	s := c.space.rows.split(c.space.rng)
	trials := c.try(ctx, s, append([]*plan{from}, plansOf(singles)...))
	gains := c.gains(trials[1:], trials[0])
	for i, g := range gains {
		tally(singles[i].move.kind, g)
	}
	var winners []*plan // the best move, the best two, and so on
	joint := from
	for _, i := range ranked(gains) {
		next := joint.clone()
		singles[i].move.do(next)
		if gains[i] > 0 && !next.equal(joint) && c.space.allows(next) {
			joint, winners = next, append(winners, next)
		}
	}
	if n := len(winners); n > 1 {
		trials = append(trials, c.try(ctx, s, slices.Compact([]*plan{winners[n/2], winners[n-1]}))...)
	}
	gains = c.gains(trials, trials[0])
	best := ranked(gains)[0]
	b := trials[best]
	trace("%5.1fs loss %.6f gain %.4f win %d G %d cells %d H %d a %g d %g E %d", float64(c.meter.spent)/1e9, b.loss(), gains[best], len(winners), len(b.Groups), b.Cells(), b.halfWidth(), b.Alpha2, b.Decay, b.Epochs)
	return trials[best], gains[best]
}

func plansOf(list []offer) []*plan {
	plans := make([]*plan, len(list))
	for i, o := range list {
		plans[i] = o.plan
	}
	return plans
}

// slightGain is a round's gain that counts as none.
const slightGain = 0.004

// climb runs at most so many rounds, and stops after patience of them in a row without gain.
func (c *climber) climb(ctx context.Context, best trial, rounds, patience int, propose func(context.Context, trial) []offer) trial {
	var last int64 // the work of a round
	for idle := 0; rounds > 0 && idle < patience && c.meter.spent+last <= c.meter.budget && ctx.Err() == nil; rounds-- {
		before, gain := c.meter.spent, 0.0
		if list := propose(ctx, best); len(list) > 0 {
			best, gain = c.round(ctx, best.plan, list)
		}
		if idle++; gain > slightGain {
			idle = 0
		}
		last = c.meter.spent - before
	}
	return best
}

// schedules offers every neighbouring schedule.
func (c *climber) schedules(_ context.Context, from trial) []offer {
	o := offers{space: c.space, from: from.plan}
	for _, m := range c.space.scheduleMoves() {
		o.add(m)
	}
	return o.list
}
