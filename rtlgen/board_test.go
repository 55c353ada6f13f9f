package rtlgen

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/testenv"
	"github.com/fastids/fastids/internal/tool"
)

// nextpnr fails on a port without a pin, a pin that the package lacks, and a missed clock.
func TestBitstream(t *testing.T) {
	testenv.Need(t, tool.Make, tool.Yosys, tool.Nextpnr, tool.Icepack)
	t.Parallel()
	m := modelOf(t, golden.RuleResidual, golden.Column{Name: "y", Max: 1}, golden.Column{Name: "x", Max: 1})
	m.Design.Chip.ADCBits = 16 // takes every pin
	dir, _ := folderOf(t, m, Options{Backend: Memristor, Name: "sensor", Board: "icebreaker"})
	_, err := tool.Make.Run(t.Context(), dir, "bitstream")
	require.NoError(t, err)
	bitstream, err := os.ReadFile(filepath.Join(dir, "build", "sensor.bin"))
	require.NoError(t, err)
	assert.Contains(t, string(bitstream[:16]), "\x7e\xaa\x99\x7e", "the iCE40's synchronisation word")
}

// The numbers are those of icebreaker.pcf in icebreaker-fpga/icebreaker-verilog-examples, and of
// icebreaker.py in amaranth-lang/amaranth-boards.
func TestPinsAreThePublishedOnes(t *testing.T) {
	m := awkwardModel(t)
	m.Design.Chip.ADCBits = 16
	_, p := folderOf(t, m, Options{Backend: Memristor, Board: "icebreaker"})
	pins := ""
	for _, line := range regexp.MustCompile(`(?m)^set_io .*( \d+)$`).FindAllSubmatch(p.Files["board/fastids_icebreaker.pcf"], -1) {
		pins += string(line[1])
	}
	const clockButtonSerialLights, pmod1A, pmod1B, pmod2 = " 35 10 6 9 11 37",
		" 4 2 47 45 3 48 46 44", " 43 38 34 31 42 36 32 28", " 27 25 21 19 26 23 20 18"
	assert.Equal(t, clockButtonSerialLights+pmod1A+pmod1B+pmod2, pins)
}
