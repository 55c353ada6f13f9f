package golden_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/sample"
)

func unitColumns(names ...string) []golden.Column {
	var columns []golden.Column
	for _, name := range names {
		columns = append(columns, golden.Column{Name: name, Max: 1})
	}
	return columns
}

func mustDesign(t testing.TB, spec golden.Spec, inputs []golden.Column, target golden.Column) *golden.Design {
	t.Helper()
	d, err := golden.NewDesign(spec, inputs, target)
	require.NoError(t, err)
	return d
}

// bothEngines gives each engine, blank, with a way to read its state.
func bothEngines(t *testing.T, d *golden.Design, test func(t *testing.T, l golden.Learner, cells func() [][]int32)) {
	t.Run("fixed", func(t *testing.T) {
		m := golden.NewModel(d)
		test(t, golden.NewFixed(m), func() [][]int32 { return m.Cells })
	})
	t.Run("float", func(t *testing.T) {
		f := golden.NewFloat(golden.NewModel(d))
		test(t, f, f.Cells)
	})
}

func unseenScore(t *testing.T, l golden.Learner, d *golden.Design, train, test sample.Table) float64 {
	t.Helper()
	require.NoError(t, golden.Train(t.Context(), l, d, d.Samples(train.X, train.Y), 1))
	return d.Score(golden.Predictions(l, d, d.Samples(test.X, test.Y)), test.Y)
}

// The paper counts levels from 1 and holds LB, UB and NP in levels.
func TestWorkedExampleOfFig10(t *testing.T) {
	column := golden.Column{Name: "x", Min: 1, Max: 10}
	for value, level := range map[float64]int{8: 200, 4: 86, 3: 57, 1: 1, -5: 1, 10: 256, 11: 256} {
		assert.Equal(t, level, column.Level(value, 256)+1)
	}
	d := mustDesign(t, golden.Spec{Settings: golden.Settings{
		Rule: golden.RulePaper, Kernel: golden.Gaussian, Sigma: 15, Alpha1: 0.6, Alpha2: 0.5,
	}}, []golden.Column{column}, column)
	bothEngines(t, d, func(t *testing.T, l golden.Learner, cells func() [][]int32) {
		l.Learn(d.Sample([]float64{8}, 8))
		l.Learn(d.Sample([]float64{4}, 3))
		state := cells()
		at := func(vector, x int) float64 { return (d.Word().Float(int64(state[vector][x-1])) + 0.5) * 256 }
		for x := 1; x <= 256; x++ {
			first, second := math.Exp(-float64((x-200)*(x-200))/450), math.Exp(-float64((x-86)*(x-86))/450)
			require.InDelta(t, 128+0.5*(200-128)*first+0.5*(57-128)*second, at(0, x), 0.05, "NP(%d)", x)
			require.InDelta(t, 0+0.6*200*first+0.6*57*second, at(1, x), 0.05, "LB(%d)", x)
			require.InDelta(t, 256+0.6*(200-256)*first+0.6*(57-256)*second, at(2, x), 0.05, "UB(%d)", x)
		}
		prediction, spread := d.Decode(l.Predict(d.Sample([]float64{8}, 0)))
		assert.InDelta(t, 1+9*(164-0.5)/256, prediction, 1e-3)
		assert.InDelta(t, 9*(222.4-120)/256, spread, 1e-3)
	})
}

func TestFig20Reproduces(t *testing.T) {
	train, test := sample.F2.Table(2500, 1), sample.F2.Table(5000, 2)
	d := mustDesign(t, golden.Spec{Partitions: 11, Settings: golden.Settings{
		Rule: golden.RulePaper, Kernel: golden.Gaussian, Sigma: 10, Alpha1: 0.01, Alpha2: 0.96,
	}}, train.Inputs, train.Target)
	bothEngines(t, d, func(t *testing.T, l golden.Learner, _ func() [][]int32) {
		assert.InDelta(t, 0.0327, unseenScore(t, l, d, train, test), 0.007)
	})
}

// Two planes hold NP 64 with spread 32 and NP -32 with spread 96: the weights are 3/4 and 1/4.
func TestPaperInferenceWeighsByInverseSpread(t *testing.T) {
	d := mustDesign(t, golden.Spec{Partitions: 1, Settings: golden.Settings{Rule: golden.RulePaper, Levels: 2, WordBits: 10}},
		unitColumns("a", "b"), unitColumns("y")[0])
	m := golden.NewModel(d)
	m.Cells = [][]int32{{64, 64, -32, 0}, {0, 50, -48, 0}, {32, 10, 48, 0}}
	for _, l := range []golden.Learner{golden.NewFixed(m), golden.NewFloat(m)} {
		r := l.Predict(golden.Sample{Levels: []uint16{0, 0}})
		assert.InDelta(t, 40.0/512, r.Prediction, 1e-12)
		assert.Equal(t, 32.0/512, r.Spread)
		// A negative and a zero spread both count as the floor, 1/256, so the planes weigh alike.
		assert.Equal(t, golden.Result{Prediction: 32.0 / 512, Spread: 1.0 / 256}, l.Predict(golden.Sample{Levels: []uint16{1, 1}}))
	}
}

