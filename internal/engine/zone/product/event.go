package product

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// An event is true only while the testers read the instant of its move. So it is no part of a
// stored state, and costs nothing unless a formula mentions it.

// findEvents notes which events anything reads.
func (s *System) findEvents() {
	tests, _ := s.Options.testerAtoms()
	s.isRead = make([]bool, len(s.Network.Net.Variables))
	for _, e := range append(tests, s.Network.Watched()...) {
		model.Mentions(e, func(id model.VarID) { s.isRead[id] = true })
	}
}

// readMoves lets the testers read the instant of the step so far. Under interleaved semantics it is
// given the upper bounds of the invariants, within which a fault of the formula counts.
func (p *Generator) readMoves(uppers []dbm.Constraint, then func()) {
	g := p.g
	if !p.setEvents(1) {
		p.testers.read(tester.Instant, then)
		return
	}
	if g.System.IsInterleaved() && len(g.System.Watched()) > 0 {
		g.Try(func() {
			if g.Cap(uppers) {
				g.Watch()
			}
		})
	}
	p.testers.read(tester.Instant, func() {
		p.setEvents(0)
		then()
	})
}

// setEvents gives a value to the events of the step that are read, and reports whether there are any.
func (p *Generator) setEvents(value int64) (some bool) {
	for _, m := range p.g.Moves() {
		if m.Name != "" && p.system.isRead[m.Event] {
			p.g.Write(int(m.Event), value)
			some = true
		}
	}
	return some
}
