package replay

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// mustLoop checks that the run can go round its loop for ever while time diverges.
func (t *Trace) mustLoop(watched *mitl.Formula) error {
	loop := t.Run.Loop
	if loop.From < 1 || loop.From >= len(t.Frames) {
		return errors.New("the loop starts outside the run")
	}
	round := t.Frames[loop.From:]
	start, end := round[0].Before, t.Final
	if !start.SameDiscrete(end) {
		return errors.New("the loop does not return to the same locations and values")
	}
	if loop.Zeno {
		return nil
	}
	if round[0].Time.Cmp(t.Run.End) >= 0 {
		return errors.New("the loop takes no time")
	}
	grid, err := end.Net.Grid(watched.Comparisons(), nil)
	if err != nil {
		return err
	}
	live := end.Net.LiveClocks(start.Locations, watched.Comparisons())
	for _, slot := range end.Net.Slots {
		live[slot.Clock] = live[slot.Clock] && start.Values[slot.Flying] != 0
	}
	a := region{grid, live, start.Clocks}
	b := region{grid, live, end.Clocks}
	if !a.same(b) {
		return errors.New("the loop does not return to the same clock region")
	}
	set := clocksSet(round)
	for c, clock := range t.Net.Clocks {
		switch {
		case a.past(c):
		case !set[c]:
			return fmt.Errorf("the loop is Zeno: it never sets %s, which stays bounded", clock.Name)
		case loop.Exact && !start.Clocks[c].Equal(end.Clocks[c]):
			return fmt.Errorf("the loop does not return to the same value of %s", clock.Name)
		}
	}
	return t.mustBeLive(round)
}

// SameDiscrete reports whether s and other have the same future, as far as locations and
// variables go.
func (s State) SameDiscrete(other State) bool {
	for id, v := range s.Net.Variables {
		lasts := v.Role == model.Stored || v.Role == model.Signal && s.Net.Semantics == model.Interleaved
		if lasts && s.Values[id] != other.Values[id] {
			return false
		}
	}
	return slices.Equal(s.Locations, other.Locations)
}

func clocksSet(frames []Frame) []bool {
	set := make([]bool, len(frames[0].Before.Clocks))
	for _, f := range frames {
		s := f.Before.withSignals(f.Step, false)
		for _, m := range f.Moves {
			e, _ := s.effectOf(m) // it has been replayed
			for id := range e.clocks {
				set[id] = true
			}
			if s.Net.Semantics == model.Interleaved {
				for id, value := range e.values {
					s.Values[id] = value
				}
			}
		}
	}
	return set
}

func (t *Trace) mustBeLive(round []Frame) error {
	moved, enabled := map[int]bool{}, map[int]bool{}
	for _, f := range round {
		for _, m := range f.Moves {
			moved[m.Automaton] = moved[m.Automaton] || !f.Before.Transition(m).IsPassive()
		}
		s := f.Before
		if t.Net.Semantics == model.Simultaneous {
			s = s.withSignals(f.Step, false)
		}
		edges, _ := s.Enabled() // it has been replayed
		for _, e := range edges {
			enabled[e.Automaton] = enabled[e.Automaton] || !s.Transition(e.Move).IsPassive()
		}
	}
	for _, l := range t.Final.Net.Liveness {
		live := moved
		if l.OnGuards() {
			live = enabled
		}
		if l.Strong() && len(live) < len(t.Net.Automata) || !l.Strong() && len(live) == 0 {
			return fmt.Errorf("the loop breaks %s liveness", l)
		}
	}
	return nil
}

// region is clock values, as far as a grid can tell them apart.
type region struct {
	grid   model.Grid
	live   []bool // the other clocks are set before they are read again
	clocks []exact.Number
}

func (r region) ticks(c int) exact.Number { return r.clocks[c].Quo(r.grid.Tick) }

// past reports whether a clock's exact value no longer matters.
func (r region) past(c int) bool {
	return !r.live[c] || r.ticks(c).Cmp(exact.Int(r.grid.MaxBounds[c])) > 0
}

func (r region) fraction(c int) exact.Number { return r.ticks(c).Sub(r.ticks(c).Floor()) }

func (r region) difference(d model.Difference) exact.Number {
	return r.ticks(int(d.Clock)).Sub(r.ticks(int(d.Minus)))
}

func (r region) same(other region) bool {
	for c := range r.clocks {
		if r.live[c] && !alike(r.ticks(c), other.ticks(c), model.Range{Max: r.grid.MaxBounds[c]}) {
			return false
		}
		for d := range c {
			if !r.past(c) && !r.past(d) && r.fraction(c).Cmp(r.fraction(d)) != other.fraction(c).Cmp(other.fraction(d)) {
				return false
			}
		}
	}
	for _, d := range r.grid.Differences {
		if r.live[d.Clock] && r.live[d.Minus] && !alike(r.difference(d), other.difference(d), d.Bounds) {
			return false
		}
	}
	return true
}

// alike reports whether a and b compare the same with every whole number in bounds.
func alike(a, b exact.Number, bounds model.Range) bool {
	return exact.Min(a, b).Cmp(exact.Int(bounds.Max)) > 0 || exact.Max(a, b).Cmp(exact.Int(bounds.Min)) < 0 ||
		a.Floor().Equal(b.Floor()) && a.IsInt() == b.IsInt()
}
