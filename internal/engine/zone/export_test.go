package zone

// WithHullsFirst makes an engine search hulls to the end before it expands any exact zone.
func (e *Engine) WithHullsFirst() *Engine {
	e.hullOrder = hullsFirst
	return e
}

// WithoutHulls leaves an engine to its exact zones.
func (e *Engine) WithoutHulls() *Engine {
	e.hullOrder = noHulls
	return e
}

// WithOnlySimulations makes the engine find prefixes by random walks alone, and loops by a rota.
func (e *Engine) WithOnlySimulations() *Engine {
	e.onlySimulates = true
	return e
}
