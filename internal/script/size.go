package script

import "github.com/fastids/fastids/golden"

// Cost estimates a back end's clock cycles.
// A corner case, with its large error and random rate, takes a chip far longer than a usual update.
type Cost struct{ Update, Corner, Clear, Read int }

// CostOf returns the cost of the controller, or of the digital core with that many lanes.
func CostOf(d *golden.Design, chip bool, lanes int) Cost {
	if chip {
		return chipCost(d)
	}
	update, wipe := coreCycles(d, lanes)
	return Cost{Update: update, Corner: update, Clear: wipe, Read: 20}
}

// coreCycles estimates the digital core's longest update, and a clear.
func coreCycles(d *golden.Design, lanes int) (update, wipe int) {
	cells := 2*d.Taps().Radius() + 1
	for _, g := range d.Groups {
		planes := 1
		if d.Blends(g) {
			planes = 2
		}
		update += planes * d.Vectors() * cells
	}
	update = max(update/max(lanes, 1), d.Vectors())
	if d.Rule == golden.RulePaper { // a division for each plane, and one more
		update += (2*len(d.Groups) + 1) * (d.WordBits + 8)
	}
	return update + 32, d.Cells() * d.Vectors()
}

// NewPlan returns a plan whose corner cases take about that many cycles at most. So does the clear of a chip, or
// there is none: programming every memristor can take longer than all the rest. Reading a chip is limited likewise;
// its state is not in the RTL, and follows from the pulses, all of which are compared.
func NewPlan(m *golden.Model, chip bool, cost Cost, cycles int) Plan {
	p := Plan{
		Model: m, Seed: 1, Corners: min(max(cycles/cost.Corner, 1), 64), Window: cost.Update,
		Clear: !chip || cost.Clear <= cycles,
	}
	if chip {
		p.Words = max(2*cycles/cost.Read, 64)
	}
	return p
}
