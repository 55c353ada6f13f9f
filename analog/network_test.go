package analog

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// ladderCurrent is the current that one volt on a column of a uniform row delivers. With cosh(a) = 1 + wire/(2*branch),
// the voltages of the row driven from its end go as cosh(a*(column + 1/2)), and reciprocity does the rest.
func ladderCurrent(columns, column int, branch, wire float64) float64 {
	a := math.Acosh(1 + wire/(2*branch))
	return math.Cosh(a*(float64(column)+0.5)) / math.Cosh(a*(float64(columns)+0.5)) / branch
}

func TestUniformRowsMatchTheLadderFormula(t *testing.T) {
	const columns, ohms, wire, columnWire = 256, 75e3, 2.5, 1e-6
	for _, rows := range []int{1, 3} { // tridiagonal and banded; with so little column wire the rows are independent
		x := Crossbar{Ohms: slices.Repeat([][]float64{slices.Repeat([]float64{ohms}, rows)}, columns), ColumnWire: columnWire, RowWire: wire}
		for _, column := range []int{0, 100, columns - 1} {
			volts := make([]float64, columns)
			volts[column] = 1
			currents, err := x.Currents(volts)
			require.NoError(t, err)
			require.Len(t, currents, rows)
			for _, got := range currents {
				assert.InEpsilon(t, ladderCurrent(columns, column, ohms, wire), got, 1e-9)
			}
		}
	}
}

func TestOneColumnIsACurrentDivider(t *testing.T) {
	// 10 ohms, and then 95+5 in parallel with 10+85+5: 60 ohms in all.
	currents, err := Crossbar{Ohms: [][]float64{{95, 85}}, ColumnWire: 10, RowWire: 5}.Currents([]float64{6})
	require.NoError(t, err)
	assert.InEpsilonSlice(t, []float64{0.05, 0.05}, currents, 1e-12)
}

func TestTheSingleRowShortcutMatchesTheBandedSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	one, two := Crossbar{ColumnWire: 7, RowWire: 3}, Crossbar{ColumnWire: 7, RowWire: 3}
	var volts []float64
	for range 100 {
		ohms := rOn + rRange*rng.Float64()
		one.Ohms, two.Ohms = append(one.Ohms, []float64{ohms}), append(two.Ohms, []float64{ohms, 1e18})
		volts = append(volts, rng.Float64())
	}
	got, err := one.Currents(volts)
	require.NoError(t, err)
	want, err := two.Currents(volts)
	require.NoError(t, err)
	assert.InEpsilon(t, want[0], got[0], 1e-10)
}

func TestCrossbarRefusesBadInput(t *testing.T) {
	for want, x := range map[string]Crossbar{
		"one voltage a column": {Ohms: [][]float64{{1}}, ColumnWire: 1, RowWire: 1},
		"wire's resistance":    {Ohms: [][]float64{{1}, {1}}, ColumnWire: 1},
		"column 1 has 2 cells": {Ohms: [][]float64{{1}, {1, 1}}, ColumnWire: 1, RowWire: 1},
		"column 1, row 0: NaN": {Ohms: [][]float64{{1}, {math.NaN()}}, ColumnWire: 1, RowWire: 1},
	} {
		_, err := x.Currents([]float64{1, 1})
		assert.ErrorContains(t, err, want)
	}
}
