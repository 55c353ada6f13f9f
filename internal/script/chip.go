package script

import (
	"errors"

	"github.com/fastids/fastids/golden"
)

// NewChip returns the reference of the memristor back end.
func NewChip(*golden.Model, uint64, bool, Pins) (Reference, error) {
	return nil, errors.New("the memristor back end has no reference yet")
}

// Ticks estimates the clock cycles of the controller's update, and of a clear.
func Ticks(*golden.Design) (update, clear int) { return 1, 1 }
