package golden_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/sample"
)

// unitSeconds makes a tick of the default clock exactly the last bit of a 16-bit word.
const unitSeconds = 32768 / 3e6

// idealArray holds values that follow on-time exactly, behind a linear ADC that spans -2 to 2.
type idealArray struct {
	values [][]float64
	speed  func(row, column int) float64
	codes  int
	reads  [][2]int
	writes []idealWrite
}

type idealWrite struct {
	row    int
	pulses []golden.Pulse
}

func (a *idealArray) Read(row, column int) int {
	a.reads = append(a.reads, [2]int{row, column})
	return min(max(int(math.Round((a.values[row][column]+2)/4*float64(a.codes))), 0), a.codes-1)
}

func (a *idealArray) Write(row int, pulses []golden.Pulse) {
	a.writes = append(a.writes, idealWrite{row, slices.Clone(pulses)})
	for _, p := range pulses {
		change := float64(p.Ticks) / 32768 * a.speed(row, p.Column)
		if !p.Up {
			change = -change
		}
		a.values[row][p.Column] += change
	}
}

func idealCalibration(d *golden.Design) golden.Calibration {
	c := golden.Calibration{Up: unitSeconds, Down: unitSeconds, Tolerance: 1.0 / 256, LoadTries: 8, TrimTries: 3, SkipStuck: true}
	for code := range 1 << d.Chip.ADCBits {
		c.Decode = append(c.Decode, 4*float64(code)/float64(int(1)<<d.Chip.ADCBits)-2)
	}
	return c
}

func idealChip(t *testing.T, d *golden.Design) (*golden.Controller, *idealArray) {
	t.Helper()
	a := &idealArray{codes: 1 << d.Chip.ADCBits, speed: func(int, int) float64 { return 1 }}
	for _, r := range d.Rows() {
		a.values = append(a.values, slices.Repeat([]float64{d.Word().Float(d.InitialWord(r.Vector))}, r.Length))
	}
	s, err := golden.NewSchedule(d, idealCalibration(d))
	require.NoError(t, err)
	return golden.NewController(d, s, a), a
}

// onePlane has 16 cells, a narrow path that takes the whole error, and a spread that stands still.
func onePlane(t *testing.T, kernel golden.Kernel, sigma float64, change func(*golden.Chip)) (*golden.Controller, *idealArray) {
	t.Helper()
	spec := golden.Spec{Settings: golden.Settings{Kernel: kernel, Sigma: sigma, Levels: 16}, Chip: golden.DefaultChip()}
	if change != nil {
		change(&spec.Chip)
	}
	d, err := golden.NewDesign(spec, []golden.Column{{Name: "x", Max: 1}}, golden.Column{Name: "y", Max: 1})
	require.NoError(t, err)
	c, a := idealChip(t, d)
	c.SetRateCodes(1<<d.RateBits, 0)
	return c, a
}

func onTimes(w idealWrite) (first int, ticks []int) {
	for _, p := range w.pulses {
		ticks = append(ticks, p.Ticks)
	}
	return w.pulses[0].Column, ticks
}

func TestBlurredPulses(t *testing.T) {
	for _, tc := range []struct {
		name   string
		kernel golden.Kernel
		sigma  float64
		centre uint16
		target int64
		first  int
		ticks  []int
	}{
		{"Fig. 15", golden.Halving, 1, 8, 4000, 6, []int{1000, 2000, 4000, 2000, 1000}},
		{"the remainder goes to the first periods", golden.Halving, 1, 8, 4002, 6, []int{1000, 2001, 4002, 2001, 1000}},
		{"one step", golden.Halving, 1, 8, 1, 8, []int{1}},
		{"down at the left edge", golden.Halving, 1, 1, -400, 0, []int{200, 400, 200, 100}},
		{"at the right edge", golden.Halving, 1, 15, 400, 13, []int{100, 200, 400}},
		{"a triangle of 3/4, 2/4, 1/4", golden.Triangle, 1.2, 8, 400, 6, []int{100, 200, 300, 200, 100}},
	} {
		t.Run(tc.name, func(t *testing.T) {
			c, a := onePlane(t, tc.kernel, tc.sigma, nil)
			c.Step([]uint16{tc.centre}, tc.target, true)
			require.Len(t, a.writes, 1)
			first, ticks := onTimes(a.writes[0])
			assert.Equal(t, tc.first, first)
			assert.Equal(t, tc.ticks, ticks)
			assert.Equal(t, tc.target > 0, a.writes[0].pulses[0].Up)
		})
	}
}

