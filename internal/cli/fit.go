package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fastids/fastids/analog"
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/search"
	"github.com/fastids/fastids/internal/table"
)

func (a *app) fitCommand() *cobra.Command {
	var (
		design designFlags
		output string
	)
	cmd := &cobra.Command{
		Use:   "fit DATA -o MODEL",
		Short: "Design and train a model",
		Long: `Design a model for a table, train it with the bit-true engine, and write the model file.

What a flag or the design file gives is pinned. The rest is searched, by validation on the rows given and within the
device's memory. DATA is a file, or - for standard input.`,
		Example: `  fastids fit plant.csv --target power -o model.json
  fastids fit plant.csv --config design.yaml --device ice40-hx8k -o model.json
  fastids fit f2.csv --rule paper --kernel gaussian --levels 256 --partitions 11 --cuts uniform \
      --sigma 10 --alpha1 0.01 --alpha2 0.96 --epochs 1 -o fig20.json`,
		Args: needArgs("DATA"),
		RunE: func(cmd *cobra.Command, args []string) error {
			spec, err := design.spec()
			if err != nil {
				return err
			}
			if err := checkOutput(output, args[0], design.config); err != nil {
				return err
			}
			data, err := a.loadTable(args[0], design.table)
			if err != nil {
				return err
			}
			found, err := a.search(cmd.Context(), data, spec)
			if err != nil {
				return err
			}
			if err := found.Model.Save(output); err != nil {
				return err
			}
			found.Describe(a.stdout)
			_, err = fmt.Fprintln(a.stdout, "Wrote", output)
			return err
		},
	}
	design.add(cmd)
	cmd.Flags().StringVarP(&output, "output", "o", "model.json", "model file to write")
	return cmd
}

func (a *app) loadTable(path string, o table.Options) (*table.Data, error) {
	data, err := table.Load(path, a.stdin, o)
	if err != nil {
		return nil, err
	}
	a.notes(data.Notes)
	return data, nil
}

func (a *app) notes(notes []string) {
	for _, note := range notes {
		a.log.Info(note)
	}
}

func (a *app) search(ctx context.Context, data *table.Data, spec golden.Spec) (*search.Result, error) {
	if err := checkChip(spec); err != nil {
		return nil, err
	}
	update, finish := a.progress("designing")
	found, err := search.Fit(ctx, data, spec, search.Options{Seed: a.seed, Progress: update})
	finish()
	if err != nil {
		return nil, err
	}
	for _, note := range found.Notes {
		a.log.Warn(note)
	}
	if err := found.Model.Design.CheckSpectrum(); err != nil {
		a.log.Warn(err)
	}
	return found, nil
}

// checkChip refuses a design file's chip that cannot be programmed, before the search rather than after it.
func checkChip(spec golden.Spec) error {
	column := golden.Column{Max: 1}
	d, err := golden.NewDesign(golden.Spec{Settings: spec.Settings, Chip: spec.Chip}, []golden.Column{column}, column)
	if err != nil || d.Chip == golden.DefaultChip() {
		return err
	}
	_, err = analog.Calibrate(d)
	return err
}
