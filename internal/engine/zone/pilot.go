package zone

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
)

// pilot steers a depth-first search so that it tends to close an accepted loop soon, however large
// the graph. Like a fair scheduler it takes the arc whose acceptance set has waited longest, and then one that
// sets a clock which has long been left alone. Otherwise it keeps to one habit, so that zones repeat.
type pilot struct {
	turn     int
	lastDone []int // for each duty, the last turn that did it
	habit    int   // 1 to take a state's first arc, or -1 for its last
}

func newPilot(g *arcGraph) *pilot { return &pilot{lastDone: make([]int, g.sets+g.clocks), habit: 1} }

// steer puts the best successor of a state on top of the stack.
func (p *pilot) steer(w *walk, id passed.ID) {
	g := w.arcs
	p.turn++
	rank := func(a arc) []int {
		does := g.labels[a.label]
		return []int{p.oldest(does, 0, g.sets), min(p.oldest(does, g.sets, len(p.lastDone)), p.turn-g.clocks), p.habit * int(a.edge)}
	}
	arcs := slices.DeleteFunc(slices.Collect(g.from(id)), func(a arc) bool { return w.waiting.isDone(a.to) })
	if len(arcs) == 0 {
		return
	}
	best := slices.MinFunc(arcs, func(a, b arc) int { return slices.Compare(rank(a), rank(b)) })
	w.waiting.stack = append(w.waiting.stack, waiter{id: best.to})
	for duty := range p.lastDone {
		if g.labels[best.label].has(duty) {
			p.lastDone[duty] = p.turn
		}
	}
}

// oldest returns the last turn of the most overdue duty that an arc does, among some duties.
func (p *pilot) oldest(does label, first, end int) int {
	oldest := p.turn
	for duty := first; duty < end; duty++ {
		if does.has(duty) {
			oldest = min(oldest, p.lastDone[duty])
		}
	}
	return oldest
}