func TestGaussianOnTimesStayAccurateBelowTheChain(t *testing.T) {
	for _, target := range []int64{2, 7, 50, 333, 4095, 4097, 20000} {
		c, a := onePlane(t, golden.Gaussian, 2, nil)
		c.Step([]uint16{8}, target, true)
		for column, value := range a.values[0] {
			want := float64(target) * math.Exp(-math.Pow(float64(column-8)/2, 2)/2)
			slack := 1 + math.Log2(float64(target))/4 + float64(target)/8192 // the chain, and the taps' last bit
			assert.InDelta(t, want, value*32768, slack, "target %d, column %d", target, column)
		}
	}
}

func TestShortWritesAddUpToTheKernel(t *testing.T) {
	c, a := onePlane(t, golden.Triangle, 2, func(chip *golden.Chip) { chip.ADCBits = 4 }) // 5/8, 4/8, ...; reads stay 0
	for range 8 {
		c.Step([]uint16{8}, 3, true)
	}
	for column, value := range a.values[0] {
		assert.InDelta(t, 3*max(5-math.Abs(float64(column-8)), 0), value*32768, 1e-9, "column %d", column)
	}
}

func TestFrameLimitsAPulse(t *testing.T) {
	c, a := onePlane(t, golden.Halving, 1, func(chip *golden.Chip) { chip.Timing.Frame = 2e-3 })
	c.Step([]uint16{8}, 30000, true)
	_, ticks := onTimes(a.writes[0])
	assert.Equal(t, []int{1500, 3000, 6000, 3000, 1500}, ticks)
}

func TestFewPWMBitsCoarsenAPulse(t *testing.T) {
	c, a := onePlane(t, golden.Halving, 1, func(chip *golden.Chip) { chip.Timing.PWMBits = 8 })
	c.Step([]uint16{8}, 1000, true)
	_, ticks := onTimes(a.writes[0])
	assert.Equal(t, []int{236, 472, 944, 472, 236}, ticks) // 60,000 ticks over 255 need steps of 236
}

func TestGuardBandWithholdsAWrite(t *testing.T) {
	table := sample.F2.Table(10, 1)
	d, err := golden.NewDesign(golden.Spec{Partitions: 1}, table.Inputs, table.Target)
	require.NoError(t, err)
	c, a := idealChip(t, d)
	a.values[0][0], a.values[2][0] = 1.1, -1.1 // the two narrow paths, which cancel
	c.SetRateCodes(1000, 0)
	c.Step([]uint16{0, 0}, 8000, true)
	require.Len(t, a.writes, 1)
	assert.Equal(t, 2, a.writes[0].row, "only the cell that moves inwards")
	assert.EqualValues(t, 1, c.Saturated())
}

func TestANeighbourStandsInForAStuckCell(t *testing.T) {
	c, a := onePlane(t, golden.Halving, 1, nil)
	a.values[0][6], a.values[0][7], a.values[0][4] = 5, -5, 0.25
	prediction, _ := c.Step([]uint16{6}, 0, false)
	assert.EqualValues(t, 8192, prediction)
	assert.Equal(t, [][2]int{{0, 6}, {0, 7}, {0, 4}, {1, 6}}, a.reads)
	assert.EqualValues(t, 32767, c.ReadCell(0, 6), "reading back shows the cell itself")
}

func TestVerifyTrimsUnevenCells(t *testing.T) {
	worst := map[golden.WriteMode]float64{}
	for _, mode := range []golden.WriteMode{golden.WriteFlux, golden.WriteVerify} {
		c, a := onePlane(t, golden.Halving, 1, func(chip *golden.Chip) { chip.Mode, chip.ADCBits = mode, 14 })
		a.speed = func(_, column int) float64 { return 0.8 + 0.4*float64(column%2) }
		c.Step([]uint16{1}, 16384, true)
		for column, want := range []float64{0.25, 0.5, 0.25, 0.125, 0} {
			worst[mode] = max(worst[mode], math.Abs(a.values[0][column]-want))
		}
	}
	assert.InDelta(t, 0.1, worst[golden.WriteFlux], 1e-9)
	assert.Less(t, worst[golden.WriteVerify], 1.1/256)
}

func TestClearMovesLikeCellsTogether(t *testing.T) {
	c, a := onePlane(t, golden.Halving, 1, nil)
	for column := range a.values[0] {
		a.values[0][column] = 0.5 + float64(column/8)/4
	}
	c.Clear()
	assert.Equal(t, make([]float64, 16), a.values[0])
	require.Len(t, a.writes, 2)
	for i, want := range []struct{ first, ticks int }{{0, 16384}, {8, 8192}} {
		first, ticks := onTimes(a.writes[i])
		assert.Equal(t, want.first, first)
		assert.Equal(t, slices.Repeat([]int{want.ticks}, 16-first), ticks)
	}
}

