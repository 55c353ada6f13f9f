package fixedpoint_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/fixedpoint"
)

func Example() {
	q7 := fixedpoint.Format{Bits: 8, Frac: 7}
	a, b := q7.FromFloat(0.75), q7.FromFloat(-0.5)
	product := fixedpoint.Round(a*b, q7.Frac)
	fmt.Println(a, b, q7.Float(product), q7.Saturate(a+a))
	// Output: 96 -64 -0.375 127
}

// Quotients this small are exact in float64, so math.RoundToEven is an independent reference.
func TestRoundAndDivMatchIEEERounding(t *testing.T) {
	for v := int64(-600); v <= 600; v++ {
		for shift := range 8 {
			require.EqualValues(t, math.RoundToEven(math.Ldexp(float64(v), -shift)), fixedpoint.Round(v, shift), "%d >> %d", v, shift)
		}
		for d := int64(1); d <= 12; d++ {
			require.EqualValues(t, math.RoundToEven(float64(v)/float64(d)), fixedpoint.Div(v, d), "%d / %d", v, d)
		}
	}
}

func TestTiesGoToEvenAtEveryBit(t *testing.T) {
	for shift := 1; shift <= 59; shift++ {
		half := int64(1) << (shift - 1)
		for _, sign := range []int64{1, -1} {
			for v, want := range map[int64]int64{half - 1: 0, half: 0, half + 1: 1, 3 * half: 2, 5 * half: 2, 7 * half: 4} {
				require.Equal(t, sign*want, fixedpoint.Round(sign*v, shift), "%d >> %d", sign*v, shift)
			}
		}
	}
}

func TestRoundingErrorsCancel(t *testing.T) {
	var sum int64
	for v := range int64(64) {
		sum += fixedpoint.Round(v, 3)<<3 - v
	}
	assert.Zero(t, sum)
}

func TestFormatsSaturateAtEveryWidth(t *testing.T) {
	for bits := 2; bits <= 53; bits++ {
		f := fixedpoint.Format{Bits: bits, Frac: bits - 1}
		limit := int64(math.Pow(2, float64(bits-1)))
		for v, want := range map[int64]int64{limit: limit - 1, limit - 1: limit - 1, -limit: -limit, -limit - 1: -limit, 0: 0} {
			require.Equal(t, want, f.Saturate(v))
		}
		require.Equal(t, limit-1, f.FromFloat(math.Inf(1)))
		require.Equal(t, -limit, f.FromFloat(-1e300))
		require.Equal(t, limit/2, f.FromFloat(0.5))
		require.Zero(t, f.FromFloat(math.NaN()))
		require.Equal(t, -1.0, f.Float(-limit))
	}
}
