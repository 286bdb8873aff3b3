package zone

import "github.com/gotatest/go-tatest/internal/zone/store"

// waitingList orders the states that are yet to be expanded. They go breadth first, which is the
// order of their numbers, except for those on the stack.
type waitingList struct {
	oldest store.ID
	stack  []store.ID
	done   []bool

	strict bool // nothing jumps the queue, so that paths are as short as they can be
	deep   bool // everything does
	jumped bool // something has
}

// push adds the newest state. One that covers another overtakes the rest: what follows it will
// cover what follows that state and its like, which then need not be expanded.
func (l *waitingList) push(id store.ID, overtakes bool) {
	l.done = append(l.done, false)
	if l.deep || overtakes && !l.strict {
		l.stack, l.jumped = append(l.stack, id), true
	}
}

func (l *waitingList) pop() (id store.ID, ok bool) {
	for {
		switch last := len(l.stack) - 1; {
		case last >= 0:
			id, l.stack = l.stack[last], l.stack[:last]
		case int(l.oldest) < len(l.done):
			id = l.oldest
			l.oldest++
		default:
			return store.None, false
		}
		if !l.done[id] {
			l.done[id] = true
			return id, true
		}
	}
}

func (l *waitingList) isDone(id store.ID) bool { return l.done[id] }

func (l *waitingList) bytes() int64 { return int64(cap(l.done) + 4*cap(l.stack)) }
