package stuck

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Signals says whether the signals may change before a move.
type Signals int

// The choices.
const (
	MayChange Signals = iota
	Held
)

// signalVariants lists the states that the signals can turn the present one into, but only one of
// those that its transitions cannot tell apart.
func (f *future) signalVariants() (variants []replay.State) {
	s := f.now
	if _, held := committed(s); held {
		return []replay.State{s}
	}
	read, observed := readingOfSignals(s)
	s.Values = slices.Clone(s.Values)
	seen := map[string]bool{}
	var look []byte
	for more := true; more; more = flipNext(s.Values, f.now.Values, read) {
		f.heed()
		look = look[:0]
		for _, e := range observed {
			look = append(look, truthOf(s, e))
		}
		if !seen[string(look)] {
			seen[string(look)] = true
			variant := s
			variant.Values = slices.Clone(s.Values)
			variants = append(variants, variant)
		}
	}
	return variants
}

// readingOfSignals returns the signals that the transitions out of a state read, and all that they
// observe of them: conditions in guards, and the signals that are used in any other way.
func readingOfSignals(s replay.State) (read []model.VarID, observed []model.Expr) {
	isRead, isUsed := map[model.VarID]bool{}, map[model.VarID]bool{}
	for a, automaton := range s.Net.Automata {
		for _, t := range automaton.Transitions {
			if t.From != s.Locations[a] {
				continue
			}
			t.Mentions(func(id model.VarID) { isRead[id] = true })
			t.Guard = slices.Clone(t.Guard)
			for i, clause := range t.Guard {
				observed = append(observed, clause.If)
				t.Guard[i].If = model.True
			}
			t.Mentions(func(id model.VarID) { isUsed[id] = true })
		}
	}
	for _, id := range s.Net.Signals() {
		if isRead[id] {
			read = append(read, id)
		}
		if isUsed[id] {
			observed = append(observed, model.Var(id))
		}
	}
	return read, observed
}

func truthOf(s replay.State, e model.Expr) byte {
	switch value, err := s.Eval(e); {
	case err != nil:
		return '?'
	case value == 0:
		return 'F'
	}
	return 'T'
}

// flipNext counts through the values of some signals, and reports false once they are back at the start.
func flipNext(values, start []int64, signals []model.VarID) bool {
	for _, id := range signals {
		values[id] = 1 - values[id]
		if values[id] != start[id] {
			return true
		}
	}
	return false
}
