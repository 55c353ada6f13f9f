// Command drift shows why a chip should keep learning. It calibrates on the first tenth of a table, then follows the
// rest with two copies of the model: one frozen, and one that learns each row after it has been scored on it.
//
//	fastids data drift --rows 20000 | go run ./examples/drift drift.png
package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/fastids/fastids/golden"
)

const windows = 18

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: fastids data drift --rows 20000 | drift PLOT.png")
	}
	frozen, learning, err := follow(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("   rows  frozen  learning  (RMS error)")
	for i := range frozen {
		fmt.Printf("%7.0f %7.2f %9.2f\n", frozen[i].X, frozen[i].Y, learning[i].Y)
	}

	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "rows seen", "RMS error, kPa"
	p.Legend.Top, p.Legend.Left = true, true
	if err := plotutil.AddLinePoints(p, "frozen", frozen, "keeps learning", learning); err != nil {
		log.Fatal(err)
	}
	p.Y.Min = 0
	if err := p.Save(6*vg.Inch, 3*vg.Inch, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// follow returns the RMS error of each model, window by window.
func follow(table io.Reader) (frozen, learning plotter.XYs, err error) {
	names, columns, err := read(table)
	if err != nil {
		return nil, nil, err
	}
	rows := len(columns[0])
	calibration := rows / 10
	var ranges [3]golden.Column
	for i, values := range columns {
		ranges[i] = golden.Column{Name: names[i], Min: slices.Min(values[:calibration]), Max: slices.Max(values[:calibration])}
	}
	design, err := golden.NewDesign(golden.Spec{}, ranges[:2], ranges[2])
	if err != nil {
		return nil, nil, err
	}
	samples := make([]golden.Sample, rows)
	for i := range samples {
		samples[i] = design.Sample([]float64{columns[0][i], columns[1][i]}, columns[2][i])
	}

	model := golden.NewModel(design)
	if err := golden.Train(context.Background(), golden.NewFixed(model), design, samples[:calibration], 1); err != nil {
		return nil, nil, err
	}
	still, live := golden.NewFixed(model.Clone()), golden.NewFixed(model)
	live.SetRates(design.RatesAt(0)) // training ends on rates meant for settling; tracking wants the first ones

	size := (rows - calibration) / windows
	for start := calibration; start+size <= rows; start += size {
		rms := func(answer func(golden.Sample) golden.Result) plotter.XY {
			sum := 0.0
			for i := start; i < start+size; i++ {
				prediction, _ := design.Decode(answer(samples[i]))
				sum += (prediction - columns[2][i]) * (prediction - columns[2][i])
			}
			return plotter.XY{X: float64(start + size), Y: math.Sqrt(sum / float64(size))}
		}
		frozen, learning = append(frozen, rms(still.Predict)), append(learning, rms(live.Learn))
	}
	return frozen, learning, nil
}

func read(table io.Reader) (names []string, columns [3][]float64, err error) {
	reader := csv.NewReader(table)
	reader.FieldsPerRecord = len(columns)
	records, err := reader.ReadAll()
	if err != nil {
		return nil, columns, err
	}
	if len(records) <= 200 {
		return nil, columns, errors.New("the table is too short; give a header and at least 200 rows")
	}
	for n, record := range records[1:] {
		for i, field := range record {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, columns, fmt.Errorf("line %d: %w", n+2, err)
			}
			columns[i] = append(columns[i], value)
		}
	}
	return records[0], columns, nil
}
