package recording

import (
	"slices"
	"sort"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// history is a recording as a run of a made-up network, with one state for each change.
//
// An Instant has two variables. The first is true as it happens, and the next only if that is for
// the history's key.
type history struct {
	*Recording
	net     *model.Network
	slots   []int   // for each track, its variable or its automaton
	initial []int64 // for each track
	changes []Event
	end     time.Duration
	key     int64 // as in an Event, or 0
}

func newHistory(r *Recording) *history {
	h := &history{Recording: r, initial: make([]int64, len(r.Tracks)), end: r.End}
	h.net = &model.Network{Name: Title, Semantics: model.Interleaved, Durations: true, Names: model.Scope{}}
	for _, t := range r.Tracks {
		h.declare(t)
	}
	values, opening := slices.Clone(h.initial), r.opening()
	h.changes = make([]Event, 0, len(r.Events)-opening)
	for i, e := range r.Events {
		if i < opening {
			h.initial[e.Track] = e.Value
		} else if e.Value != values[e.Track] || r.Tracks[e.Track].Kind == Instant {
			h.changes = append(h.changes, e)
		}
		values[e.Track] = e.Value
		if r.Tracks[e.Track].Kind == Integer {
			v := &h.net.Variables[h.slots[e.Track]]
			v.Min = min(v.Min, e.Value)
			v.Max = max(v.Max, e.Value)
		}
	}
	return h
}

func (h *history) declare(t Track) {
	if t.Kind == Instant {
		h.slots = append(h.slots, len(h.net.Variables))
		v := model.Variable{Decl: model.Decl{Name: t.Name, Owner: model.Global}, Role: model.Event, Bool: true, Max: 1}
		h.net.Variables = append(h.net.Variables, v, v)
		return
	}
	if t.Kind != Automaton {
		h.slots = append(h.slots, len(h.net.Variables))
		h.net.Variables = append(h.net.Variables, model.Variable{Decl: model.Decl{Name: t.Name, Owner: model.Global}, Bool: t.Kind == Boolean, Max: 1})
		return
	}
	a := model.Automaton{Name: t.Name}
	for _, name := range t.Locations {
		a.Locations = append(a.Locations, model.Location{Name: name})
	}
	h.slots = append(h.slots, len(h.net.Automata))
	h.net.Automata = append(h.net.Automata, a)
}

// part returns h with only some of its changes. The state before them stands for all the time before.
func (h *history) part(from, to int) *history {
	part := *h
	part.initial = slices.Clone(h.initial)
	part.changes = h.changes[from:to]
	for _, e := range h.changes[:from] {
		part.initial[e.Track] = e.Value
	}
	if to < len(h.changes) {
		part.end = h.changes[to].Time
	}
	return &part
}

// before counts the changes before a time in nanoseconds.
func (h *history) before(t exact.Number) int {
	return sort.Search(len(h.changes), func(i int) bool { return nanoseconds(h.changes[i].Time).Cmp(t) >= 0 })
}

func nanoseconds(d time.Duration) exact.Number { return exact.Int(int64(d)) }

// start returns a machine in the initial state.
func (h *history) start() *model.Machine {
	m := &model.Machine{Net: h.net, Locations: make([]int, len(h.net.Automata)), Values: make([]int64, len(h.net.Variables))}
	for track, value := range h.initial {
		h.apply(m, Event{Track: track, Value: value})
	}
	return m
}

// started returns a copy of the network whose initial state is the recording's.
func (h *history) started() *model.Network {
	net, start := *h.net, h.start()
	net.Variables = slices.Clone(net.Variables)
	net.Automata = slices.Clone(net.Automata)
	for id, value := range start.Values {
		net.Variables[id].Initial = value
	}
	for a, location := range start.Locations {
		net.Automata[a].Initial = location
	}
	return &net
}

func (h *history) apply(m *model.Machine, e Event) {
	switch slot := h.slots[e.Track]; h.Tracks[e.Track].Kind {
	case Automaton:
		m.Locations[slot] = int(e.Value)
	case Boolean, Integer:
		m.Values[slot] = e.Value
	}
}

// variableOf returns the variable of an Instant's event that says most about it.
func (h *history) variableOf(e Event) int {
	if h.key != 0 && e.Value == h.key {
		return h.slots[e.Track] + 1
	}
	return h.slots[e.Track]
}

// pulse gives a value to the variables that an event makes true for its own state alone, if any.
func (h *history) pulse(values []int64, e Event, value int64) {
	if h.Tracks[e.Track].Kind == Instant {
		values[h.slots[e.Track]] = value
		values[h.variableOf(e)] = value
	}
}

// signal returns h in whole nanoseconds, which need no allocation. Its last instant has a state to
// spare, since more could have happened then.
func (h *history) signal() *signal.Signal {
	s := &signal.Signal{Crowds: make([]signal.Crowd, 0, len(h.changes)+1)}
	join := func(at time.Duration) int {
		if last := len(s.Crowds) - 1; last < 0 || !s.Crowds[last].Time.Equal(nanoseconds(at)) {
			s.Crowds = append(s.Crowds, signal.Crowd{Time: nanoseconds(at), States: 1})
		}
		s.Crowds[len(s.Crowds)-1].States++
		return s.Crowds[len(s.Crowds)-1].States - 1
	}
	ranks := make([]int, len(h.changes))
	for i, e := range h.changes {
		ranks[i] = join(e.Time)
	}
	s.End = signal.Cut{Time: nanoseconds(h.end), Index: join(h.end)}
	s.Leaf = func(leaf *mitl.Formula) signal.Set { return h.where(leaf.Expr, ranks, s.End) }
	return s
}

// where returns the positions at which a condition holds. One that faults does not hold: firstFault
// has made sure that no connective looks at it then.
func (h *history) where(condition model.Expr, ranks []int, end signal.Cut) signal.Set {
	m := h.start()
	holds := func() bool {
		value, err := m.Eval(condition)
		return err == nil && value != 0
	}
	read, count := h.readBy(condition), 0
	for _, e := range h.changes {
		count += int(model.Bool(read[e.Track]))
	}
	set := make(signal.Set, 0, count/2+2)
	held := holds()
	since := signal.Cut{}
	observe := func(cut signal.Cut) {
		if holds() == held {
			return
		}
		if held {
			set = set.Add(signal.Span{From: since, To: cut})
		}
		held = !held
		since = cut
	}
	for i, e := range h.changes {
		if !read[e.Track] {
			continue
		}
		cut := signal.Cut{Time: nanoseconds(e.Time), Index: ranks[i]}
		h.apply(m, e)
		h.pulse(m.Values, e, 1)
		observe(cut)
		if h.Tracks[e.Track].Kind == Instant {
			h.pulse(m.Values, e, 0)
			cut.Index++
			if e.Time < h.end && (i+1 == len(h.changes) || h.changes[i+1].Time > e.Time) {
				cut.Index = signal.After
			}
			observe(cut)
		}
	}
	if held {
		set = set.Add(signal.Span{From: since, To: end})
	}
	return set
}

// readBy says for each track whether an expression may read it.
func (h *history) readBy(e model.Expr) []bool {
	variables := make([]bool, len(h.net.Variables))
	automata := make([]bool, len(h.net.Automata))
	model.Mentions(e, func(id model.VarID) { variables[id] = true })
	model.Locations(e, func(at model.At) { automata[at.Automaton] = true })
	read := make([]bool, len(h.Tracks))
	for track, slot := range h.slots {
		switch h.Tracks[track].Kind {
		case Automaton:
			read[track] = automata[slot]
		case Instant:
			read[track] = variables[slot] || variables[slot+1]
		default:
			read[track] = variables[slot]
		}
	}
	return read
}

// firstFault returns the fault that evaluating f meets, if any, and how many changes lead to it.
func (h *history) firstFault(f *mitl.Formula) (changes int, fault error) {
	risky := h.net.Risky(f.Expressions())
	if len(risky) == 0 {
		return 0, nil
	}
	m := h.start()
	evaluate := func() {
		for _, e := range risky {
			if fault == nil {
				_, fault = m.Eval(e)
			}
		}
	}
	for evaluate(); fault == nil && changes < len(h.changes); changes++ {
		e := h.changes[changes]
		h.apply(m, e)
		h.pulse(m.Values, e, 1)
		evaluate()
		h.pulse(m.Values, e, 0)
		evaluate()
	}
	return changes, fault
}
