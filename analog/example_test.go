package analog_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fastids/fastids/analog"
	"github.com/fastids/fastids/golden"
)

// A chip with uneven devices and stuck cells learns a parabola.
func ExampleNewEngine() {
	spec := golden.Spec{Settings: golden.Settings{Levels: 64}, Chip: golden.DefaultChip()}
	spec.Chip.Mode, spec.Chip.ADCBits = golden.WriteVerify, 16
	spec.Chip.Faults = golden.Faults{DeviceSpread: 0.1, Stuck: 0.01}
	d, err := golden.NewDesign(spec, []golden.Column{{Name: "x", Max: 1}}, golden.Column{Name: "y", Max: 1})
	if err != nil {
		log.Fatal(err)
	}
	var samples []golden.Sample
	for x := 0.0; x < 1; x += 0.005 {
		samples = append(samples, d.Sample([]float64{x}, x*x))
	}
	engine, err := analog.NewEngine(golden.NewModel(d), 1)
	if err != nil {
		log.Fatal(err)
	}
	if err := golden.Train(context.Background(), engine, d, samples, 1); err != nil {
		log.Fatal(err)
	}
	y, _ := d.Decode(engine.Predict(d.Sample([]float64{0.7}, 0)))
	fmt.Printf("%.1f\n", y)
	// Output: 0.5
}

func ExampleCrossbar_Currents() {
	x := analog.Crossbar{Ohms: [][]float64{{980}, {1e12}}, ColumnWire: 10, RowWire: 5}
	currents, err := x.Currents([]float64{1, 0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f mA\n", 1000*currents[0])
	// Output: 1.000 mA
}
