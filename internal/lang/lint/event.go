package lint

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// An event is true only in the state that its move enters. So `G !(P.crash && P.busy)` holds whatever
// the model does if crash leaves busy, and so does `G !(P.yes && Q.no)` of two separate moves.

// maxConjuncts keeps the work linear.
const maxConjuncts = 16

// exclusions warns of a conjunction with an event that cannot hold. One under a quantifier must be so for every index.
func exclusions(net *model.Network, q query.Question) (warnings []*source.Error) {
	if !q.Formula.ReadsEvent(net) {
		return nil
	}
	e := eventsOf(net)
	possible := map[source.Pos]bool{}
	q.Formula.Walk(func(f *mitl.Formula) {
		parts := joined(f)
		if parts == nil || len(parts) > maxConjuncts {
			return
		}
		warning := e.exclusion(f.Pos, parts)
		possible[f.Pos] = possible[f.Pos] || warning == nil
		if warning != nil && !slices.ContainsFunc(warnings, func(w *source.Error) bool { return w.Pos == f.Pos }) {
			warnings = append(warnings, warning)
		}
	})
	return slices.DeleteFunc(warnings, func(w *source.Error) bool { return possible[w.Pos] })
}

// joined returns the parts of `a && b`, or of `a -> !b`, which denies it.
func joined(f *mitl.Formula) []*mitl.Formula {
	switch {
	case f.Op == mitl.And:
		return f.Args
	case f.Op == mitl.Implies && f.Args[1].Op == mitl.Not:
		return []*mitl.Formula{f.Args[0], f.Args[1].Args[0]}
	}
	return nil
}

// occurrences sums up the transitions of one event.
type occurrences struct {
	automaton   int
	targets     []int
	synchronous bool // another automaton may move with it
}

type events map[model.Expr]*occurrences

func eventsOf(net *model.Network) events {
	all := events{}
	for a, automaton := range net.Automata {
		for _, t := range automaton.Transitions {
			if t.Name == "" {
				continue
			}
			if all[model.Var(t.Event)] == nil {
				all[model.Var(t.Event)] = &occurrences{automaton: a}
			}
			o := all[model.Var(t.Event)]
			o.targets = append(o.targets, t.To)
			o.synchronous = o.synchronous || t.Sync.Direction != model.Internal || net.Semantics != model.Interleaved
		}
	}
	return all
}

func (e events) of(f *mitl.Formula) *occurrences {
	if variable, ok := f.Expr.(model.Var); ok {
		return e[variable]
	}
	return nil
}

func (e events) exclusion(pos source.Pos, parts []*mitl.Formula) *source.Error {
	for _, event := range parts {
		own := e.of(event)
		if own == nil {
			continue
		}
		for _, part := range parts {
			if at, ok := part.Expr.(model.At); ok && at.Automaton == own.automaton && !slices.Contains(own.targets, at.Location) {
				return source.Errorf(pos, "%s is true only in the state that its move enters, and that is never %s; "+
					"for the location that it leaves, give that transition a name of its own", event, part)
			}
			if other := e.of(part); other != nil && other != own && (other.automaton == own.automaton || !other.synchronous || !own.synchronous) {
				return source.Errorf(pos, "%s and %s are separate moves, so no state has both; "+
					"for one at any earlier time, write O %[2]s", event, part)
			}
		}
	}
	return nil
}
