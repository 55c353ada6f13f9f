package golden

// Chip describes the memristor chip that the controller drives.
type Chip struct {
	Mode    string `json:"mode" yaml:"mode"`
	ADCBits int    `json:"adc_bits" yaml:"adc_bits"`
}

// DefaultChip is the paper's chip, written in flux mode.
func DefaultChip() Chip { return Chip{Mode: "flux", ADCBits: 10} }

func (c *Chip) validate() error { return within("chip.adc_bits", c.ADCBits, 4, 16) }
