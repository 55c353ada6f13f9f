package script

import "github.com/fastids/fastids/golden"

// Cost estimates a back end's clock cycles.
type Cost struct{ Update, Clear, Read int }

// CostOf returns the cost of the controller, or of the digital core with that many lanes.
func CostOf(d *golden.Design, chip bool, lanes int) Cost {
	if chip {
		update, clear := Ticks(d)
		return Cost{Update: update, Clear: clear, Read: 64}
	}
	update, clear := coreCycles(d, lanes)
	return Cost{Update: update, Clear: clear, Read: 20}
}

// coreCycles estimates the digital core's longest update, and a clear.
func coreCycles(d *golden.Design, lanes int) (update, clear int) {
	cells := 2*d.Taps().Radius() + 1
	for _, g := range d.Groups {
		planes := 1
		if d.Blends(g) {
			planes = 2
		}
		update += planes * (min(cells, g.Levels)/max(lanes, 1) + 2)
	}
	if d.Rule == golden.RulePaper { // a division for each plane, and one more
		update += (2*len(d.Groups) + 1) * (d.WordBits + 8)
	}
	return update + 24, d.Cells()
}

// NewPlan returns a plan whose corner cases take about that many cycles at most. So does the clear of a chip, or
// there is none: programming every memristor can take longer than all the rest.
func NewPlan(m *golden.Model, chip bool, cost Cost, cycles int) Plan {
	return Plan{
		Model: m, Seed: 1, Corners: min(max(cycles/cost.Update, 1), 64), Window: cost.Update,
		Clear: !chip || cost.Clear <= cycles,
	}
}
