package analog

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fastids/fastids/golden"
)

// Operation is one call of a [golden.Array]: a write if it has pulses, and otherwise a read of Column.
type Operation struct {
	Row, Column int
	Pulses      []golden.Pulse
}

// Replay is an ngspice deck that repeats the operations on one plane, and what the deck should measure.
type Replay struct {
	Plane    int
	Deck     []byte
	Measures []Measure
}

// Quantity is a kind of [Measure].
type Quantity string

// The quantities.
const (
	MidRange Quantity = "resistance mid-range"
	AtLimit  Quantity = "resistance at a limit" // of a cell that has been near ROn or ROff
	OpAmp    Quantity = "op-amp output"
)

// Measure is a value that ngspice prints as "Name = value".
type Measure struct {
	Name      string
	Quantity  Quantity
	Want      float64 // what a Chip gives, in ohms or volts
	Tolerance float64 // relative for a resistance, and in volts for an op-amp
}

const (
	midRangeTolerance = 1e-4
	atLimitTolerance  = 1e-3
	wireTolerance     = 1e-3 // a Chip holds the conductances still through a slice of a write
	opAmpTolerance    = 5e-4 // of the read voltage, which is also the ADC's range
	nearLimit         = 0.02 // of the range of resistance
)

// NewReplay applies operations to the chip of a seed, preset to m, and gives a deck for each plane that they touch.
// Cycle spread, read noise and drift, which a deck cannot repeat, are left out on both sides.
func NewReplay(m *golden.Model, seed uint64, operations []Operation) ([]Replay, error) {
	c, err := newSteadyChip(m, seed)
	if err != nil {
		return nil, err
	}
	planes := map[int]*timeline{}
	for i, op := range operations {
		if !c.holds(op) {
			return nil, fmt.Errorf("operation %d: give a row and rising columns that the chip has, one polarity, and positive ticks", i)
		}
		plane := op.Row / c.design.Vectors()
		if planes[plane] == nil {
			planes[plane] = newTimeline(c, plane)
		}
		planes[plane].add(op)
	}
	var replays []Replay
	for _, plane := range slices.Sorted(maps.Keys(planes)) {
		replay, err := planes[plane].finish()
		if err != nil {
			return nil, err
		}
		replays = append(replays, replay)
	}
	return replays, nil
}

// Deck is an ngspice deck of the chip's first plane, holding what m has learned. It reads the middle of each row,
// raises and lowers it with the halving pulses of Fig. 15, and reads it after each.
func Deck(m *golden.Model) ([]byte, error) {
	c, err := newSteadyChip(m, 1)
	if err != nil {
		return nil, err
	}
	t := newTimeline(c, 0)
	t.keepAll()
	const change = 1.0 / 16
	ticks := max(int(change*c.calibration.Up/c.tick), 4)
	for row := range c.design.Vectors() {
		length := c.rows[row].Length
		centre := length / 2
		t.add(Operation{Row: row, Column: centre})
		for _, up := range []bool{true, false} {
			write := Operation{Row: row}
			for column := max(centre-2, 0); column < min(centre+3, length); column++ {
				write.Pulses = append(write.Pulses, golden.Pulse{Column: column, Up: up, Ticks: ticks >> max(column-centre, centre-column)})
			}
			t.add(write)
			t.add(Operation{Row: row, Column: centre})
		}
	}
	replay, err := t.finish()
	return replay.Deck, err
}

func newSteadyChip(m *golden.Model, seed uint64) (*Chip, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	d := m.Design
	d.Chip.Faults.CycleSpread, d.Chip.Faults.ReadNoise, d.Chip.Faults.Drift = 0, 0, 0
	c, err := NewChip(&d, seed)
	if err != nil {
		return nil, err
	}
	c.Preset(m)
	return c, nil
}

func (c *Chip) holds(op Operation) bool {
	if op.Row < 0 || op.Row >= len(c.rows) {
		return false
	}
	length, previous := c.rows[op.Row].Length, -1
	for _, p := range op.Pulses {
		if p.Column <= previous || p.Column >= length || p.Ticks <= 0 || p.Up != op.Pulses[0].Up {
			return false
		}
		previous = p.Column
	}
	return op.Column >= 0 && op.Column < length
}

// timeline runs one plane's operations on the chip, and builds the deck that does the same. It leaves out the time
// in which the controller serves other planes, and lets a write's pulses start together.
type timeline struct {
	deck
	chip    *Chip
	first   int     // the plane's first row
	edge    float64 // seconds in which a voltage changes
	now     float64
	column  int // of the last read
	limited map[*deckCell]bool
}

func newTimeline(c *Chip, plane int) *timeline {
	t := &timeline{
		deck: newDeck(c, plane), chip: c, first: plane * c.design.Vectors(),
		edge: min(c.tick, c.circuit.settle/10) / 100, now: 4 * c.circuit.settle, limited: map[*deckCell]bool{},
	}
	if t.Wire > 0 {
		t.keepAll() // idle cells feel the row's voltage
	}
	return t
}

// keepAll makes a memristor of every cell. Otherwise those that nothing drives are plain resistors.
func (t *timeline) keepAll() {
	for _, r := range t.Rows {
		for i := range r.Cells {
			r.Cells[i].Live = true
		}
	}
}

// box is a pulse with the area of volts times seconds.
func (t *timeline) box(from, seconds, volts float64) box {
	return box{From: from, Risen: from + t.edge, To: from + max(seconds, 2*t.edge), Fallen: from + max(seconds, 2*t.edge) + t.edge, Volts: volts}
}

