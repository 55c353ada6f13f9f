package script

import (
	"math"

	"github.com/fastids/fastids/analog"
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/trace"
)

// controller is the reference of the memristor back end.
type controller struct{ *golden.Controller }

// NewChip returns the reference of the memristor back end: the golden controller, on a simulated chip that only what
// is seen at pins can touch. The chip is non-volatile, and unless blank it starts with the model's state.
func NewChip(m *golden.Model, seed uint64, blank bool, pins Pins) (Reference, error) {
	d := &m.Design
	schedule, err := Schedule(d)
	if err != nil {
		return nil, err
	}
	chip, err := analog.NewChip(d, seed)
	if err != nil {
		return nil, err
	}
	if !blank {
		chip.Preset(m)
	}
	return controller{golden.NewController(d, schedule, &loop{chip: chip, pins: pins})}, nil
}

// Schedule returns the integers of the controller for a design's chip.
func Schedule(d *golden.Design) (*golden.Schedule, error) {
	calibration, err := analog.Calibrate(d)
	if err != nil {
		return nil, err
	}
	return golden.NewSchedule(d, calibration)
}

func (c controller) ReadCell(vector, index int) int32 {
	return int32(c.Controller.ReadCell(vector, index))
}

func (c controller) WriteCell(vector, index int, word int32) {
	c.Controller.WriteCell(vector, index, int64(word))
}

// loop closes the loop. The golden controller says what it expects, and the chip gets what the RTL did.
type loop struct {
	chip   golden.Array
	pins   Pins
	pulses []golden.Pulse
}

func (l *loop) Read(row, column int) int {
	got, ok := l.pins.Observe(trace.Record{Kind: trace.ChipRead, Values: [4]uint32{uint32(row), uint32(column)}})
	if !ok {
		return 0
	}
	code := l.chip.Read(int(got.Values[0]), int(got.Values[1]))
	l.pins.Answer(uint32(code))
	return code
}

// Write leaves the chip as it was if a reset cuts the write short.
func (l *loop) Write(row int, pulses []golden.Pulse) {
	l.pulses = l.pulses[:0]
	for _, p := range pulses {
		want := trace.Record{Kind: trace.ChipPulse, Values: [4]uint32{uint32(row), uint32(p.Column), 0, uint32(p.Ticks)}}
		if p.Up {
			want.Values[2] = 1
		}
		got, ok := l.pins.Observe(want)
		if !ok {
			return
		}
		l.pulses = append(l.pulses, golden.Pulse{Column: int(got.Values[1]), Up: got.Values[2] == 1, Ticks: int(got.Values[3])})
	}
	if got, ok := l.pins.Observe(trace.Record{Kind: trace.ChipWrite, Values: [4]uint32{uint32(row), uint32(len(pulses))}}); ok {
		l.chip.Write(int(got.Values[0]), l.pulses)
	}
}

// chipCost estimates the controller's clock cycles. It gives 1 for a chip that NewChip refuses.
func chipCost(d *golden.Design) Cost {
	const arithmetic, typicalError = 45, 0.04 // cycles for a row; of the target's range
	s, err := Schedule(d)
	if err != nil {
		return Cost{Update: 1, Corner: 1, Clear: 1, Read: 1}
	}
	unit := math.Ldexp(float64(s.GainUp)*float64(s.Step), d.WordBits-1+d.MemberBits+golden.GuardBits-s.GainShift)
	read := 2*s.Settle + 3*s.Dead + s.Convert + 4
	row := read + arithmetic + s.Gap<<s.ChainBits
	fullRow := min(int(unit), int(s.MaxSteps)*s.Step) / 2
	if d.Chip.Mode == golden.WriteVerify {
		row += 2 * len(s.Passes) * (2*read + arithmetic)
		fullRow += fullRow * len(s.Passes) / 4
	}
	rows := 0
	for _, g := range d.Groups {
		if rows += d.Vectors(); d.Blends(g) {
			rows += d.Vectors()
		}
	}
	pulses := unit * typicalError * d.Alpha2
	if d.Rule == golden.RulePaper {
		pulses *= 2 * float64(len(d.Groups))
	}
	words := d.Cells() * d.Vectors()
	stuck := int(math.Ceil(float64(words)*d.Chip.Faults.Stuck)) * s.LoadTries // each takes all its tries
	return Cost{
		Update: rows*row + int(pulses),
		Corner: rows*row + len(d.Groups)*d.Vectors()*fullRow,
		Clear:  words*(2*read+arithmetic) + (len(d.Rows())+stuck)*int(unit),
		Read:   read + 32,
	}
}