func TestResidualUpdateWrittenOut(t *testing.T) {
	d := mustDesign(t, golden.Spec{
		Settings: golden.Settings{Levels: 4, Sigma: math.Sqrt(0.5), Alpha1: 0.5, Alpha2: 1, WordBits: 10, MemberBits: 2},
		Groups:   []golden.GroupSpec{{Input: "a", By: []golden.PartitionSpec{{Input: "b", Parts: 2}}}, {Input: "b", Levels: 2}},
	}, unitColumns("a", "b"), unitColumns("y")[0])
	s := golden.Sample{Levels: []uint16{3, 1}, Target: 128.0 / 512}
	bothEngines(t, d, func(t *testing.T, l golden.Learner, cells func() [][]int32) {
		assert.Equal(t, golden.Result{}, l.Learn(s))
		// The error 128 is shared by two groups; b = 1 has memberships 3/4 and 1/4; the kernel is 1/2, 1, 1/2.
		assert.Equal(t, [][]int32{{0, 0, 24, 48, 0, 0, 8, 16, 64, 32}, {0, 0, 12, 24, 0, 0, 4, 8, 32, 16}}, cells())
		assert.Equal(t, golden.Result{Prediction: (36 + 4 + 64) / 512.0, Spread: (18 + 2 + 32) / 512.0}, l.Predict(s))
	})
}

func TestLostUpdatesAndSaturationsAreCounted(t *testing.T) {
	d := mustDesign(t, golden.Spec{Settings: golden.Settings{Levels: 8, Kernel: golden.Halving, Sigma: 1, Alpha1: 0.01, Alpha2: 1, WordBits: 8}},
		unitColumns("x"), unitColumns("y")[0])
	m := golden.NewModel(d)
	m.Cells[0][4] = 127
	f := golden.NewFixed(m)
	f.Step([]uint16{3}, 2, true) // moves by 2, 1 and 1/2, which is a tie and goes to 0
	assert.Equal(t, []int32{0, 0, 1, 2, 127, 0, 0, 0}, m.Cells[0])
	assert.Equal(t, golden.Stats{SaturatedSamples: 1, Vectors: []golden.VectorStats{
		{Updates: 5, Lost: 2, Saturations: 1}, {Updates: 5, Lost: 5},
	}}, f.Stats())
	assert.EqualValues(t, 1, m.Samples)
}

// The mean of |e| for Gaussian noise is its deviation times sqrt(2/pi).
func TestSpreadFollowsNoiseThatVariesAlongX(t *testing.T) {
	d := mustDesign(t, golden.Spec{Settings: golden.Settings{Levels: 64, Sigma: 3, Alpha1: 0.02, Alpha2: 0.05}},
		unitColumns("x", "other"), golden.Column{Name: "y", Min: -3, Max: 3})
	deviation := func(x float64) float64 { return 0.05 + 0.5*x }
	bothEngines(t, d, func(t *testing.T, l golden.Learner, _ func() [][]int32) {
		rng := rand.New(rand.NewPCG(1, 2))
		for range 100000 {
			x := rng.Float64()
			l.Learn(d.Sample([]float64{x, rng.Float64()}, math.Sin(6*x)+deviation(x)*rng.NormFloat64()))
		}
		for _, x := range []float64{0.1, 0.3, 0.5, 0.7, 0.9} {
			_, spread := d.Decode(l.Predict(d.Sample([]float64{x, 0.5}, 0)))
			assert.InEpsilon(t, deviation(x)*math.Sqrt(2/math.Pi), spread, 0.2, "x = %v", x)
		}
	})
}

