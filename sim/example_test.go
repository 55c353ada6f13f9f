package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/sim"
)

// parabola returns a model that has learned nothing, and samples of y = x*x.
func parabola() (*golden.Model, []golden.Sample) {
	design, err := golden.NewDesign(golden.Spec{Settings: golden.Settings{Levels: 16, Sigma: 1}},
		[]golden.Column{{Name: "x", Max: 1}}, golden.Column{Name: "y", Max: 1})
	if err != nil {
		log.Fatal(err)
	}
	var samples []golden.Sample
	for i := range 100 {
		x := (float64(i*7%16) + 0.5) / 16
		samples = append(samples, design.Sample([]float64{x}, x*x))
	}
	return golden.NewModel(design), samples
}

func ExampleCosim() {
	model, samples := parabola()
	report, err := sim.Cosim(context.Background(), model, samples, sim.Options{Simulator: sim.Icarus})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Samples, "samples,", report.Mismatches, "mismatches")
	// Output: 100 samples, 0 mismatches
}

func ExampleOpen() {
	model, samples := parabola()
	core, err := sim.Open(context.Background(), model, sim.Options{Simulator: sim.Icarus})
	if err != nil {
		log.Fatal(err)
	}
	defer core.Close()
	if _, err := core.Run(samples, true); err != nil {
		log.Panic(err)
	}
	results, err := core.Run([]golden.Sample{model.Design.Sample([]float64{0.53}, 0)}, false)
	if err != nil {
		log.Panic(err)
	}
	y, _ := model.Design.Decode(results[0])
	fmt.Printf("0.53 squared is about %.2f\n", y)
	// Output: 0.53 squared is about 0.28
}
