package golden_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/golden"
)

func readChip(text string) (golden.Chip, error) {
	spec, err := golden.ReadSpec(strings.NewReader("chip: {" + text + "}"))
	return spec.Chip, err
}

func TestChipSectionChangesOnlyWhatItNames(t *testing.T) {
	got, err := readChip("skip_stuck: false, device: {model: vteam, on: {rate: 5}, off: {threshold: 2}}, faults: {drift: 1e-9}")
	require.NoError(t, err)
	want := golden.DefaultChip()
	want.SkipStuck, want.Faults.Drift = false, 1e-9
	want.Device.Model, want.Device.On.Rate, want.Device.Off.Threshold = golden.VTEAM, 5, 2
	assert.Equal(t, want, got)
}

func TestVerifyModeHasTheFinestADCUnlessGivenOne(t *testing.T) {
	for text, want := range map[string]int{"mode: verify": 16, "adc_bits: 10, mode: verify": 10, "mode: direct": 10} {
		chip, err := readChip(text)
		require.NoError(t, err)
		assert.Equal(t, want, chip.ADCBits, text)
	}
}

func TestBadChipsAreRefusedByField(t *testing.T) {
	for text, want := range map[string]string{
		"mode: fast":                      "chip.mode",
		"adc_bits: 17":                    "chip.adc_bits",
		"device: {model: hp}":             "chip.device.model",
		"device: {r_on: 300e3}":           "chip.device.r_off",
		"device: {mobility: .nan}":        "chip.device.mobility",
		"device: {on: {threshold: -1.7}}": "chip.device.on.threshold",
		"circuit: {window_low: 50e3}":     "chip.circuit.window_high",
		"circuit: {window_high: 50e3}":    "chip.circuit.window_low",
		"circuit: {opamp_gain: .inf}":     "chip.circuit.opamp_gain",
		"faults: {device_spread: 10}":     "chip.faults.device_spread",
		"faults: {wire: -1}":              "chip.faults.wire",
		"faults: {stuk: 0.1}":             `unknown key "stuk"`,
	} {
		_, err := readChip(text)
		assert.ErrorContains(t, err, want, text)
	}
}