func (t *timeline) drive(row, column int, b box) {
	cell := &t.Rows[row-t.first].Cells[column]
	cell.Live, cell.Drive = true, append(cell.Drive, b)
	t.watch(row, column)
}

// watch notes whether a cell is near a limit.
func (t *timeline) watch(row, column int) {
	if c := t.chip.rows[row].cells[column]; min(c.ohms-c.on, c.off-c.ohms) < nearLimit*(c.off-c.on) {
		t.limited[&t.Rows[row-t.first].Cells[column]] = true
	}
}

// add leaves a read's length after each operation, for the op-amps to come to rest.
func (t *timeline) add(op Operation) {
	if len(op.Pulses) == 0 {
		t.column = op.Column
		t.read(op.Row, op.Column)
		t.now += t.readSeconds()
	} else {
		t.write(op.Row, op.Pulses)
	}
	t.now += t.chip.circuit.settle
}

func (t *timeline) readSeconds() float64 {
	s := t.chip.schedule
	return t.chip.seconds(s.Settle + max(s.Settle, s.Convert) + 3*s.Dead)
}

// sampled is the moment at which a read that starts now is sampled.
func (t *timeline) sampled() float64 {
	return t.now + t.chip.seconds(t.chip.schedule.Dead) + t.chip.circuit.settle
}

func (t *timeline) read(row, column int) Stages {
	c, r := t.chip, &t.Rows[row-t.first]
	dead, settle, sampled := c.seconds(c.schedule.Dead), c.circuit.settle, t.sampled()
	r.Reading = append(r.Reading, t.box(t.now, t.readSeconds(), 1))
	r.Tracking = append(r.Tracking, t.box(sampled-settle, settle-t.edge, 1))
	t.drive(row, column, t.box(sampled-settle, settle, t.ReadVolts))
	if undone := 1 - c.faults.ReadDisturb; undone > 0 {
		t.drive(row, column, t.box(sampled+dead, undone*settle, -t.ReadVolts))
	}
	s := c.Probe(row, column)
	t.measureVolts(fmt.Sprint("g", row), sampled, s.Read)
	t.measureVolts(fmt.Sprint("z", row), sampled, s.Value)
	t.measureVolts(fmt.Sprint("t", row), sampled, s.Error)
	t.measureVolts(fmt.Sprint("held", row), sampled+c.seconds(c.schedule.Convert), s.Held)
	return s
}

func (t *timeline) write(row int, pulses []golden.Pulse) {
	c, volts := t.chip, t.WriteVolts
	if !pulses[0].Up {
		volts = -volts
	}
	for _, r := range t.Rows {
		share := c.faults.HalfSelect
		if r.Number == row {
			share = 1
		}
		for _, p := range pulses {
			if share > 0 {
				t.drive(r.Number, p.Column, t.box(t.now, c.seconds(p.Ticks), share*volts))
			}
		}
	}
	c.Write(row, pulses)
	t.now += c.seconds(longest(pulses) + c.schedule.Dead)
	t.measureOhms(row, slices.MaxFunc(pulses, func(a, b golden.Pulse) int { return a.Ticks - b.Ticks }).Column)
}

// finish reads the bounds side by side for the spread amplifier, as the paper's test phase does, and then measures
// every memristor.
func (t *timeline) finish() (Replay, error) {
	c := t.chip
	if s := t.Spread; s != nil {
		upper, lower := t.read(s.Upper, t.column), t.read(s.Lower, t.column)
		t.measureVolts("spread", t.sampled(), c.circuit.spread(upper.Value, lower.Value, &c.rows[s.Upper].offsets))
		t.now += t.readSeconds() + c.circuit.settle
	}
	for _, r := range t.Rows {
		t.measureVolts(fmt.Sprint("lowering", r.Number), t.now, c.circuit.lowering(&r.Offsets))
		for _, cell := range r.Cells {
			if cell.Drive != nil || t.Wire > 0 {
				t.measureOhms(r.Number, cell.Column)
			}
		}
	}
	t.End = t.now + c.circuit.settle
	text, err := t.render()
	replay := Replay{Plane: t.Plane, Deck: text}
	for _, m := range t.Measures {
		replay.Measures = append(replay.Measures, m.Measure)
	}
	return replay, err
}

// measureVolts widens the tolerance by what is left of a read's step, whose course the chip only approximates.
func (t *timeline) measureVolts(node string, at, want float64) {
	_, left := t.chip.circuit.unsettled(t.chip.rowLoad())
	left *= t.Alpha * t.Feedback / t.chip.scale.low
	t.measure(node, at, Measure{Quantity: OpAmp, Want: want, Tolerance: (opAmpTolerance + left) * t.ReadVolts})
}

func (t *timeline) measureOhms(row, column int) {
	m := Measure{Quantity: MidRange, Want: t.chip.Ohms(row, column), Tolerance: midRangeTolerance}
	if t.Wire > 0 {
		m.Tolerance = wireTolerance
	}
	if t.watch(row, column); t.limited[&t.Rows[row-t.first].Cells[column]] {
		m.Quantity, m.Tolerance = AtLimit, atLimitTolerance
	}
	t.measure(fmt.Sprintf("r%d_%d", row, column), t.now, m)
}

func (t *timeline) measure(node string, at float64, m Measure) {
	m.Name = fmt.Sprintf("m%d_%s", len(t.Measures), node)
	t.Measures = append(t.Measures, deckMeasure{m, node, at})
}