func TestClearSurvivesAStuckCell(t *testing.T) {
	c, a := onePlane(t, golden.Halving, 1, nil)
	a.values[0][3] = 5
	a.speed = func(_, column int) float64 { return min(math.Abs(float64(column-3)), 1) }
	c.Clear()
	assert.Len(t, a.writes, 8, "one for each try")
	assert.Equal(t, make([]float64, 15), slices.Delete(a.values[0], 3, 4))
}

func TestLoadAndReadBack(t *testing.T) {
	c, a := onePlane(t, golden.Halving, 1, nil)
	a.speed = func(int, int) float64 { return 0.7 }
	c.WriteCell(1, 5, -12800)
	assert.InDelta(t, -12800, c.ReadCell(1, 5), 128)
	assert.Equal(t, make([]float64, 15), slices.Delete(a.values[1], 5, 6))
}

func TestControllerLearnsLikeTheFixedModel(t *testing.T) {
	train, test := sample.F2.Table(1000, 1), sample.F2.Table(1000, 2)
	for _, rule := range []golden.Rule{golden.RulePaper, golden.RuleResidual} {
		for _, kernel := range []golden.Kernel{golden.Triangle, golden.Gaussian} {
			d, err := golden.NewDesign(golden.Spec{Settings: golden.Settings{Rule: rule, Kernel: kernel, Epochs: 3}}, train.Inputs, train.Target)
			require.NoError(t, err)
			score := func(l golden.Learner) float64 {
				require.NoError(t, golden.Train(t.Context(), l, d, d.Samples(train.X, train.Y), 1))
				return d.Score(golden.Predictions(l, d, d.Samples(test.X, test.Y)), test.Y)
			}
			c, _ := idealChip(t, d)
			fixed := score(golden.NewFixed(golden.NewModel(d)))
			assert.InDelta(t, fixed, score(c), max(fixed/10, 5e-4), "%s, %s", rule, kernel)
		}
	}
}

func TestConnectorsSaveTimeAndChangeNoPulse(t *testing.T) {
	table := sample.F2.Table(20, 1)
	d, err := golden.NewDesign(golden.Spec{Settings: golden.Settings{Rule: golden.RulePaper}}, table.Inputs, table.Target)
	require.NoError(t, err)
	run := func(connectors int) (int64, []idealWrite) {
		d.Chip.Timing.Connectors = connectors
		c, a := idealChip(t, d)
		require.NoError(t, golden.Train(t.Context(), c, d, d.Samples(table.X, table.Y), 1))
		return c.Ticks(), a.writes
	}
	oneTicks, one := run(1)
	twoTicks, two := run(2)
	assert.Equal(t, one, two)
	assert.Less(t, twoTicks, oneTicks*4/5)
	assert.Greater(t, twoTicks, oneTicks/2)
}

func TestScheduleRefusals(t *testing.T) {
	d, err := golden.NewDesign(golden.Spec{}, []golden.Column{{Name: "x", Max: 1}}, golden.Column{Name: "y", Max: 1})
	require.NoError(t, err)
	for want, change := range map[string]func(*golden.Calibration){
		"raise clock or pwm_bits": func(c *golden.Calibration) { c.Up, c.Down = 1e-6, 1e-6 },
		"lengthen frame":          func(c *golden.Calibration) { c.Up, c.Down = 1, 1 },
		"one polarity":            func(c *golden.Calibration) { c.Up /= 2000 },
		"falls at code 9":         func(c *golden.Calibration) { c.Decode[9] = math.NaN() },
		"one a code":              func(c *golden.Calibration) { c.Decode = nil },
		"load tries":              func(c *golden.Calibration) { c.LoadTries = 0 },
	} {
		c := idealCalibration(d)
		change(&c)
		_, err := golden.NewSchedule(d, c)
		assert.ErrorContains(t, err, want)
	}
	for want, change := range map[string]func(*golden.Timing){
		"chip.timing.clock":      func(t *golden.Timing) { t.Clock = 0 },
		"chip.timing.dead":       func(t *golden.Timing) { t.Dead = 0 },
		"chip.timing.frame":      func(t *golden.Timing) { t.Frame = 1e-6 },
		"chip.timing.chain_bits": func(t *golden.Timing) { t.ChainBits = 13 },
		"chip.timing.connectors": func(t *golden.Timing) { t.Connectors = 5 },
	} {
		bad := *d
		change(&bad.Chip.Timing)
		assert.ErrorContains(t, bad.Validate(), want)
	}
}
