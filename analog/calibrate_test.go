package analog

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/golden"
)

func TestFluxCalibrationOfThePapersDevice(t *testing.T) {
	c, err := Calibrate(onePlane(t, 16, nominal))
	require.NoError(t, err)
	assert.InEpsilon(t, valueSq/perFlux/3, c.Up, 1e-3)
	assert.Equal(t, c.Up, c.Down)
	assert.True(t, c.SkipStuck)
	require.Len(t, c.Decode, 1024)
	for code, value := range c.Decode {
		siemens := 1/40e3 - (float64(code)+0.5)/1024/80e3
		require.InDelta(t, (1/(siemens*siemens)-middleSq)/valueSq, value, 1e-5, code)
	}
}

func TestDirectCalibrationIsThePapers(t *testing.T) {
	direct := func(c *golden.Chip) { c.Mode = golden.WriteDirect }
	c := presetChip(t, 16, direct)
	assert.InEpsilon(t, 2*rOn, c.Ohms(0, 0), 0.011, "NP")
	assert.InEpsilon(t, rOn, c.Ohms(1, 0), 1e-9, "LB")
	assert.InEpsilon(t, rOff, c.Ohms(2, 0), 1e-9, "UB")
	assert.InDelta(t, 0.25, c.calibration.Decode[768], 1e-3)
	assert.False(t, c.calibration.SkipStuck, "both ends of the ADC's range hold words")
}

func TestEveryDeviceMovesByWhatItsGainSays(t *testing.T) {
	devices := map[string]func(*golden.Chip){
		"narrow": func(c *golden.Chip) { c.Device.ROn, c.Device.ROff, c.Device.Mobility = 10e3, 30e3, 2e-15 },
		"paper":  nominal,
	}
	for name, change := range devices {
		for _, model := range allModels {
			c := presetChip(t, 16, func(c *golden.Chip) { change(c); c.Device.Model, c.ADCBits = model, 14 })
			value := func(column int) float64 { return c.calibration.Decode[c.Read(0, column)] }
			start := value(0)
			assert.InDelta(t, 0, start, 1e-3, "%s %s", name, model)
			c.Write(0, []golden.Pulse{{Column: 0, Up: true, Ticks: int(0.25 * c.calibration.Up / c.tick)}})
			c.Write(0, []golden.Pulse{{Column: 1, Ticks: int(0.25 * c.calibration.Down / c.tick)}})
			assert.InDelta(t, 0.25, value(0)-start, 3e-3, "%s %s", name, model)
			assert.InDelta(t, -0.25, value(1)-start, 3e-3, "%s %s", name, model)
		}
	}
}

func TestCalibrateRefusesWithTheReason(t *testing.T) {
	for want, change := range map[string]func(*golden.Chip){
		"the finest pulse is":                    func(c *golden.Chip) { c.Device.Mobility = 1e-10 },
		"a write lasts at most":                  func(c *golden.Chip) { c.Device.Mobility = 1e-17 },
		"a thousand times faster":                func(c *golden.Chip) { c.Device.Model, c.Device.On.Rate = golden.VTEAM, 1e6 },
		"write_volts: 1.5 V does not pass":       func(c *golden.Chip) { c.Device.Model, c.Circuit.WriteVolts = golden.VTEAM, 1.5 },
		"read_volts: 2 V passes":                 func(c *golden.Chip) { c.Device.Model, c.Circuit.ReadVolts = golden.VTEAM, 2 },
		"a joglekar device comes to a stop":      func(c *golden.Chip) { c.Device.Model, c.Mode = golden.Joglekar, golden.WriteDirect },
		"opamp_rail: the op-amps stop at 2.5 V":  func(c *golden.Chip) { c.Circuit.OpAmpRail = 2.5 },
		"settle: after 4e-06 s the op-amps have": func(c *golden.Chip) { c.Circuit.OpAmpBandwidth = 1e6 },
		"hold_time: the capacitor keeps 37%":     func(c *golden.Chip) { c.Circuit.HoldTime = 1e-6 },
		"a read of 0.01 s moves the device":      func(c *golden.Chip) { c.Timing.Settle = 0.01 },
	} {
		d := onePlane(t, 16, change)
		_, err := Calibrate(d)
		assert.ErrorContains(t, err, want)
		_, err = NewEngine(golden.NewModel(d), 1)
		assert.ErrorContains(t, err, want)
	}
}

func TestARandomChipIsRefusedOrStaysWithinItsLimits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	between := func(lo, hi float64) float64 { return lo * math.Pow(hi/lo, rng.Float64()) }
	sometimes := func(lo, hi float64) float64 { return float64(rng.IntN(2)) * between(lo, hi) }
	made := 0
	for range 400 {
		d := onePlane(t, 8, func(c *golden.Chip) {
			c.Mode = []golden.WriteMode{golden.WriteFlux, golden.WriteDirect, golden.WriteVerify}[rng.IntN(3)]
			c.ADCBits = 4 + rng.IntN(9)
			m := &c.Device
			m.Model, m.ROn, m.Mobility, m.Exponent = allModels[rng.IntN(4)], between(1, 1e9), between(1e-16, 1e-12), 1+rng.IntN(20)
			m.ROff, m.Off.Rate, m.On.Exponent = m.ROn*between(1.11, 1e4), between(1, 1e3), between(1, 20)
			c.Circuit.OpAmpGain, c.Circuit.OpAmpBandwidth = between(100, 1e12), between(1e7, 1e12)
			c.Faults = golden.Faults{
				DeviceSpread: sometimes(0.01, 0.5), CycleSpread: sometimes(0.01, 1), ReadNoise: sometimes(1e-4, 0.5),
				OpAmpOffset: sometimes(1e-5, 0.1), Stuck: sometimes(0.01, 1), Drift: sometimes(1e-6, 1),
				ReadDisturb: sometimes(0.01, 1), HalfSelect: sometimes(0.01, 1), Wire: sometimes(1e-6, m.ROn),
			}
		})
		e, err := NewEngine(golden.NewModel(d), 1)
		if err != nil {
			require.ErrorContains(t, err, "chip.")
			continue
		}
		made++
		for range 10 {
			e.Learn(d.Sample([]float64{rng.Float64()}, rng.Float64()))
		}
		require.True(t, e.chip.Joules() > -1 && e.chip.Joules() < math.Inf(1), "%+v", d.Chip)
		for _, r := range e.chip.rows {
			for _, c := range r.cells {
				require.True(t, c.ohms >= c.on && c.ohms <= c.off, "%+v in %+v", c, d.Chip)
			}
		}
	}
	assert.Greater(t, made, 100)
}
