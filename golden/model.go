package golden

import (
	"cmp"
	"fmt"
	"slices"
)

// Model is a design and what it has learned.
type Model struct {
	Design  Design
	Rates   Rates     // with which learning goes on
	Samples int64     // updates so far
	Cells   [][]int32 // words, by vector and cell index
}

// NewModel returns a model that has learned nothing, at the first epoch's rates.
func NewModel(d *Design) *Model {
	m := &Model{Design: *d, Rates: d.RatesAt(0), Cells: make([][]int32, d.Vectors())}
	for v := range m.Cells {
		m.Cells[v] = make([]int32, d.Cells())
		fill(m.Cells[v], int32(d.InitialWord(v)))
	}
	return m
}

// Clone copies the learned state. The copy shares the design's slices, which learning never changes.
func (m *Model) Clone() *Model {
	c := *m
	c.Cells = make([][]int32, len(m.Cells))
	for v, cells := range m.Cells {
		c.Cells[v] = slices.Clone(cells)
	}
	return &c
}

// Validate checks the design, the rates, and that the cells have the design's shape and width.
func (m *Model) Validate() error {
	d := &m.Design
	if err := d.Validate(); err != nil {
		return fmt.Errorf("design: %w", err)
	}
	if err := cmp.Or(within("alpha1", m.Rates.Spread, 0, 1), within("alpha2", m.Rates.Path, 0, 1)); err != nil {
		return fmt.Errorf("rates: %w", err)
	}
	if m.Samples < 0 {
		return fmt.Errorf("samples: %d is negative", m.Samples)
	}
	if len(m.Cells) != d.Vectors() {
		return fmt.Errorf("cells: there are %d vectors, and the design has %d", len(m.Cells), d.Vectors())
	}
	word := d.Word()
	for v, cells := range m.Cells {
		if len(cells) != d.Cells() {
			return fmt.Errorf("cells[%d]: there are %d words, and the design has %d", v, len(cells), d.Cells())
		}
		for i, w := range cells {
			if word.Saturate(int64(w)) != int64(w) {
				return fmt.Errorf("cells[%d][%d]: %d does not fit %d bits", v, i, w, word.Bits)
			}
		}
	}
	return nil
}
