package analog

import "github.com/fastids/fastids/golden"

// Parts counts what a design's chip is made of, as the paper's Table I does.
type Parts struct {
	Planes     int `json:"planes"`
	Rows       int `json:"rows"` // one for each vector of each plane
	Memristors int `json:"memristors"`
	OpAmps     int `json:"opamps"`
}

// The op-amps of a row. The paper gives five to a learning unit and 28 to a plane, but does not list them; four to
// a connector is the reading that adds up.
const (
	learningOpAmps  = 5 // read amplifier, bias summer, inverter, error amplifier, hold buffer
	connectorOpAmps = 4 // two for the triangle wave, the PWM comparator, the polarity inverter
)

// CountParts counts the chip as the paper draws it, with analog connectors. Under the paper's rule each plane also
// has a spread amplifier; the residual rule stores its spread.
func CountParts(d *golden.Design) Parts {
	p := Parts{Memristors: d.Cells() * d.Vectors()}
	for _, g := range d.Groups {
		p.Planes += d.Planes(g)
	}
	p.Rows = p.Planes * d.Vectors()
	p.OpAmps = p.Rows * (learningOpAmps + connectorOpAmps)
	if d.Rule == golden.RulePaper {
		p.OpAmps += p.Planes
	}
	return p
}
