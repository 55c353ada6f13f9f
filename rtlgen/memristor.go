package rtlgen

import "errors"

func (b *builder) memristor() (backEnd, error) {
	return backEnd{}, errors.New("no memristor back end yet")
}
