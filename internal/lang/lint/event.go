package lint

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// An event is true only in the state that its move enters. So `G !(P.crash && P.busy)` holds whatever
// the model does if crash leaves busy, and so does `G !(P.yes && Q.no)` of two separate moves, or
// `G count (j in Id) P[j].win <= 1`.

// exclusions warns of a conjunction with an event that cannot hold, and of a count of events that cannot
// get to its limit.
func exclusions(net *model.Network, question *mitl.Formula) []*source.Error {
	if !question.ReadsEvent(net) {
		return nil
	}
	x := &excluder{events: eventsOf(net), fuel: maxSteps}
	var found suspects
	var visit func(*mitl.Formula)
	visit = func(f *mitl.Formula) {
		if f.IsConstant() {
			return // as for a == b in `a != b -> ...`
		}
		if parts := joined(f); len(parts) > 1 && !x.isOneEvent(parts) {
			found.judge(f.Pos, x.exclusion(f.Pos, parts))
		} else if len(f.Tallied) > 1 {
			found.judge(f.Pos, x.tally(f))
		}
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(question)
	return found.warnings()
}

// joined returns the parts of `a && b`, or of `a -> !b` and `!a || !b`, which deny it.
func joined(f *mitl.Formula) (parts []*mitl.Formula) {
	switch f.Op {
	case mitl.And:
		return f.Args
	case mitl.Implies:
		return []*mitl.Formula{f.Args[0], mitl.Negate(f.Args[1])}
	case mitl.Or:
		for _, arg := range f.Args {
			if arg.Op == mitl.Not {
				parts = append(parts, arg.Args[0])
			}
		}
	}
	return parts
}

// occurrences sums up the transitions of one event. One of a recording has none.
type occurrences struct {
	automaton   int
	targets     []int
	synchronous bool // another automaton may move with it
}

func (o *occurrences) excludes(other *occurrences) bool {
	return other != nil && other != o && (other.automaton == o.automaton || !other.synchronous || !o.synchronous)
}

type events map[model.Var]*occurrences

func eventsOf(net *model.Network) events {
	all := events{}
	named := map[string]*occurrences{} // a recording has one variable for any key, and one for the present one
	for id, v := range net.Variables {
		if v.Role != model.Event {
			continue
		}
		if named[v.Name] == nil {
			named[v.Name] = &occurrences{automaton: -1}
		}
		all[model.Var(id)] = named[v.Name]
	}
	for a, automaton := range net.Automata {
		for _, t := range automaton.Transitions {
			if t.Name == "" {
				continue
			}
			o := all[model.Var(t.Event)]
			o.automaton = a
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

// isOneEvent spots the copy of `P[a].win && P[b].win` in which a is b, which says nothing about the others.
func (e events) isOneEvent(parts []*mitl.Formula) bool {
	first := e.of(parts[0])
	return first != nil && !slices.ContainsFunc(parts, func(part *mitl.Formula) bool { return e.of(part) != first })
}

// excluder looks for formulas that no state has both of.
type excluder struct {
	events
	fuel int
}

// clash is an event, with another or with a location that no state has beside it.
type clash struct{ event, other *mitl.Formula }

// clash returns why two formulas cannot hold together, or nil if they may.
func (x *excluder) clash(a, b *mitl.Formula) *clash {
	x.fuel--
	if x.fuel < 0 {
		return nil
	}
	parts, needsAll := split(a)
	if parts == nil {
		a, b = b, a
		parts, needsAll = split(a)
	}
	if parts == nil {
		return x.clashOfAtoms(b, a)
	}
	var first *clash
	for _, part := range parts {
		if part.IsConstant() && part.Is(needsAll) {
			continue
		}
		found := x.clash(part, b)
		if needsAll == (found != nil) {
			return found // one that is needed clashes, or one that is enough does not
		}
		if first == nil {
			first = found
		}
	}
	return first
}

func (x *excluder) clashOfAtoms(a, b *mitl.Formula) *clash {
	if x.of(a) == nil {
		a, b = b, a
	}
	own := x.of(a)
	at, isLocation := b.Expr.(model.At)
	if own != nil && (own.excludes(x.of(b)) || isLocation && at.Automaton == own.automaton && !slices.Contains(own.targets, at.Location)) {
		return &clash{a, b}
	}
	return nil
}

func (x *excluder) exclusion(pos source.Pos, parts []*mitl.Formula) *source.Error {
	for i := 0; i < len(parts) && x.fuel > 0; i++ {
		for _, part := range parts[i+1:] {
			switch c := x.clash(parts[i], part); {
			case c == nil:
			case x.of(c.other) == nil:
				return source.Errorf(pos, "%s is true only in the state that its move enters, and that is never %s; "+
					"for the location that it leaves, give that transition a name of its own", c.event, c.other)
			default:
				return source.Errorf(pos, "%s and %s are separate moves, so no state has both; "+
					"for one at any earlier time, write O %[2]s", c.event, c.other)
			}
		}
	}
	return nil
}

// tally warns of a count over instances that is 0 or 1, if its comparison does not tell those apart.
func (x *excluder) tally(f *mitl.Formula) *source.Error {
	comparison, _ := f.Expr.(model.Operation)
	at := func(count model.Const) model.Expr {
		if _, isLimit := comparison.X.(model.Const); isLimit {
			return model.Apply(comparison.Op, comparison.X, count)
		}
		return model.Apply(comparison.Op, count, comparison.Y)
	}
	if comparison.X == nil {
		return nil
	}
	if none, known := at(0).(model.Const); !known || at(1) != model.Expr(none) {
		return nil
	}
	var last *clash
	counted := slices.DeleteFunc(slices.Clone(f.Tallied), func(one *mitl.Formula) bool { return one.Is(false) })
	for i, one := range counted {
		for _, other := range counted[i+1:] {
			last = x.clash(one, other)
			if last == nil {
				return nil
			}
		}
	}
	if last == nil {
		return nil
	}
	return source.Errorf(f.Pos, "%s and %s are separate moves, so no state has both, and this count is never above 1; "+
		"count the instances in a location, or have the transition set a variable and count that", last.event, last.other)
}
