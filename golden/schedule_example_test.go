package golden_test

import (
	"fmt"
	"log"

	"github.com/fastids/fastids/golden"
)

// printedArray reads as the middle code everywhere, and prints its writes.
type printedArray struct{}

func (printedArray) Read(_, _ int) int { return 512 }

func (printedArray) Write(row int, pulses []golden.Pulse) { fmt.Println("row", row, pulses) }

// A controller drives any Array: a simulated chip from package analog, or a real one behind your own driver.
func ExampleController() {
	settings := golden.Settings{Levels: 16, Kernel: golden.Halving, Sigma: 1}
	d, err := golden.NewDesign(golden.Spec{Settings: settings}, []golden.Column{{Name: "x", Max: 16}}, golden.Column{Name: "y", Max: 1})
	if err != nil {
		log.Fatal(err)
	}
	calibration := golden.Calibration{Up: 8e-3, Down: 8e-3, LoadTries: 32, TrimTries: 3}
	for code := range 1024 {
		calibration.Decode = append(calibration.Decode, float64(code-512)/384)
	}
	schedule, err := golden.NewSchedule(d, calibration)
	if err != nil {
		log.Fatal(err)
	}

	controller := golden.NewController(d, schedule, printedArray{})
	controller.SetRates(golden.Rates{Path: 1})
	controller.Learn(golden.Sample{Levels: []uint16{1}, Target: 0.25}) // 2 ms at 3 MHz
	// Output: row 0 [{0 true 3000} {1 true 6000} {2 true 3000} {3 true 1500}]
}
