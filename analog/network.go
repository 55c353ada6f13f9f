package analog

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

// Crossbar is a passive array of resistors on resistive wires, named as in Fig. 11. Column i is driven through one
// segment at its row 0 end and is open at the other. Row j is open at column 0 and ends, one segment after the last
// column, at ground.
type Crossbar struct {
	Ohms       [][]float64 // by column and row
	ColumnWire float64     // ohms in a segment of a column
	RowWire    float64     // ohms in a segment of a row
}

// Currents gives the current that leaves each row, for a voltage on each column. Time is linear in the number of
// columns.
func (x Crossbar) Currents(volts []float64) ([]float64, error) {
	if len(x.Ohms) == 0 || len(x.Ohms[0]) == 0 || len(volts) != len(x.Ohms) {
		return nil, fmt.Errorf("%d voltages for %d columns; give at least one cell, and one voltage a column", len(volts), len(x.Ohms))
	}
	if !usable(x.ColumnWire) || !usable(x.RowWire) {
		return nil, errors.New("a wire's resistance must be finite and above 0")
	}
	n := newNetwork(len(x.Ohms), len(x.Ohms[0]), x.ColumnWire, x.RowWire)
	for i, column := range x.Ohms {
		if len(column) != n.rows {
			return nil, fmt.Errorf("column %d has %d cells, and column 0 has %d", i, len(column), n.rows)
		}
		for j, ohms := range column {
			if !usable(ohms) {
				return nil, fmt.Errorf("column %d, row %d: %g is no resistance; give a finite value above 0", i, j, ohms)
			}
			n.siemens[i*n.rows+j] = 1 / ohms
		}
	}
	if !n.factor() {
		return nil, errors.New("the resistances differ by more than float64 can solve; bring the wires' nearer the cells'")
	}
	n.solve(volts, 0)
	currents := make([]float64, n.rows)
	for j := range currents {
		currents[j] = n.rowVolts(n.columns-1, j) * n.rowWire
	}
	return currents, nil
}

func usable(ohms float64) bool { return ohms > 0 && !math.IsInf(ohms, 0) }

// network is the nodal analysis of a Crossbar. Each cell has a node on its column and one on its row. Numbered cell
// by cell along the columns, they give a symmetric positive definite matrix whose band is 2*rows wide.
//
// With a single row, a column's wire is in series with its one cell. Only the row's nodes remain, and the matrix is
// tridiagonal, which is several times faster; a Chip, whose rows have their own drivers, solves that case.
type network struct {
	columns, rows       int
	columnWire, rowWire float64   // conductances
	siemens             []float64 // of the cells, by column and row
	matrix              []float64 // the upper band; for one row, the diagonal and then the one beside it
	nodes               []float64
}

var lapack gonum.Implementation

func newNetwork(columns, rows int, columnOhms, rowOhms float64) *network {
	n := &network{columns: columns, rows: rows, columnWire: 1 / columnOhms, rowWire: 1 / rowOhms}
	n.siemens = make([]float64, columns*rows)
	if rows == 1 {
		n.nodes, n.matrix = make([]float64, columns), make([]float64, 2*columns)
	} else {
		n.nodes, n.matrix = make([]float64, 2*columns*rows), make([]float64, 2*columns*rows*(2*rows+1))
	}
	return n
}

// branch is the conductance from a column's driver to the single row.
func (n *network) branch(column int) float64 {
	return n.siemens[column] * n.columnWire / (n.siemens[column] + n.columnWire)
}

// factor prepares solve for the present siemens.
func (n *network) factor() (ok bool) {
	if n.rows == 1 {
		diagonal, beside := n.matrix[:n.columns], n.matrix[n.columns:]
		for i := range diagonal {
			diagonal[i], beside[i] = n.branch(i)+2*n.rowWire, -n.rowWire
		}
		diagonal[0] -= n.rowWire
		return lapack.Dpttrf(n.columns, diagonal, beside)
	}
	band := 2 * n.rows
	clear(n.matrix)
	ground := func(a int, g float64) { n.matrix[a*(band+1)] += g }
	join := func(a, b int, g float64) {
		ground(a, g)
		ground(b, g)
		n.matrix[a*(band+1)+b-a] -= g
	}
	for k, g := range n.siemens {
		onColumn, onRow := 2*k, 2*k+1
		join(onColumn, onRow, g)
		if k%n.rows == 0 {
			ground(onColumn, n.columnWire)
		} else {
			join(onColumn-2, onColumn, n.columnWire)
		}
		if k/n.rows == n.columns-1 {
			ground(onRow, n.rowWire)
		} else {
			join(onRow, onRow+band, n.rowWire)
		}
	}
	return lapack.Dpbtrf(blas.Upper, len(n.nodes), band, n.matrix, band+1)
}

// solve finds the node voltages, with the given voltages on the columns' drivers (nil for none) and the rows' ends.
func (n *network) solve(drivers []float64, ends float64) {
	clear(n.nodes)
	if n.rows == 1 {
		for i, v := range drivers {
			n.nodes[i] = v * n.branch(i)
		}
		n.nodes[n.columns-1] += ends * n.rowWire
		lapack.Dpttrs(n.columns, 1, n.matrix[:n.columns], n.matrix[n.columns:], n.nodes, 1)
		return
	}
	band := 2 * n.rows
	for i, v := range drivers {
		n.nodes[i*band] = v * n.columnWire
	}
	for j := range n.rows {
		n.nodes[len(n.nodes)-band+2*j+1] += ends * n.rowWire
	}
	lapack.Dpbtrs(blas.Upper, len(n.nodes), band, 1, n.matrix, band+1, n.nodes, 1)
}

// rowVolts is the voltage that solve found on a row, at a column.
func (n *network) rowVolts(column, row int) float64 {
	if n.rows == 1 {
		return n.nodes[column]
	}
	return n.nodes[2*(column*n.rows+row)+1]
}
