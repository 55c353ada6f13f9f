package rtlgen

import "errors"

func (b *builder) digital() (backEnd, error) { return backEnd{}, errors.New("no digital back end yet") }
