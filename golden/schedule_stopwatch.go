package golden

import "slices"

// The cycles that the RTL spends outside the phases.
const (
	pinsLag     = 3  // from a request to the end of its rest, beyond the phase and its dead times
	decodeLag   = 14 // from the ADC's code to the next request
	connectLag  = 3  // of the connector's pipeline
	amountLag   = 24 // from an error to an amount; typical, as the multiplier stops early
	onTimeLag   = 17 // from an amount to a request
	residualLag = 8  // from the last read to a result
)

// stopwatch follows the time that the controller takes, in ticks. The programmer prepares a write while the
// connectors are still busy with earlier ones.
type stopwatch struct {
	*Schedule
	now  int64   // the programmer's time
	free []int64 // by connector: when it can take a request
	turn int
}

// all is the time at which everything has ended.
func (w *stopwatch) all() int64 { return max(w.now, slices.Max(w.free)) }

func (w *stopwatch) wait(ticks int) { w.now += int64(ticks) }

func (w *stopwatch) read() {
	start := w.all()
	w.now = start + int64(w.Dead+w.Settle+w.Convert+decodeLag)
	w.turn = 0
	for i := range w.free {
		w.free[i] = start + int64(2*w.Settle+3*w.Dead+pinsLag)
	}
}

func (w *stopwatch) write(ticks int64) {
	w.now = max(w.now, w.free[w.turn])
	w.free[w.turn] = w.now + ticks + int64(2*w.Dead+connectLag+pinsLag)
	w.turn = (w.turn + 1) % len(w.free)
}
