// Package fixedpoint is the integer arithmetic that the bit-true model and the RTL share.
//
// There is one rounding rule, to nearest with ties to the even neighbour, which has no bias. Values that do not fit
// saturate; nothing wraps.
package fixedpoint

import "math"

// Format is a two's-complement word of Bits bits (2 to 53), of which Frac lie below the binary point.
// Format{Bits: 8, Frac: 7} holds -1 to 127/128, and stores 0.25 as 32.
type Format struct {
	Bits int
	Frac int
}

// Min is the most negative word.
func (f Format) Min() int64 { return -1 << (f.Bits - 1) }

// Max is the most positive word.
func (f Format) Max() int64 { return 1<<(f.Bits-1) - 1 }

// Saturate returns the word nearest to v.
func (f Format) Saturate(v int64) int64 { return min(max(v, f.Min()), f.Max()) }

// FromFloat returns the word nearest to x. NaN gives 0.
func (f Format) FromFloat(x float64) int64 {
	if math.IsNaN(x) {
		return 0
	}
	scaled := math.RoundToEven(x * f.one())
	return int64(min(max(scaled, float64(f.Min())), float64(f.Max())))
}

// Float returns the exact value of a word.
func (f Format) Float(word int64) float64 { return float64(word) / f.one() }

func (f Format) one() float64 { return float64(int64(1) << f.Frac) }

// Round returns v / 2^shift, rounded: Round(5, 1) is 2 and Round(7, 1) is 4. The shift is 0 to 62, and |v| below 2^62.
func Round(v int64, shift int) int64 {
	if shift == 0 {
		return v
	}
	s := uint(shift) & 63
	return (v + (1<<s>>1 - 1) + v>>s&1) >> s
}

// Div returns n / d, rounded: Div(-5, 2) is -2. The divisor is positive and below 2^62.
func Div(n, d int64) int64 {
	q, r := n/d, n%d
	if r < 0 {
		q, r = q-1, r+d
	}
	if 2*r > d || (2*r == d && q&1 == 1) {
		q++
	}
	return q
}
