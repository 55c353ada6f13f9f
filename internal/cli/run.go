package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/report"
	"github.com/fastids/fastids/internal/table"
	"github.com/fastids/fastids/rtlgen"
)

// flow is one use of the run command.
type flow struct {
	*app
	design   designFlags
	study    study
	hardware hardware
	dir      string
	force    bool
}

func (a *app) runCommand() *cobra.Command {
	f := &flow{app: a}
	cmd := &cobra.Command{
		Use:   "run DATA -o DIR",
		Short: "The whole flow: model, Verilog, co-simulation, comparison and report",
		Long: `Design a model for a table, generate both back ends, check each against the model bit for bit, compare float,
fixed point and the analog chip, and place and route the digital core. It takes the flags of fit.

The design is searched without the rows that it is scored on. The model that is written has then learned every row of DATA.

  DIR/model.json    the model
  DIR/digital/      the digital core, with its test bench, driver and datasheet
  DIR/memristor/    the memristor chip's controller, likewise
  DIR/report.html   the report`,
		Example: `  fastids run plant.csv --target power -o out
  fastids run train.csv --test test.csv --device ice40-hx8k -o out
  fastids run plant.csv --synth=false --chips 0 -o quick`,
		Args: needArgs("DATA"),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.dir, "output", "o", "", "folder to write")
	flags.BoolVar(&f.force, "force", false, "replace generated files that were edited since, as for gen")
	f.design.add(cmd)
	f.study.addFlags(flags)
	f.hardware.addFlags(cmd)
	return cmd
}

func (f *flow) modelPath() string  { return filepath.Join(f.dir, "model.json") }
func (f *flow) reportPath() string { return filepath.Join(f.dir, "report.html") }

func (f *flow) run(cmd *cobra.Command, args []string) error {
	ctx, path := cmd.Context(), args[0]
	spec, err := f.design.spec()
	if err != nil {
		return err
	}
	f.hardware.device = spec.Device
	if err := cmp.Or(f.checkFolder(path), f.study.checkFlags(), f.hardware.checkFlags()); err != nil {
		return err
	}
	data, err := f.loadTable(path, f.design.table)
	if err != nil {
		return err
	}
	m, err := f.fit(ctx, path, data, spec)
	if err != nil {
		return err
	}
	if err := f.hardware.generate(m, f.dir, f.force); err != nil {
		return err
	}
	jobs := append(f.hardwareJobs(&f.hardware, m, data), f.studyJobs(&f.study, &m.Design)...)
	if err := f.together(ctx, "checking", jobs); err != nil {
		return err
	}

	cosim := func(check report.Check) []string {
		words := []string{"fastids", "cosim", f.modelPath(), path, "--rtl", f.hardware.folder(check.Backend)}
		if check.Report != nil {
			words = append(words, "--rows", fmt.Sprint(max(check.Report.Samples, 1)))
		}
		return append(words, tableFlags(cmd)...)
	}
	page := report.Input{Model: m, Caveat: "The search that chose the design did not see them.", Commands: []string{shellWords(invocation(cmd, args))}}
	for _, check := range f.hardware.Checks {
		page.Commands = append(page.Commands, shellWords(cosim(check)))
	}
	page.Commands = append(page.Commands, shellWords([]string{"fastids", "synth", f.hardware.folder(rtlgen.Digital), "--device", f.hardware.Device}))
	if err := writeReport(f.reportPath(), path, page, &f.study, &f.hardware); err != nil {
		return err
	}
	return cmp.Or(f.print(), f.hardware.mismatch(cosim), f.hardware.missing)
}

func (f *flow) checkFolder(data string) error {
	if f.dir == "" {
		return errors.New("run needs a folder to write; give one with -o DIR")
	}
	if info, err := os.Stat(f.dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file; give -o a folder", f.dir)
	}
	return cmp.Or(checkOutput(f.modelPath(), data), checkOutput(f.reportPath(), data))
}

// fit searches on the training rows only, and saves the design trained on all rows.
func (f *flow) fit(ctx context.Context, path string, data *table.Data, spec golden.Spec) (*golden.Model, error) {
	if err := f.split(&f.study, path, data, &golden.Design{Inputs: data.Inputs, Target: data.Target}, f.design.table); err != nil {
		return nil, err
	}
	found, err := f.search(ctx, f.study.train, spec)
	if err != nil {
		return nil, err
	}
	m := found.Model
	if f.study.train != data {
		m = golden.NewModel(&m.Design)
		if err := golden.Train(ctx, golden.NewFixed(m), &m.Design, m.Design.Samples(data.X, data.Y), f.seed); err != nil {
			return nil, err
		}
	}
	found.Describe(f.stdout)
	return m, m.Save(f.modelPath())
}

func (f *flow) print() error {
	text := bytes.NewBufferString("\n")
	for _, check := range f.hardware.Checks {
		if check.Report != nil {
			if err := describeCosim(text, check.Report); err != nil {
				return err
			}
		}
	}
	fmt.Fprintf(text, "Digital core on %s: %s\n\n", f.hardware.Device, f.hardware.Size())
	f.study.Summary(text)
	fmt.Fprintf(text, "\nWrote %s, %s, %s and %s\n", f.modelPath(), f.hardware.folder(rtlgen.Digital), f.hardware.folder(rtlgen.Memristor), f.reportPath())
	_, err := text.WriteTo(f.stdout)
	return err
}
