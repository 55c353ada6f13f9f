package rtlgen

func (b *builder) bench() error { return nil }
