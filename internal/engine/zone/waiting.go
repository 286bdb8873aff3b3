package zone

import "github.com/gotatest/go-tatest/internal/engine/zone/passed"

// To expand a zone that a larger one subsumes later is a waste, and so is all that follows from it.
// In most networks it pays to let zones that are likely to stay jump the queue. But not in all: in a
// job shop all paths to a discrete state are equally long, so to take the shortest first wastes nothing.
//
// So the list counts how many zones each line has wasted. If that is too many, it turns thrifty.
// The queue then goes by the length of the paths, and a line has its turn only while it does no worse.

// line is a way for a state to have its turn.
type line uint8

const (
	noLine    line = iota // it is still waiting
	queueLine             // the oldest first, or the shortest path
	looseLine             // zones that relate no two clocks, which few can subsume
	stackLine             // zones that have subsumed another: what follows them subsumes more
	diveLine              // the newest state of one long path
	lines
)

// waitingList orders the states that are yet to be expanded.
type waitingList struct {
	queue        [][]waiter // every state; once the list is thrifty, by the length of its path
	front        int        // the first length that may have states left
	loose, stack []waiter
	last         taken  // the state whose successors are being pushed
	done         []line // for each state, the line from which it was taken
	turn         int

	diver waiter // the newest state that the dive has come to

	served, wasted [lines]int

	thrifty bool
	strict  bool // nothing jumps the queue, so that paths are as short as they can be
	deep    bool // everything goes on the stack
	jumped  bool // something has jumped the queue
}

type waiter struct {
	id    passed.ID
	depth int32
}

// taken is what the successors of a state inherit from its turn.
type taken struct {
	depth  int32 // the length of a path through it
	diving bool
}

// In so many turns the queue gets one and a dive gets one, so that what lies near the start and
// what lies at the end of most long paths are both found soon.
const round = 32

// push adds the newest state, which follows last.
func (l *waitingList) push(id passed.ID, subsumes, loose bool) {
	l.done = append(l.done, noLine)
	w := waiter{id, l.last.depth}
	l.enqueue(w)
	if l.last.diving {
		l.diver = w
	}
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

func (l *waitingList) enqueue(w waiter) {
	level := 0
	if l.thrifty {
		level = int(w.depth)
	}
	for len(l.queue) <= level {
		l.queue = append(l.queue, nil)
	}
	l.queue[level] = append(l.queue[level], w)
	l.front = min(l.front, level)
}

// turnThrifty does so if the loose zones, which ought to stay, have wasted a turn in each round.
// The stack wastes more than that even where it pays.
func (l *waitingList) turnThrifty() {
	if l.thrifty || l.wasted[looseLine]-grace <= l.turn/round {
		return
	}
	l.thrifty = true
	waiting := l.queue[0]
	l.queue[0] = nil
	for _, w := range waiting {
		l.enqueue(w)
	}
}

// retire notes that a state has been subsumed. If it is still waiting, it will not have a turn.
func (l *waitingList) retire(id passed.ID) {
	if l.isDone(id) {
		l.wasted[l.done[id]]++
		l.turnThrifty()
	} else {
		l.done[id] = queueLine
	}
}

// A line may waste so many zones, and one in so many more than the queue does, before it loses its turn.
const grace, margin = 16, 16

func (l *waitingList) pays(which line) bool {
	allowed := float64(l.wasted[queueLine])/float64(l.served[queueLine]+1) + 1.0/margin
	return !l.thrifty || float64(l.wasted[which]-grace) <= allowed*float64(l.served[which])
}

func (l *waitingList) pop() (id passed.ID, ok bool) {
	first, ok := l.first()
	if !ok {
		return passed.None, false
	}
	l.turn++
	next, from := first, queueLine
	diving := !l.strict && !l.deep && l.turn%round == round/2 && l.pays(diveLine)
	switch {
	case diving && !l.isDone(l.diver.id):
		next, from = l.diver, diveLine
	case l.deep || l.turn%round != 0:
		next, from = l.favourite(first)
	}
	l.done[next.id] = from
	l.served[from]++
	l.last = taken{next.depth + 1, diving}
	l.jumped = l.jumped || next != first
	return next.id, true
}

// first returns the head of the queue.
func (l *waitingList) first() (waiter, bool) {
	for ; l.front < len(l.queue); l.front++ {
		level := &l.queue[l.front]
		for ; len(*level) > 0; *level = (*level)[1:] {
			if w := (*level)[0]; !l.isDone(w.id) {
				return w, true
			}
		}
		*level = nil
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
	return int64(9*cap(l.done) + 24*cap(l.queue) + 8*cap(l.stack) + 8*cap(l.loose))
}
