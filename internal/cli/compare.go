package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/atomicfile"
	"github.com/fastids/fastids/internal/report"
	"github.com/fastids/fastids/internal/table"
)

// compareRun is one use of the compare command.
type compareRun struct {
	*app
	study    study
	hardware hardware
	format   table.Options
	html     string
	json     bool
}

func (a *app) compareCommand() *cobra.Command {
	r := &compareRun{app: a}
	cmd := &cobra.Command{
		Use:   "compare MODEL DATA",
		Short: "Compare float, fixed point and the analog chip",
		Long: `Train the model's design afresh with each engine, and score it on rows that training did not see.

It also sweeps the word width, to find the narrowest that keeps float's accuracy, and runs Monte Carlo over memristor
chips with faults. With --html it co-simulates and synthesises the model too, and writes it all as one page.`,
		Example: `  fastids compare model.json train.csv --test test.csv
  fastids compare model.json train.csv --tolerance 0.05 --chips 0 --json
  fastids compare model.json train.csv --html report.html`,
		Args: needArgs("MODEL", "DATA"),
		RunE: r.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	r.study.addFlags(flags)
	flags.BoolVar(&r.json, "json", false, "print the result as JSON")
	flags.StringVar(&r.html, "html", "", "write a report to this `file`")
	flags.StringVar(&r.hardware.device, "device", "", "for --html: what the digital core should fit (default ice40-up5k)")
	r.hardware.addFlags(cmd)
	r.format.AddFlags(flags)
	return cmd
}

func (r *compareRun) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(r.study.checkFlags(), r.hardware.checkFlags()); err != nil {
		return err
	}
	m, err := golden.LoadModel(args[0])
	if err != nil {
		return err
	}
	data, err := table.LoadFor(args[1], r.stdin, &m.Design, r.format)
	if err != nil {
		return err
	}
	r.notes(data.Notes)
	if err := r.split(&r.study, args[1], data, &m.Design, r.format); err != nil {
		return err
	}
	caveat := ""
	if r.study.testPath == "" {
		caveat = "If the design was searched on the same table, the held-out rows flatter it a little; --test gives a clean score."
	}
	jobs := r.studyJobs(&r.study, &m.Design)
	if r.html != "" {
		if err := checkOutput(r.html, args[0], args[1], r.study.testPath); err != nil {
			return err
		}
		dir, err := os.MkdirTemp("", "fastids-report-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		if err := r.hardware.generate(m, dir, false); err != nil {
			return err
		}
		jobs = append(r.hardwareJobs(&r.hardware, m, data), jobs...)
	}
	if err := r.together(cmd.Context(), "comparing", jobs); err != nil {
		return err
	}
	if err := r.print(); err != nil {
		return err
	}
	if caveat != "" {
		r.log.Info(caveat)
	}
	if r.html == "" {
		return nil
	}
	page := report.Input{Model: m, Caveat: caveat, Commands: []string{shellWords(invocation(cmd, args))}}
	if err := writeReport(r.html, args[1], page, &r.study, &r.hardware); err != nil {
		return err
	}
	r.log.Infof("wrote %s", r.html)
	if r.hardware.missing != nil {
		r.log.Warnf("the RTL was not checked: %v", r.hardware.missing)
	}
	return r.hardware.mismatch(func(check report.Check) []string {
		return []string{"fastids", "cosim", args[0], args[1], "--backend", string(check.Backend)}
	})
}

func (r *compareRun) print() error {
	s := &r.study
	if r.json {
		return printJSON(r.stdout, s)
	}
	var text bytes.Buffer
	s.Summary(&text)
	s.Details(&text)
	if s.MonteCarlo != nil {
		fmt.Fprintln(&text)
		if err := s.MonteCarlo.Print(&text); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(r.stdout)
	return err
}

// writeReport completes a page's input and writes the page.
func writeReport(path, tablePath string, in report.Input, s *study, h *hardware) error {
	in.Table, in.Version = filepath.Base(tablePath), version()
	if tablePath == "-" {
		in.Table = "standard input"
	}
	in.Comparison, in.MonteCarlo, in.Hardware = s.Result, s.MonteCarlo, h.Hardware
	page, err := report.HTML(in)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, page)
}
