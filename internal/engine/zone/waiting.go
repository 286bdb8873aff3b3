package zone

import "github.com/gotatest/go-tatest/internal/engine/zone/passed"

// waitingList orders the states that are yet to be expanded. Breadth first, which is the order of
// their numbers, wastes work on zones that a larger one subsumes later. So large zones jump the queue.
type waitingList struct {
	loose  []passed.ID // zones that relate no two clocks, which few can subsume
	stack  []passed.ID // zones that have subsumed another: what follows them subsumes more
	oldest passed.ID
	done   []bool
	turn   int
	diver  passed.ID // the newest state that a dive has come to
	diving bool

	strict bool // nothing jumps the queue, so that paths are as short as they can be
	deep   bool // everything goes on the stack
	jumped bool // something has jumped the queue
}

// In so many turns the queue gets one and a dive gets one, so that what lies near the start and
// what lies at the end of most long paths are both found soon.
const round = 32

// push adds the newest state.
func (l *waitingList) push(id passed.ID, subsumes, loose bool) {
	l.done = append(l.done, false)
	if l.diving {
		l.diver = id
	}
	switch {
	case l.strict:
	case loose && !l.deep:
		l.loose = append(l.loose, id)
	case subsumes || l.deep:
		l.stack = append(l.stack, id)
	}
}

func (l *waitingList) pop() (id passed.ID, ok bool) {
	for int(l.oldest) < len(l.done) && l.done[l.oldest] {
		l.oldest++
	}
	if int(l.oldest) == len(l.done) {
		return passed.None, false
	}
	l.turn++
	l.diving = !l.strict && !l.deep && l.turn%round == round/2
	switch {
	case l.diving && !l.done[l.diver]:
		id = l.diver
	case l.deep || l.turn%round != 0:
		id = l.favourite()
	default:
		id = l.oldest
	}
	l.done[id] = true
	l.jumped = l.jumped || id != l.oldest
	return id, true
}

func (l *waitingList) favourite() (id passed.ID) {
	for {
		switch last := len(l.stack) - 1; {
		case len(l.loose) > 0 && !l.deep:
			id = l.loose[0]
			l.loose = l.loose[1:]
		case last >= 0:
			id = l.stack[last]
			l.stack = l.stack[:last]
		default:
			return l.oldest
		}
		if !l.done[id] {
			return id
		}
	}
}

func (l *waitingList) isDone(id passed.ID) bool { return l.done[id] }

func (l *waitingList) bytes() int64 { return int64(cap(l.done) + 4*cap(l.stack) + 4*cap(l.loose)) }
