package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// marks numbers what a loop must do at least once in each round.
type marks struct {
	count  int
	time   int     // a delay that is not empty
	moved  [][]int // for each automaton, what a move of it earns
	guards [][]int // and what a guard of it that holds earns; nil if nothing does
}

const noMark = -1

func (m *marks) add() int {
	m.count++
	return m.count - 1
}

func (s *System) numberMarks() {
	m := &s.marks
	m.time, m.moved = noMark, make([][]int, len(s.automata))
	conditions := s.Net.Liveness
	switch {
	case !s.Loops:
		return
	case s.Zeno:
		conditions = []model.Liveness{model.WeakTransition}
	case s.Gauge != nil:
		conditions = nil
	}
	if s.interleaved && !s.Zeno {
		m.time = m.add()
	}
	if slices.ContainsFunc(conditions, model.Liveness.OnGuards) {
		m.guards = make([][]int, len(s.automata))
	}
	for _, l := range conditions {
		// Automata that are renamed into each other share a mark, which can only add loops.
		numbers := map[int]int{}
		if !l.Strong() {
			numbers[0] = m.add()
		}
		for a := range s.automata {
			owner := pick(l.Strong(), s.symmetry.firstAutomaton[a], 0)
			if _, known := numbers[owner]; !known {
				numbers[owner] = m.add()
			}
			m.moved[a] = append(m.moved[a], numbers[owner])
			if l.OnGuards() {
				m.guards[a] = append(m.guards[a], numbers[owner])
			}
		}
	}
}

func (c *Cursor) earn(marks ...int) {
	for _, m := range marks {
		if c.Loops && m != noMark {
			c.trail = append(c.trail, Op{mark, dbm.Constraint{I: m}})
		}
	}
}

func (c *Cursor) markMoves() {
	for _, m := range c.moves {
		c.earn(c.marks.moved[m.automaton]...)
	}
}

// showGuards earns the marks of the guards that hold whatever the clocks, and of at most one other.
// One is enough, since the rounds of a loop can take turns.
func (c *Cursor) showGuards(then func()) {
	if c.marks.guards == nil {
		then()
		return
	}
	shown := make([]bool, len(c.automata))
	for _, o := range c.offers {
		if len(o.guard) == 0 && !shown[o.automaton] {
			shown[o.automaton] = true
			c.earn(c.marks.guards[o.automaton]...)
		}
	}
	if slices.Contains(shown, true) {
		c.trail = append(c.trail, Op{Kind: witness})
	}
	c.try(then)
	for _, o := range c.offers {
		c.try(func() {
			if !shown[o.automaton] && c.constrainAll(o.guard) {
				c.earn(c.marks.guards[o.automaton]...)
				c.trail = append(c.trail, Op{Kind: witness})
				then()
			}
		})
	}
}

// Marks returns how many marks a loop must collect.
func (s *System) Marks() int { return s.marks.count }

// Label tells what the edge does for a loop: the marks that it earns, the clocks that it bounds
// from above, and the clocks that it sets. Clocks that are renamed into each other count as one.
func (c *Cursor) Label(earns, bounds, sets func(int)) {
	for _, op := range c.trail {
		switch {
		case op.Kind == mark:
			earns(op.I)
		case op.Kind == Set:
			sets(c.symmetry.firstClock[op.I])
		case op.Kind == Check && !op.IsLower() && !c.Zeno:
			bounds(c.symmetry.firstClock[op.I])
		}
	}
}
