package golden

import "math/bits"

// connector is the PWM and the flip-flop chain of Fig. 14.
//
// An on-time is shared among the 2^ChainBits periods of a write; what does not divide makes the first periods one step
// longer. Period n, counted from 1, reaches the cells whose Passes exceed n's bits in reverse order. So a cell gets
// exactly its share of the whole periods, and of the remainder as nearly as evenly spread numbers allow. An on-time
// shorter than the chain is thus blurred as well as a long one, to within a few steps.
type connector struct {
	*Schedule
	covers []int   // by period, from the first: how many distances it reaches
	extra  []int64 // by distance: steps from the remainder
	pulses []Pulse
}

func newConnector(s *Schedule) connector {
	c := connector{Schedule: s, covers: make([]int, 1<<s.ChainBits), extra: make([]int64, len(s.Passes)+1)}
	for n := range c.covers {
		level := int(bits.Reverse32(uint32(n+1)) >> (32 - s.ChainBits))
		for _, passes := range s.Passes {
			if level < passes {
				c.covers[n]++
			}
		}
	}
	return c
}

// blur gives the pulses of a write around a centre, in a row of a length.
func (c *connector) blur(centre, length int, up bool, steps int64) []Pulse {
	whole, remainder := steps>>c.ChainBits, steps&(1<<c.ChainBits-1)
	clear(c.extra)
	reach := 0
	for _, covers := range c.covers[:remainder] {
		if covers > 0 {
			c.extra[covers-1]++
			reach = max(reach, covers-1)
		}
	}
	for u := reach - 1; u >= 0; u-- {
		c.extra[u] += c.extra[u+1]
	}
	if whole > 0 {
		reach = len(c.Passes) - 1
	}
	c.pulses = c.pulses[:0]
	for column := max(centre-reach, 0); column <= min(centre+reach, length-1); column++ {
		u := max(column-centre, centre-column)
		c.pulses = append(c.pulses, Pulse{column, up, int(whole*int64(c.Passes[u])+c.extra[u]) * c.Step})
	}
	return c.pulses
}

// solid gives the pulses of a write that every period passes to the same columns.
func (c *connector) solid(first, last int, up bool, steps int64) []Pulse {
	c.pulses = c.pulses[:0]
	for column := first; column <= last; column++ {
		c.pulses = append(c.pulses, Pulse{column, up, int(steps) * c.Step})
	}
	return c.pulses
}

// blurTicks is the length of a blurred write. A period that reaches no cell takes one tick.
func (c *connector) blurTicks(steps int64) int64 {
	whole, remainder := steps>>c.ChainBits, steps&(1<<c.ChainBits-1)
	periods := min(steps, 1<<c.ChainBits)
	var ticks int64
	for n, covers := range c.covers[:periods] {
		switch {
		case covers == 0:
			ticks++
		case int64(n) < remainder:
			ticks += int64(c.Gap) + (whole+1)*int64(c.Step)
		default:
			ticks += int64(c.Gap) + whole*int64(c.Step)
		}
	}
	return ticks
}
