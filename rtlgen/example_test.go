package rtlgen_test

import (
	"fmt"
	"log"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/rtlgen"
)

func ExampleGenerate() {
	inputs := []golden.Column{{Name: "signal", Max: 5}, {Name: "temperature", Min: -20, Max: 80}}
	design, err := golden.NewDesign(golden.Spec{Settings: golden.Settings{Levels: 64}}, inputs, golden.Column{Name: "pressure", Max: 400})
	if err != nil {
		log.Fatal(err)
	}
	project, err := rtlgen.Generate(golden.NewModel(design), rtlgen.Options{Name: "sensor"})
	if err != nil {
		log.Fatal(err)
	}

	// project.Write("out", false) would put the files on the disk.
	fmt.Println(project.Manifest.Top)
	for _, port := range project.Manifest.Ports()[:3] {
		fmt.Println(port.Name, port.Bits)
	}
	// Output:
	// sensor
	// clk_i 1
	// rst_i 1
	// s_axis_tdata_i 32
}
