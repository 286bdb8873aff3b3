package translate

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

const maxGuesses = 4000

// Guesses lists simple facts about the registers that may be invariants: that a location never
// goes with some value of a small shared variable, or with some location of an automaton that
// stands alone. It returns none if there would be too many. Each location must be a register.
func (t *Translation) Guesses() (guesses []*smt.Term) {
	var shared []*smt.Term
	for id, v := range t.net.Variables {
		r := t.variables[id]
		if r == nil || v.Owner != model.Global || v.Max-v.Min >= fewCases {
			continue
		}
		var values []*smt.Term
		for n := v.Min; n <= v.Max; n++ {
			values = append(values, t.Equal(r.Now, t.Number(r.Now.Sort, exact.Int(n))))
		}
		shared = append(shared, values...)
		guesses = append(guesses, t.Or(values...))
	}
	for _, alone := range []bool{true, false} {
		for a, registers := range t.locations {
			if (t.net.Automata[a].Template == "") != alone {
				continue
			}
			if len(guesses)+len(registers)*len(shared) > maxGuesses {
				return nil
			}
			earlier := shared
			for _, r := range registers {
				for _, other := range earlier {
					guesses = append(guesses, t.Not(t.And(r.Now, other)))
				}
				if alone {
					shared = append(shared, r.Now)
				}
			}
		}
	}
	return guesses
}
