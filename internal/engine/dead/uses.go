package dead

import "github.com/gotatest/go-tatest/internal/core/model"

// analysis has the uses of each variable of a network.
type analysis struct {
	net   *model.Network
	exits model.Exits
	uses  []use
}

// use says where a variable is read and written.
type use struct {
	mentioned bool
	owner     int  // the first automaton that mentions it
	shared    bool // another does too
	observed  bool

	locations        []int // whose invariants, guards or channel indices read it
	inInvariant      bool
	testers          []model.Move // whose guards or channel indices read it
	statementReaders []model.Move // whose statements may read it before they write it
	writers          []model.Move
	sureWriters      map[model.Move]bool
}

func analyse(net *model.Network, observed []model.Expr) *analysis {
	a := &analysis{net: net, exits: net.Exits(), uses: make([]use, len(net.Variables))}
	for _, e := range observed {
		model.Mentions(e, func(id model.VarID) { a.uses[id].observed = true })
	}
	for id, automaton := range net.Automata {
		for l, location := range automaton.Locations {
			a.noteTests(id, l, model.Automaton{Locations: []model.Location{location}}, func(u *use) { u.inInvariant = true })
		}
		for i, t := range automaton.Transitions {
			m := model.Move{Automaton: id, Transition: i}
			a.noteStatements(m, t.Do)
			t.Do = nil
			a.noteTests(id, t.From, model.Automaton{Transitions: []model.Transition{t}}, func(u *use) { u.testers = appendOnce(u.testers, m) })
		}
	}
	return a
}

// useBy returns the use of a variable that an automaton mentions.
func (a *analysis) useBy(automaton int, id model.VarID) *use {
	u := &a.uses[id]
	if !u.mentioned {
		u.mentioned = true
		u.owner = automaton
		u.sureWriters = map[model.Move]bool{}
	}
	u.shared = u.shared || u.owner != automaton
	return u
}

// noteTests counts all that a part of an automaton mentions as read in one of its locations.
func (a *analysis) noteTests(automaton, location int, part model.Automaton, note func(*use)) {
	alone := model.Network{Automata: []model.Automaton{part}}
	for e := range alone.Expressions {
		model.Mentions(e, func(id model.VarID) {
			u := a.useBy(automaton, id)
			u.locations = appendOnce(u.locations, location)
			note(u)
		})
	}
}

func (a *analysis) noteStatements(m model.Move, do model.Expr) {
	model.Writes(do, func(id model.VarID) {
		u := a.useBy(m.Automaton, id)
		u.writers = appendOnce(u.writers, m)
	}, func(model.SetClock) {})
	r := reader{isWritten: map[model.VarID]bool{}, read: func(id model.VarID) {
		u := a.useBy(m.Automaton, id)
		u.statementReaders = appendOnce(u.statementReaders, m)
	}}
	r.run(model.Call{Body: do})
	for _, id := range r.written {
		a.uses[id].sureWriters[m] = true
	}
}

// appendOnce appends an item unless it is the last one already.
func appendOnce[T comparable](list []T, item T) []T {
	if len(list) > 0 && list[len(list)-1] == item {
		return list
	}
	return append(list, item)
}

// reader goes through statements in their order, to find the reads that no write is sure to come before.
type reader struct {
	read      func(model.VarID)
	written   []model.VarID // surely, so far
	isWritten map[model.VarID]bool
}

func (r *reader) run(e model.Expr) {
	switch e := e.(type) {
	case model.Var, model.Element:
		r.perhaps(model.Operands(e)...)
		first, span := model.Targets(e)
		for id := first; id < first+model.VarID(span); id++ {
			if !r.isWritten[id] {
				r.read(id)
			}
		}
	case model.Assign:
		r.perhaps(model.Operands(e.Target)...)
		r.run(e.Value)
		if id, ok := e.Target.(model.Var); ok && !r.isWritten[model.VarID(id)] {
			r.isWritten[model.VarID(id)] = true
			r.written = append(r.written, model.VarID(id))
		}
	case model.Seq:
		for _, part := range e {
			r.run(part)
		}
	case model.Call:
		if model.MayReturn(e.Body) {
			r.perhaps(e.Body)
		} else {
			r.run(e.Body)
		}
	default:
		r.perhaps(model.Operands(e)...)
	}
}

// perhaps is run for expressions that need not be evaluated, so that what they write does not count afterwards.
func (r *reader) perhaps(all ...model.Expr) {
	for _, e := range all {
		before := len(r.written)
		r.run(e)
		for _, id := range r.written[before:] {
			delete(r.isWritten, id)
		}
		r.written = r.written[:before]
	}
}