func TestClassesAreLearned(t *testing.T) {
	for name, c := range map[string]struct {
		set   sample.Set
		spec  golden.Spec
		least float64
	}{
		"one output":        {sample.Spiral, golden.Spec{Partitions: 17, Settings: golden.Settings{Sigma: 5}}, 0.97},
		"an output a class": {sample.Rings, golden.Spec{Partitions: 9}, 0.95},
		"numbered classes":  {sample.Rings, golden.Spec{Partitions: 8, Settings: golden.Settings{Rule: golden.RulePaper, Sigma: 4, Alpha2: 0.3, Epochs: 5}}, 0.85},
	} {
		train, test := c.set.Table(900, 1), c.set.Table(900, 2)
		d := mustDesign(t, c.spec, train.Inputs, train.Target)
		bothEngines(t, d, func(t *testing.T, l golden.Learner, _ func() [][]int32) {
			assert.GreaterOrEqual(t, unseenScore(t, l, d, train, test), c.least, name)
		})
	}
}

func TestSixteenBitsKeepUpWithFloat(t *testing.T) {
	train, test := sample.F2.Table(1000, 1), sample.F2.Table(1000, 2)
	d := mustDesign(t, golden.Spec{Partitions: 9}, train.Inputs, train.Target)
	float := unseenScore(t, golden.NewFloat(golden.NewModel(d)), d, train, test)
	assert.Less(t, float, 0.01)
	assert.InDelta(t, float, unseenScore(t, golden.NewFixed(golden.NewModel(d)), d, train, test), 1e-4)
}

// The spectrum check must predict what a long run does.
func TestOnlyKernelsThatPassTheSpectrumCheckStayStable(t *testing.T) {
	for _, s := range []golden.Settings{{Kernel: golden.Triangle, Sigma: 13}, {Kernel: golden.Halving, Sigma: 1}, {Kernel: golden.Gaussian, Sigma: 15, TapBits: 5}} {
		s.Alpha2 = 0.95
		d := mustDesign(t, golden.Spec{Settings: s}, unitColumns("x"), golden.Column{Name: "y", Min: -1, Max: 1})
		l, rng := golden.NewFixed(golden.NewModel(d)), rand.New(rand.NewPCG(1, 2))
		worst := 0.0
		for n := range 1000000 {
			x := rng.Float64()
			s := d.Sample([]float64{x}, math.Sin(2*math.Pi*x))
			if miss := math.Abs(l.Learn(s).Prediction - s.Target); n > 999000 {
				worst = max(worst, miss)
			}
		}
		if s.Kernel == golden.Gaussian {
			assert.ErrorContains(t, d.CheckSpectrum(), "use the triangle kernel")
			assert.Greater(t, worst, 0.2)
		} else {
			assert.NoError(t, d.CheckSpectrum())
			assert.Less(t, worst, 0.06, s.Kernel)
		}
	}
}

func TestTrainStopsOnCancel(t *testing.T) {
	d, samples := paperDesign(t, golden.Triangle)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, golden.Train(ctx, golden.NewFixed(golden.NewModel(d)), d, samples, 1), context.Canceled)
}

func TestScoreWrittenOut(t *testing.T) {
	d := golden.Design{Target: golden.Column{Max: 4}}
	assert.InDelta(t, 1.0/8, d.Score([]float64{0, 3, 4}, []float64{0, 2, 4}), 1e-15)
	d.Target.Labels = []string{"a", "b"}
	assert.Equal(t, 0.75, d.Score([]float64{0, 1, 1, 1}, []float64{0, 1, 0, 1}))
}

// paperDesign is the 4x4 design of Table II.
func paperDesign(t testing.TB, kernel golden.Kernel) (*golden.Design, []golden.Sample) {
	table := sample.F2.Table(4096, 1)
	d := mustDesign(t, golden.Spec{Settings: golden.Settings{Rule: golden.RulePaper, Kernel: kernel}}, table.Inputs, table.Target)
	return d, d.Samples(table.X, table.Y)
}

func TestUpdateDoesNotAllocate(t *testing.T) {
	d, samples := paperDesign(t, golden.Gaussian)
	l := golden.NewFixed(golden.NewModel(d))
	assert.Zero(t, testing.AllocsPerRun(100, func() { l.Learn(samples[0]) }))
}

func BenchmarkUpdate(b *testing.B) {
	for _, kernel := range []golden.Kernel{golden.Triangle, golden.Gaussian} {
		b.Run(string(kernel), func(b *testing.B) {
			d, samples := paperDesign(b, kernel)
			m, blank := golden.NewModel(d), golden.NewModel(d)
			l := golden.NewFixed(m)
			b.ReportAllocs()
			for n := 0; b.Loop(); n++ {
				if n%len(samples) == 0 { // a settled model skips more cells, which would flatter the figure
					for v := range m.Cells {
						copy(m.Cells[v], blank.Cells[v])
					}
				}
				l.Learn(samples[n%len(samples)])
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "samples/s")
		})
	}
}
