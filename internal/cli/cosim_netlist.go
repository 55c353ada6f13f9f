package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/fastids/fastids/internal/synth"
	"github.com/fastids/fastids/rtlgen"
	"github.com/fastids/fastids/sim"
)

const allNetlists = "all"

var netlists = []synth.Target{synth.ICE40, synth.ICE40DSP, synth.ASIC}

// netlistSlowdown is about how much longer a netlist takes to simulate than its RTL.
const netlistSlowdown = 30

// takeNetlist lets the optional value of --netlist follow a space, where the flag parser leaves it among the arguments.
func (r *cosimRun) takeNetlist(args []string) []string {
	i := slices.IndexFunc(args, func(arg string) bool { return arg == allNetlists || slices.Contains(netlists, synth.Target(arg)) })
	if r.netlist == "" || len(args) != 3 || i < 0 {
		return args
	}
	r.netlist = args[i]
	return slices.Delete(slices.Clone(args), i, i+1)
}

// netlistReports is the JSON of --netlist: the last netlist's report, which is the failure if there is one, and each one's.
type netlistReports struct {
	*sim.Report
	Netlists map[synth.Target]*sim.Report `json:"netlists"`
}

// runNetlists simulates the netlists in turn, until one fails.
func (r *cosimRun) runNetlists(ctx context.Context, command []string) error {
	targets := netlists
	if r.netlist != allNetlists {
		if targets = []synth.Target{synth.Target(r.netlist)}; !slices.Contains(netlists, targets[0]) {
			return fmt.Errorf("--netlist: %q is unknown; use one of %v or %s", r.netlist, netlists, allNetlists)
		}
	}
	o := r.options
	o.Budget /= netlistSlowdown
	if o.Dir == "" {
		project, err := rtlgen.Generate(r.model, o.Hardware)
		if err != nil {
			return err
		}
		if o.Dir, err = os.MkdirTemp("", "fastids-netlist-"); err != nil {
			return err
		}
		defer os.RemoveAll(o.Dir)
		if err := project.Write(o.Dir, false); err != nil {
			return err
		}
	}
	var piped []byte // each netlist reads the table again
	if r.data == "-" {
		var err error
		if piped, err = io.ReadAll(r.stdin); err != nil {
			return err
		}
	}

	all := netlistReports{Netlists: map[synth.Target]*sim.Report{}}
	for _, target := range targets {
		r.log.Infof("synthesising and simulating the %s netlist", target)
		var err error
		if o.Sources, o.Defines, err = synth.Netlist(ctx, o.Dir, target, r.liberty); err != nil {
			return err
		}
		r.stdin = bytes.NewReader(piped)
		if all.Report, err = r.simulate(ctx, o); err != nil {
			return err
		}
		all.Netlists[target] = all.Report
		if !r.json {
			fmt.Fprintf(r.stdout, "%s netlist of the ", target)
			if err := describeCosim(r.stdout, all.Report); err != nil {
				return err
			}
		}
		if all.Err() != nil {
			command = append(command, "--netlist="+string(target))
			break
		}
	}
	if r.json {
		if err := printJSON(r.stdout, all); err != nil {
			return err
		}
	}
	if all.Err() != nil {
		return cosimFailure(all.Report, command)
	}
	return nil
}
