package golden_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/fastids/fastids/golden"
)

// Learn a product of two inputs with the bit-true engine, then ask for one value.
func Example() {
	inputs := []golden.Column{{Name: "volts", Max: 10}, {Name: "amps", Max: 2}}
	design, err := golden.NewDesign(golden.Spec{}, inputs, golden.Column{Name: "watts", Max: 20})
	if err != nil {
		log.Fatal(err)
	}

	rng := rand.New(rand.NewPCG(1, 1))
	var samples []golden.Sample
	for range 2000 {
		volts, amps := 10*rng.Float64(), 2*rng.Float64()
		samples = append(samples, design.Sample([]float64{volts, amps}, volts*amps))
	}

	model := golden.NewModel(design)
	learner := golden.NewFixed(model)
	if err := golden.Train(context.Background(), learner, design, samples, 1); err != nil {
		log.Fatal(err)
	}
	watts, _ := design.Decode(learner.Predict(design.Sample([]float64{6, 1.5}, 0)))
	fmt.Printf("%.0f W after %d updates\n", watts, model.Samples)
	// Output: 9 W after 40000 updates
}
