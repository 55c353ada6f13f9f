package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/report"
	"github.com/fastids/fastids/internal/simulator"
	"github.com/fastids/fastids/internal/synth"
	"github.com/fastids/fastids/internal/table"
	"github.com/fastids/fastids/rtlgen"
	"github.com/fastids/fastids/sim"
)

const (
	checkBudget = 5 * time.Second  // about how long each back end's rows may take
	checkRows   = 20000            // and the most that are offered
	synthLimit  = 90 * time.Second // for a synthesis that was not asked for by name
)

// hardware is the work on RTL that run and compare --html share: both back ends generated and co-simulated, and the
// digital core synthesised.
type hardware struct {
	device    string
	simulator sim.Simulator
	synthesis bool
	synthFlag *pflag.Flag

	missing error  // says how to install a simulator, if there is none
	dir     string // holds a folder for each back end
	report.Hardware
}

func (h *hardware) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar((*string)(&h.simulator), "sim", "", "icarus or verilator (default: verilator, if it is installed)")
	cmd.Flags().BoolVar(&h.synthesis, "synth", true, "place and route the digital core, for at most 90 s unless this flag is given; otherwise its size is estimated")
	h.synthFlag = cmd.Flags().Lookup("synth")
	offer(cmd, "sim", string(sim.Icarus), string(sim.Verilator))
}

func (h *hardware) checkFlags() error {
	h.Device = cmp.Or(h.device, rtlgen.Devices()[0].Name)
	if _, err := rtlgen.FindDevice(h.Device); err != nil {
		return err
	}
	if h.simulator != "" {
		return simulator.Kind(h.simulator).Find()
	}
	if simulator.Verilator.Find() != nil {
		h.missing = simulator.Icarus.Find()
	}
	return nil
}

func (h *hardware) folder(backend rtlgen.Backend) string {
	return filepath.Join(h.dir, string(backend))
}

// generate writes both back ends under dir. A core that does not fit the device is still made, for a larger one.
func (h *hardware) generate(m *golden.Model, dir string, force bool) (err error) {
	h.dir = dir
	device := h.Device
	if h.Estimate, err = rtlgen.Estimate(&m.Design, device, 0); err != nil {
		h.Misfit, device = err.Error(), ""
		if h.Estimate, err = rtlgen.Estimate(&m.Design, device, 0); err != nil {
			return err
		}
	}
	for _, o := range []rtlgen.Options{{Backend: rtlgen.Memristor}, {Backend: rtlgen.Digital, Device: device}} {
		project, err := rtlgen.Generate(m, o)
		if err != nil {
			return err
		}
		if err := project.Write(h.folder(o.Backend), force); err != nil {
			return err
		}
		h.Checks = append(h.Checks, report.Check{Backend: o.Backend})
	}
	return nil
}

// hardwareJobs check the generated folders on the first rows of a table. The longest job comes first.
func (a *app) hardwareJobs(h *hardware, m *golden.Model, data *table.Data) []job {
	rows := min(len(data.Y), checkRows)
	samples := m.Design.Samples(data.X[:rows], data.Y[:rows])
	var jobs []job
	if h.synthesis && h.Misfit == "" {
		jobs = append(jobs, func(ctx context.Context, _ func(int, int)) error { return a.synthesise(ctx, h) })
	}
	for i := range h.Checks {
		check := &h.Checks[i]
		if h.missing != nil {
			check.Skipped = h.missing.Error()
			continue
		}
		jobs = append(jobs, func(ctx context.Context, progress func(int, int)) (err error) {
			o := sim.Options{Simulator: h.simulator, Dir: h.folder(check.Backend), Seed: a.seed, Budget: checkBudget}
			o.Progress = func(done int) { progress(done, rows) }
			if check.Report, err = sim.Cosim(ctx, m, samples, o); err != nil || check.Report.Err() != nil {
				return err
			}
			o.Progress = nil
			check.Waveform, err = sim.Record(ctx, m, worstSample(m, samples), o)
			return err
		})
	}
	return jobs
}

// synthesise measures the digital core. Without the tools or the time for that, the estimate stands.
func (a *app) synthesise(ctx context.Context, h *hardware) (err error) {
	limited := ctx
	if !h.synthFlag.Changed {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, synthLimit)
		defer cancel()
	}
	h.Measured, err = synth.Run(limited, h.folder(rtlgen.Digital), synth.Options{Device: h.Device, Seed: a.seed})
	switch {
	case errors.Is(err, synth.ErrNoFit):
		h.Misfit = err.Error()
	case err == nil || ctx.Err() != nil:
	case limited.Err() != nil:
		a.log.Warnf("the core's size is only estimated, as place and route took over %.0f s; with --synth it runs to the end", synthLimit.Seconds())
	default:
		a.log.Warnf("the core's size is only estimated: %v", err)
	}
	return ctx.Err()
}

// worstSample is the one that the model misses most, whose update shows best in a waveform.
func worstSample(m *golden.Model, samples []golden.Sample) (worst golden.Sample) {
	learner, largest := golden.NewFixed(m), -1.0
	for _, s := range samples {
		if miss := math.Abs(learner.Predict(s).Prediction - s.Target); miss > largest {
			worst, largest = s, miss
		}
	}
	return worst
}

// mismatch is the failed check of the first back end that is not bit-exact. replay gives the command that repeats it.
func (h *hardware) mismatch(replay func(report.Check) []string) error {
	for _, check := range h.Checks {
		if check.Report != nil && check.Report.Err() != nil {
			return cosimFailure(check.Report, replay(check))
		}
	}
	return nil
}
