package regmap

import (
	"math/bits"

	"github.com/fastids/fastids/golden"
)

// Layout gives the widths of a design's ports.
type Layout struct {
	Inputs     int `json:"inputs"`
	LevelBits  int `json:"level_bits"`
	WordBits   int `json:"word_bits"`
	RateBits   int `json:"rate_bits"` // a rate code has one bit more
	Vectors    int `json:"vectors"`
	Cells      int `json:"cells"`       // in each vector
	VectorBits int `json:"vector_bits"` // of a vector's number
	IndexBits  int `json:"index_bits"`  // of a cell's index
	SampleBits int `json:"sample_bits"` // of s_axis_tdata_i: the levels, the target, and padding to whole bytes
	ResultBits int `json:"result_bits"` // of m_axis_tdata_o: the prediction, the spread, and padding
}

// NewLayout returns the layout of a valid design.
func NewLayout(d *golden.Design) Layout {
	width := func(count int) int { return max(1, bits.Len(uint(count-1))) }
	padded := func(n int) int { return (n + 7) / 8 * 8 }
	l := Layout{
		Inputs: len(d.Inputs), LevelBits: d.LevelBits(), WordBits: d.WordBits, RateBits: d.RateBits,
		Vectors: d.Vectors(), Cells: d.Cells(), VectorBits: width(d.Vectors()), IndexBits: width(d.Cells()),
	}
	l.SampleBits, l.ResultBits = padded(l.PayloadBits()), padded(2*l.WordBits)
	return l
}

// PayloadBits returns SampleBits without the padding.
func (l Layout) PayloadBits() int { return l.Inputs*l.LevelBits + l.WordBits }

// PackSample returns s_axis_tdata_i, lowest byte first. The target is a word or a class number.
func (l Layout) PackSample(levels []uint16, target int32) []byte {
	data := make([]byte, l.SampleBits/8)
	put := func(at, width int, value uint64) {
		value = value & (1<<width - 1) << (at % 8)
		for i := at / 8; value != 0; i, value = i+1, value>>8 {
			data[i] |= byte(value)
		}
	}
	for i, level := range levels[:l.Inputs] {
		put(i*l.LevelBits, l.LevelBits, uint64(level))
	}
	put(l.Inputs*l.LevelBits, l.WordBits, uint64(target))
	return data
}

// UnpackResult splits m_axis_tdata_o, given lowest byte first.
func (l Layout) UnpackResult(data []byte) (prediction, spread int32) {
	var result uint64
	for i, b := range data[:l.ResultBits/8] {
		result |= uint64(b) << (8 * i)
	}
	signed := func(word uint64) int32 { return int32(int64(word<<(64-l.WordBits)) >> (64 - l.WordBits)) }
	return signed(result), signed(result >> l.WordBits)
}
