package link

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func bodies(line []byte) (found [][]byte) {
	var d deframer
	for _, b := range line {
		if body := d.push(b); body != nil {
			found = append(found, body)
		}
	}
	return found
}

func TestFrameBytes(t *testing.T) {
	// cbf43926 is the published check value of CRC-32.
	assert.Equal(t, []byte("~123456789\x26\x39\xf4\xcb~"), appendFrame(nil, []byte("123456789")))
	assert.Equal(t, []byte{0x7e, 0x7d, 0x5e, 0x7d, 0x5d}, appendFrame(nil, []byte{0x7e, 0x7d})[:5])
}

// One damaged byte costs at most its own frame, and never yields another.
func TestDamageStaysInItsFrame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		body := rapid.SliceOfN(rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte{flag, escape, 0})), 6, 60)
		first, second := body.Draw(t, "first"), body.Draw(t, "second")
		line := appendFrame(nil, first)
		at := rapid.IntRange(0, len(line)-1).Draw(t, "at")
		line = slices.Replace(line, at, at+1, rapid.SliceOfN(rapid.Byte(), 0, 1).Draw(t, "instead")...)

		found := bodies(appendFrame(line, second))
		require.Contains(t, [][][]byte{{second}, {first, second}}, found)
	})
}
