package zone

import "github.com/gotatest/go-tatest/internal/engine/zone/passed"

// To expand a zone that a larger one subsumes later is a waste, and so is all that follows from it.
// A queue, which takes the shortest paths first, wastes nothing if all paths to a discrete
// state are equally long, as in a job shop. Elsewhere it does, and it pays to let zones that are
// likely to stay jump the queue. Which those are depends on the network. So each line keeps count of
// how many of its zones were wasted, and has its turn only while it does no worse than the queue.

// line is a way for a state to have its turn.
type line uint8

const (
	noLine    line = iota // it is still waiting
	queueLine             // the shortest path first
	looseLine             // zones that relate no two clocks, which few can subsume
	stackLine             // zones that have subsumed another: what follows them subsumes more
	lines
)

// waitingList orders the states that are yet to be expanded.
type waitingList struct {
	queue        [][]passed.ID // every state, by the length of its path
	front        int           // the first length that may have states left
	loose, stack []waiter
	depth        int    // the length of a path through the state that was taken last
	done         []line // for each state, the line from which it was taken
	turn         int

	served, wasted [lines]int

	strict bool // nothing jumps the queue, so that paths are as short as they can be
	deep   bool // everything goes on the stack
	jumped bool // something has jumped the queue
}

type waiter struct {
	id    passed.ID
	depth int32
}

// The queue gets one in so many turns whatever happens, so that what lies near the start is found soon.
const round = 32

// push adds the newest state, which follows the one that was taken last.
func (l *waitingList) push(id passed.ID, subsumes, loose bool) {
	l.done = append(l.done, noLine)
	if l.deep {
		l.depth = l.front
	}
	for len(l.queue) <= l.depth {
		l.queue = append(l.queue, nil)
	}
	l.queue[l.depth] = append(l.queue[l.depth], id)
	l.front = min(l.front, l.depth)
	w := waiter{id, int32(l.depth)}
	switch {
	case l.strict:
	case l.deep:
		l.stack = append(l.stack, w)
	case loose && l.pays(looseLine):
		l.loose = append(l.loose, w)
	case subsumes && l.pays(stackLine):
		l.stack = append(l.stack, w)
	}
}

// retire notes that a state has been subsumed. If it is still waiting, it will not have a turn.
func (l *waitingList) retire(id passed.ID) {
	if l.isDone(id) {
		l.wasted[l.done[id]]++
	} else {
		l.done[id] = queueLine
	}
}

// A line may waste so many zones, and one in so many more than the queue does, before it loses its turn.
const grace, margin = 32, 16

func (l *waitingList) pays(which line) bool {
	allowed := float64(l.wasted[queueLine])/float64(l.served[queueLine]+1) + 1.0/margin
	return float64(l.wasted[which]-grace) <= allowed*float64(l.served[which])
}

func (l *waitingList) pop() (id passed.ID, ok bool) {
	first, ok := l.first()
	if !ok {
		return passed.None, false
	}
	l.turn++
	next, from := first, queueLine
	if l.deep || l.turn%round != 0 {
		next, from = l.favourite(first)
	}
	l.done[next.id] = from
	l.served[from]++
	l.depth = int(next.depth) + 1
	l.jumped = l.jumped || next != first
	return next.id, true
}

// first returns the head of the queue.
func (l *waitingList) first() (waiter, bool) {
	for ; l.front < len(l.queue); l.front++ {
		ids := &l.queue[l.front]
		for ; len(*ids) > 0; *ids = (*ids)[1:] {
			if id := (*ids)[0]; !l.isDone(id) {
				return waiter{id, int32(l.front)}, true
			}
		}
		*ids = nil
	}
	return waiter{}, false
}

func (l *waitingList) favourite(first waiter) (w waiter, from line) {
	for {
		switch last := len(l.stack) - 1; {
		case len(l.loose) > 0 && !l.deep && l.pays(looseLine):
			w, from = l.loose[0], looseLine
			l.loose = l.loose[1:]
		case last >= 0 && (l.deep || l.pays(stackLine)):
			w, from = l.stack[last], stackLine
			l.stack = l.stack[:last]
		default:
			return first, queueLine
		}
		if !l.isDone(w.id) {
			return w, from
		}
	}
}

func (l *waitingList) isDone(id passed.ID) bool { return l.done[id] != noLine }

func (l *waitingList) bytes() int64 {
	return int64(5*cap(l.done) + 24*cap(l.queue) + 8*cap(l.stack) + 8*cap(l.loose))
}
