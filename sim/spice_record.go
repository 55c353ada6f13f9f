package sim

import (
	"context"
	"errors"

	"github.com/fastids/fastids/analog"
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/trace"
)

// ngspice's time is about its time points times the devices that it evaluates at each. These count both roughly.
const (
	pointsPerRead  = 400
	pointsPerPulse = 40
	devicesPerRow  = 12 // the op-amps and switches, in memristors

	spiceBudget  = 5e6 // about half a minute of one core
	spiceCeiling = 8 * spiceBudget
	spicePlanes  = 4
)

// recording collects, from the events at the RTL's pins, as many reads and writes as ngspice can replay: all those on
// the first few planes that are touched, until the budget is spent.
type recording struct {
	design     *golden.Design
	rows       []golden.Row
	operations []analog.Operation
	pulses     []golden.Pulse // of the write under way
	planes     map[int]*planeWork
	writes     int
	full       bool
}

type planeWork struct {
	points, fixed int
	driven        map[[2]int]bool // by row and column
}

func newRecording(d *golden.Design) *recording {
	return &recording{design: d, rows: d.Rows(), planes: map[int]*planeWork{}}
}

// add takes an event that has passed the comparison with the golden controller.
func (r *recording) add(event trace.Record) {
	row, column := int(event.Values[0]), int(event.Values[1])
	switch {
	case r.full:
	case event.Kind == trace.ChipRead:
		r.keep(analog.Operation{Row: row, Column: column})
	case event.Kind == trace.ChipPulse:
		r.pulses = append(r.pulses, golden.Pulse{Column: column, Up: event.Values[2] == 1, Ticks: int(event.Values[3])})
	case event.Kind == trace.ChipWrite && len(r.pulses) > 0:
		r.keep(analog.Operation{Row: row, Pulses: r.pulses})
		r.pulses = nil
	}
}

func (r *recording) keep(op analog.Operation) {
	vectors := r.design.Vectors()
	plane := r.planes[op.Row/vectors]
	if plane == nil {
		if len(r.planes) == spicePlanes {
			return
		}
		plane = &planeWork{fixed: vectors * devicesPerRow, driven: map[[2]int]bool{}}
		if r.design.Chip.Faults.Wire > 0 {
			plane.fixed += vectors * r.rows[op.Row].Length
		}
		r.planes[op.Row/vectors] = plane
	}
	if plane.points += len(op.Pulses) * pointsPerPulse; len(op.Pulses) == 0 {
		plane.points += pointsPerRead
	}
	for _, p := range op.Pulses {
		plane.driven[[2]int{op.Row, p.Column}] = true
	}
	work := 0.0
	for _, p := range r.planes {
		work += float64(p.points) * float64(p.fixed+len(p.driven))
	}
	if r.full = work > spiceCeiling || work > spiceBudget && r.writes > 0; r.full {
		return
	}
	r.operations = append(r.operations, op)
	r.writes += min(len(op.Pulses), 1)
}

// replay runs the recording through ngspice, on an initialised chip.
func (r *recording) replay(ctx context.Context, seed uint64) (*SpiceReport, error) {
	if r.full && r.writes == 0 {
		return nil, errors.New("one write of this design would take ngspice many minutes; check a design with fewer levels or a smaller sigma")
	}
	return Spice(ctx, golden.NewModel(r.design), seed, r.operations)
}
