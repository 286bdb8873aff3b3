package zone

import "github.com/gotatest/go-tatest/internal/engine/zone/store"

// waitingList orders the states that are yet to be expanded. Breadth first, which is the order of
// their numbers, wastes work on zones that a larger one covers later. So large zones jump the queue.
type waitingList struct {
	loose  []store.ID // zones that relate no two clocks, which few can cover
	stack  []store.ID // zones that have covered another: what follows them covers more
	oldest store.ID
	done   []bool
	turn   int
	diver  store.ID // the newest state that a dive has come to
	diving bool

	strict bool // nothing jumps the queue, so that paths are as short as they can be
	deep   bool // everything goes on the stack
	jumped bool // something has jumped the queue
}

// In so many turns the queue gets one and a dive gets one, so that what lies near the start and
// what lies at the end of most long paths are both found soon.
const round = 32

// push adds the newest state.
func (l *waitingList) push(id store.ID, covers, loose bool) {
	if l.done = append(l.done, false); l.diving {
		l.diver = id
	}
	switch {
	case l.strict:
	case loose && !l.deep:
		l.loose = append(l.loose, id)
	case covers || l.deep:
		l.stack = append(l.stack, id)
	}
}

func (l *waitingList) pop() (id store.ID, ok bool) {
	for int(l.oldest) < len(l.done) && l.done[l.oldest] {
		l.oldest++
	}
	if int(l.oldest) == len(l.done) {
		return store.None, false
	}
	l.turn++
	switch l.diving = !l.strict && !l.deep && l.turn%round == round/2; {
	case l.diving && !l.done[l.diver]:
		id = l.diver
	case l.deep || l.turn%round != 0:
		id = l.favourite()
	default:
		id = l.oldest
	}
	l.done[id], l.jumped = true, l.jumped || id != l.oldest
	return id, true
}

func (l *waitingList) favourite() (id store.ID) {
	for {
		switch last := len(l.stack) - 1; {
		case len(l.loose) > 0 && !l.deep:
			id, l.loose = l.loose[0], l.loose[1:]
		case last >= 0:
			id, l.stack = l.stack[last], l.stack[:last]
		default:
			return l.oldest
		}
		if !l.done[id] {
			return id
		}
	}
}

func (l *waitingList) isDone(id store.ID) bool { return l.done[id] }

func (l *waitingList) bytes() int64 { return int64(cap(l.done) + 4*cap(l.stack) + 4*cap(l.loose)) }
