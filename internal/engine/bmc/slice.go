package bmc

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// slicings lists which automata to leave out in each attempt: all that the formula cannot see; then
// only those among them that are instances of a template; then none.
func (s *searcher) slicings() (slicings [][]bool) {
	if s.encoding == Auto && (s.goal.Kind == engine.Satisfy || s.goal.Kind == engine.Reach) {
		unseen := s.unseen()
		instances := slices.Clone(unseen)
		for a, automaton := range s.net.Automata {
			instances[a] = unseen[a] && automaton.Template != ""
		}
		slicings = [][]bool{unseen, instances}
	}
	return slices.CompactFunc(append(slicings, make([]bool, len(s.net.Automata))), slices.Equal)
}

// unseen marks the automata whose locations the formula does not read, and that write nothing that it does.
func (s *searcher) unseen() []bool {
	unseen := slices.Repeat([]bool{true}, len(s.net.Automata))
	variables := make([]bool, len(s.net.Variables))
	clocks := s.net.Compared(s.goal.Whole().Comparisons())
	for _, e := range s.goal.Whole().Expressions() {
		model.Mentions(e, func(id model.VarID) {
			v := &s.net.Variables[id]
			variables[id] = v.Role == model.Stored
			if v.Role == model.Event {
				unseen[v.Owner] = false
			}
		})
		model.Locations(e, func(at model.At) { unseen[at.Automaton] = false })
	}
	for a := range s.net.Automata {
		s.net.Automata[a].Writes(
			func(id model.VarID) { unseen[a] = unseen[a] && !variables[id] },
			func(id model.ClockID) { unseen[a] = unseen[a] && !clocks[id] })
	}
	return unseen
}

// isReal reports whether a run that was found without some automata meets the goal in the whole network.
func (s *searcher) isReal(run *model.Run) bool {
	trace, err := replay.Run(s.net, run, mitl.New(mitl.Always, s.goal.Whole()))
	return err == nil && (trace.Fault != nil || !evidence.Drifts(trace, s.goal.Whole()) && evidence.Meets(trace, s.goal) == nil)
}
