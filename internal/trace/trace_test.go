package trace

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReadsRecords(t *testing.T) {
	r := NewReader(strings.NewReader("1 1f fffffffe 12 0 0\n"))
	record, err := r.Next()
	require.NoError(t, err)
	assert.Equal(t, Record{Kind: Result, Cycle: 31, Values: [4]uint32{0xfffffffe, 18}}, record)
	assert.Equal(t, "m_axis_tdata_o (prediction -2, spread 18, padding 0)", record.String())
	_, err = r.Next()
	assert.Equal(t, io.EOF, err)
}

func TestRefusesDamage(t *testing.T) {
	for text, want := range map[string]string{
		"1 a 0 1X 0 0\n":           "cycle 10: m_axis_tdata_o: spread is X or Z",
		"3 a 0 0 z 0\n":            "cycle 10: bus read: data is X or Z",
		"! 40 the design hangs\n":  "cycle 64: the design hangs",
		"1 a 0 1 0":                "unexpected EOF",
		"1 a 0 1 0\n":              "line 1 of the trace",
		"1 a 0 1 0 0 0\n":          "not a record",
		"1 a 100000000 1 0 0\n":    "not a record",
		"1 a -1 1 0 0\n":           "not a record",
		"\n":                       "not a record",
		strings.Repeat("1", 1<<17): "too long",
	} {
		_, err := NewReader(strings.NewReader(text)).Next()
		assert.ErrorContains(t, err, want, "%.30q", text)
	}
}

// Whatever parses must survive being written and read again; nothing may panic or loop.
func FuzzReader(f *testing.F) {
	f.Add([]byte("1 1f fffffffe 12 0 0\n7 40 0 0 0 0\n"))
	f.Add([]byte("11 ffffffffffffffff 1 2 1 fff\n! 3 s_axis_tready_o is X or Z\n"))
	f.Add([]byte("3 a 0 0 xx 0\n2 1"))
	f.Fuzz(func(t *testing.T, text []byte) {
		r := NewReader(bytes.NewReader(text))
		for range len(text) + 1 {
			record, err := r.Next()
			if err != nil {
				return
			}
			again, err := NewReader(bytes.NewReader(record.Append(nil))).Next()
			require.NoError(t, err)
			require.Equal(t, record, again)
		}
		t.Fatal("more records than bytes")
	})
}
