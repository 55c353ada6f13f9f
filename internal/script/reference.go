package script

import (
	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/trace"
)

// Reference is the golden model of a back end, as the bus shell sees it.
type Reference interface {
	Step(levels []uint16, target int64, learn bool) (prediction, spread int64)
	SetRateCodes(path, spread int64)
	Saturated() int64 // learned samples so far in which a cell saturated
	Reset()
	Clear()
	ReadCell(vector, index int) int32
	WriteCell(vector, index int, word int32)
}

// Pins is where the reference of the memristor back end meets the RTL.
type Pins interface {
	// Observe returns the next event at the chip's pins, which should be want. After a mismatch, or a reset in the
	// middle of the operation, ok is false and the operation is to run out without touching the chip.
	Observe(want trace.Record) (got trace.Record, ok bool)
	// Answer gives the RTL the ADC's code for the read just observed.
	Answer(code uint32)
}

// core is the reference of the digital back end.
type core struct {
	*golden.Fixed
	model *golden.Model
}

// NewCore returns the reference of the digital back end, on a copy of the model.
func NewCore(m *golden.Model) Reference {
	m = m.Clone()
	return core{golden.NewFixed(m), m}
}

func (c core) Saturated() int64                        { return c.Stats().SaturatedSamples }
func (c core) Reset()                                  {}
func (c core) Clear()                                  { copy(c.model.Cells, golden.NewModel(&c.model.Design).Cells) }
func (c core) ReadCell(vector, index int) int32        { return c.model.Cells[vector][index] }
func (c core) WriteCell(vector, index int, word int32) { c.model.Cells[vector][index] = word }
