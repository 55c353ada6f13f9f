package search

import (
	"fmt"

	"github.com/fastids/fastids/golden"
)

const defaultDevice = "ice40-up5k"

const deviceBits = 120 * 1024

// checkDevice returns an error that says what to shrink if a design does not fit a device.
func checkDevice(d *golden.Design, _ string) error {
	if d.MemoryBits() > deviceBits-8192 {
		return fmt.Errorf("the design needs %d bits of memory; use fewer levels, partitions or groups", d.MemoryBits())
	}
	return nil
}
