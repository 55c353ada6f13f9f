// Package sample generates the two-input tables of the paper, and a sensor that ages.
package sample

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/fastids/fastids/golden"
)

// Set is a kind of table with two inputs.
type Set struct {
	Name    string
	About   string
	Header  [3]string
	Classes int // 0 for regression
	draw    func(rng *rand.Rand, row, rows int) (x1, x2, y float64)
}

// The sets.
var (
	F1     = Set{"f1", "the paper's function (35), steep near one corner", [3]string{"x1", "x2", "y"}, 0, onSquare(f1)}
	F2     = Set{"f2", "the paper's function (36), a ridged surface", [3]string{"x1", "x2", "y"}, 0, onSquare(f2)}
	Spiral = Set{"spiral", "two spirals of three turns (39)", [3]string{"x1", "x2", "class"}, 2, spiral}
	Rings  = Set{"rings", "three rings of radius 1, 2 and 3 (40)", [3]string{"x1", "x2", "class"}, 3, rings}
	Drift  = Set{"drift", "a pressure sensor that ages from the first row to the last", [3]string{"signal_mv", "temperature_c", "pressure_kpa"}, 0, drift}

	All = []Set{F1, F2, Spiral, Rings, Drift}
)

// Find looks a set up by name.
func Find(name string) (Set, error) {
	var names []string
	for _, s := range All {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Set{}, fmt.Errorf("there is no sample table %q; use one of %v", name, names)
}

// Rows yields the two inputs and the target of each row. Classes take turns.
func (s Set) Rows(rows int, seed uint64) iter.Seq[[3]float64] {
	return func(yield func([3]float64) bool) {
		rng := rand.New(rand.NewPCG(seed, 1))
		for row := range rows {
			x1, x2, y := s.draw(rng, row, rows)
			if !yield([3]float64{x1, x2, y}) {
				return
			}
		}
	}
}

// Table is a set's rows, with columns whose ranges are those that the rows span.
type Table struct {
	Inputs []golden.Column
	Target golden.Column
	X      [][]float64
	Y      []float64
}

// Table draws at least one row.
func (s Set) Table(rows int, seed uint64) Table {
	var t Table
	var values [3][]float64
	for row := range s.Rows(rows, seed) {
		t.X = append(t.X, []float64{row[0], row[1]})
		for i, v := range row {
			values[i] = append(values[i], v)
		}
	}
	var columns [3]golden.Column
	for i, name := range s.Header {
		columns[i] = golden.Column{Name: name, Min: slices.Min(values[i]), Max: slices.Max(values[i])}
	}
	t.Inputs, t.Target, t.Y = columns[:2:2], columns[2], values[2]
	for class := range s.Classes {
		t.Target.Labels = append(t.Target.Labels, strconv.Itoa(class))
	}
	return t
}

func onSquare(f func(x1, x2 float64) float64) func(*rand.Rand, int, int) (x1, x2, y float64) {
	return func(rng *rand.Rand, _, _ int) (x1, x2, y float64) {
		x1, x2 = 1+9*rng.Float64(), 1+9*rng.Float64()
		return x1, x2, f(x1, x2)
	}
}

func f1(x1, x2 float64) float64 {
	sum := 1 + math.Pow(x1, -2) + math.Pow(x2, -1.5)
	return sum * sum
}

func f2(x1, x2 float64) float64 {
	a, b := math.Sin(x1)/x1, math.Sin(x2)/x2
	return math.Sqrt(2*a*a + 3*b*b)
}

func spiral(rng *rand.Rand, row, _ int) (x1, x2, y float64) {
	class := float64(row % 2)
	angle := 6 * math.Pi * rng.Float64()
	radius := angle/math.Pi + 0.5
	sin, cos := math.Sincos(angle + class*math.Pi)
	return radius * cos, radius * sin, class
}

// rings is uniform over each ring's area.
func rings(rng *rand.Rand, row, _ int) (x1, x2, y float64) {
	class := float64(row % 3)
	radius := math.Sqrt(class*class + (2*class+1)*rng.Float64())
	sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
	return radius * cos, radius * sin, class
}

// drift is a bridge sensor with a bent response and a temperature error. Over its life it loses a fifth of its gain
// and gains an offset that grows with temperature. The reference gauge that gives the target has 0.3 kPa of noise.
func drift(rng *rand.Rand, row, rows int) (x1, x2, y float64) {
	age := float64(row) / float64(rows)
	signal, temperature := 50*rng.Float64(), -10+70*rng.Float64()
	u, warmth := signal/50, (temperature-25)/35
	pressure := 200*(u+0.15*u*u)*(1+0.05*warmth)/(1-0.2*age) - 12*age*(1+warmth)
	return signal, temperature, pressure + 0.3*rng.NormFloat64()
}
