package sim_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/script"
	"github.com/fastids/fastids/internal/testenv"
	"github.com/fastids/fastids/internal/tool"
	"github.com/fastids/fastids/rtlgen"
	"github.com/fastids/fastids/sim"
)

// chipCase is a small design on a slow clock, at which a write across the target's range takes 300 cycles.
type chipCase struct {
	name      string
	settings  golden.Settings
	classes   int
	groups    []golden.GroupSpec
	chip      func(*golden.Chip)
	blank     bool
	verilator bool // as well as Icarus
}

var unevenGroups = []golden.GroupSpec{
	{Input: "a", Levels: 8, By: []golden.PartitionSpec{{Input: "b", Parts: 3}}},
	{Input: "b", Levels: 2},
	{Input: "b", Levels: 4, By: []golden.PartitionSpec{{Input: "a", Parts: 2}}},
}

var chipCases = []chipCase{
	{
		name: "paper flux", settings: golden.Settings{Rule: golden.RulePaper, Kernel: golden.Gaussian, Alpha1: 0.2}, verilator: true,
		chip: func(c *golden.Chip) { c.Timing.Connectors = 2 },
	},
	{name: "residual fuzzy", groups: unevenGroups, blank: true},
	{
		name: "residual classes verify", classes: 3, groups: unevenGroups, verilator: true,
		chip: func(c *golden.Chip) { c.Mode, c.ADCBits, c.Faults.DeviceSpread = golden.WriteVerify, 13, 0.1 },
	},
	{
		name: "paper direct", settings: golden.Settings{Rule: golden.RulePaper, Kernel: golden.Halving}, verilator: true,
		chip: func(c *golden.Chip) {
			c.Mode, c.Circuit.WindowLow, c.Circuit.WindowHigh = golden.WriteDirect, 90e3, 110e3
		},
	},
	{
		name: "paper fuzzy classes verify stuck", classes: 4,
		settings: golden.Settings{Rule: golden.RulePaper, Membership: golden.Fuzzy, WordBits: 9},
		chip: func(c *golden.Chip) {
			c.Mode, c.Faults.Stuck, c.Faults.CycleSpread, c.Timing.Connectors = golden.WriteVerify, 0.1, 0.2, 3
		},
	},
	{
		name: "long phases and steps", classes: 2, settings: golden.Settings{Membership: golden.Crisp, WordBits: 32, RateBits: 4},
		chip: func(c *golden.Chip) {
			t := &c.Timing
			t.Dead, t.Settle, t.Convert, t.Gap, t.Frame, t.PWMBits, t.Connectors = 120e-6, 80e-6, 400e-6, 80e-6, 8e-3, 6, 2
			c.Device.Model, c.ADCBits = golden.VTEAM, 4
		},
	},
	{
		name: "one tap on one plane", settings: golden.Settings{Sigma: 0.1, Levels: 2, WordBits: 6, RateBits: 16},
		groups: []golden.GroupSpec{{Input: "b"}},
	},
	{name: "a kernel wider than the row", settings: golden.Settings{Sigma: 9, Levels: 4}, chip: func(c *golden.Chip) { c.Timing.ChainBits = 2 }},
}

func (c chipCase) model(t *testing.T) *golden.Model {
	t.Helper()
	spec := golden.Spec{Settings: c.settings, Partitions: 2, Groups: c.groups, Chip: golden.DefaultChip()}
	if spec.Levels == 0 {
		spec.Levels, spec.Sigma = 8, 1.2
	}
	spec.Chip.Timing.Clock = 25e3
	if c.chip != nil {
		c.chip(&spec.Chip)
	}
	target := golden.Column{Name: "y", Max: 1, Labels: []string{"p", "q", "r", "s"}[:c.classes]}
	d, err := golden.NewDesign(spec, []golden.Column{{Name: "a", Max: 1}, {Name: "b", Max: 1}}, target)
	require.NoError(t, err)
	return golden.NewModel(d)
}

func cornerRows(d *golden.Design, rows int) []golden.Sample {
	corners := script.NewCorners(d, rand.New(rand.NewPCG(1, 2)))
	samples := make([]golden.Sample, rows)
	for i := range samples {
		samples[i] = corners.Sample()
	}
	return samples
}

func TestClosedLoop(t *testing.T) {
	for _, c := range chipCases {
		run := func(simulator sim.Simulator, rows int, tools ...tool.Tool) {
			t.Run(c.name+"/"+string(simulator), func(t *testing.T) {
				testenv.Need(t, tools...)
				t.Parallel()
				m := c.model(t)
				report, err := sim.Cosim(t.Context(), m, cornerRows(&m.Design, rows), sim.Options{
					Simulator: simulator, Seed: 1, Hardware: rtlgen.Options{Backend: rtlgen.Memristor, Blank: c.blank},
				})
				require.NoError(t, err)
				require.NoError(t, report.Err())
				assert.Equal(t, rows, report.Samples)
				assert.Greater(t, report.ChipEvents, 4*rows)
			})
		}
		run(sim.Icarus, 10, tool.Icarus)
		if c.verilator {
			run(sim.Verilator, 300, tool.Verilator, tool.CXX)
		}
	}
}
