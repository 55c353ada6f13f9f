package script

import (
	"math/rand/v2"

	"github.com/fastids/fastids/golden"
)

// Corners makes the samples on which hardware tends to go wrong: levels on a cut, beside one and at the ends, the same
// cells again at once, and targets at both limits or of a single bit, which give exact halves to round.
type Corners struct {
	design *golden.Design
	rng    *rand.Rand
	edges  [][]int // by input: 0, the cuts, and the top level
	last   []uint16
}

// NewCorners returns the corner cases of a design, in the order that rng gives.
func NewCorners(d *golden.Design, rng *rand.Rand) *Corners {
	c := &Corners{design: d, rng: rng, last: make([]uint16, len(d.Inputs))}
	for range d.Inputs {
		c.edges = append(c.edges, []int{0, d.Levels - 1})
	}
	for _, g := range d.Groups {
		for _, p := range g.By {
			c.edges[p.Input] = append(c.edges[p.Input], p.Cuts...)
		}
	}
	return c
}

// Next returns the levels and the target field of a sample.
func (c *Corners) Next() (levels []uint16, target int64) {
	levels = make([]uint16, len(c.last))
	again := c.rng.IntN(4) == 0
	for i, edges := range c.edges {
		level := c.rng.IntN(c.design.Levels)
		switch {
		case again:
			level = int(c.last[i]) + c.rng.IntN(5)/4
		case c.rng.IntN(2) == 0:
			level = edges[c.rng.IntN(len(edges))] + c.rng.IntN(3) - 1
		}
		levels[i] = uint16(min(max(level, 0), c.design.Levels-1))
	}
	c.last = levels
	if classes := c.design.Classes(); classes > 0 && c.rng.IntN(8) > 0 {
		return levels, int64(c.rng.IntN(classes + 1))
	}
	return levels, c.Word()
}

// Word returns a word of the design's width.
func (c *Corners) Word() int64 {
	word := c.design.Word()
	switch c.rng.IntN(6) {
	case 0:
		return word.Min()
	case 1:
		return word.Max()
	case 2:
		return (1 - 2*c.rng.Int64N(2)) << c.rng.IntN(word.Bits-1)
	}
	return word.Min() + c.rng.Int64N(1<<word.Bits)
}

// Rate returns a rate code.
func (c *Corners) Rate() uint32 {
	bits := c.design.RateBits + 1
	switch c.rng.IntN(8) {
	case 0:
		return 0
	case 1, 2:
		return 1<<bits - 1
	case 3, 4:
		return 1 << (bits - 1 - c.rng.IntN(4))
	}
	return c.rng.Uint32N(1 << bits)
}

// Sample returns the next sample as a row.
func (c *Corners) Sample() golden.Sample {
	levels, target := c.Next()
	if c.design.Classes() > 0 {
		return golden.Sample{Levels: levels, Target: float64(target)}
	}
	return golden.Sample{Levels: levels, Target: c.design.Word().Float(target)}
}
