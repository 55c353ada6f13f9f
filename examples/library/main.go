// Command library is the whole flow through the Go packages: it trains a model, writes its Verilog into the folder
// named by its argument, checks that folder in Icarus, and tries the model on the analog chip.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/fastids/fastids/analog"
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/rtlgen"
	"github.com/fastids/fastids/sim"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: library FOLDER")
	}
	if err := run(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, dir string) error {
	spec := golden.Spec{Settings: golden.Settings{Levels: 64}}
	design, err := golden.NewDesign(spec, []golden.Column{{Name: "angle", Max: math.Pi}}, golden.Column{Name: "sine", Max: 1})
	if err != nil {
		return err
	}
	var samples []golden.Sample
	for angle := 0.0; angle < math.Pi; angle += 0.02 {
		samples = append(samples, design.Sample([]float64{angle}, math.Sin(angle)))
	}
	model := golden.NewModel(design)
	if err := golden.Train(ctx, golden.NewFixed(model), design, samples, 1); err != nil {
		return err
	}

	project, err := rtlgen.Generate(model, rtlgen.Options{Backend: rtlgen.Digital, Name: "sine"})
	if err != nil {
		return err
	}
	if err := project.Write(dir, false); err != nil {
		return err
	}
	report, err := sim.Cosim(ctx, model, samples, sim.Options{Simulator: sim.Icarus, Dir: dir})
	if err != nil {
		return err
	}
	fmt.Printf("%d samples, %d mismatches\n", report.Samples, report.Mismatches)

	chip, err := analog.NewEngine(model, 1)
	if err != nil {
		return err
	}
	sine, _ := design.Decode(chip.Predict(design.Sample([]float64{math.Pi / 6}, 0)))
	fmt.Printf("the analog chip gives sin(30°) = %.1f\n", sine)
	return report.Err()
}
