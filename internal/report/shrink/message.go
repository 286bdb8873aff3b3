package shrink

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// A move that sends cannot go alone: its messages would never arrive, and later ones would lie in
// other slots. So it goes with all that it causes, and the arrivals that remain are renumbered.

// dropExchanges removes a step, the arrivals of what it sends, the arrivals of what those send, and so on.
func (t *shrinker) dropExchanges() {
	if len(t.net.Links) == 0 {
		return
	}
	t.tryEach(func(i int) {
		if messages := t.best.Messages(); t.best.Frames[i].Arrival() == nil {
			t.try(t.withoutExchange(messages, i))
		}
	})
}

func (t *shrinker) withoutExchange(messages []*replay.Message, first int) *model.Run {
	dropped := map[int]bool{first: true}
	for _, m := range messages {
		for _, step := range m.Arrivals {
			dropped[step] = dropped[m.Sent]
		}
	}
	run := withoutMoves(t.best.Run, func(step int, _ model.Move) bool { return dropped[step] })
	for i, m := range messages {
		for _, step := range m.Arrivals {
			ahead := slices.DeleteFunc(slices.Clone(messages[:i]), func(older *replay.Message) bool {
				return older.Link != m.Link || dropped[older.Sent] || 0 < older.Gone && older.Gone < step
			})
			if !dropped[step] {
				run.Steps[step].Moves = []model.Move{t.inSlot(run.Steps[step].Moves[0], len(ahead))}
			}
		}
	}
	return run
}

// inSlot returns the move that does the same as an arrival, with the message in another slot.
func (t *shrinker) inSlot(m model.Move, slot int) model.Move {
	own := t.net.Transition(m)
	wanted := *own.Arrival
	wanted.Slot = slot
	i := slices.IndexFunc(t.net.Automata[m.Automaton].Transitions, func(other model.Transition) bool {
		return other.Arrival != nil && *other.Arrival == wanted && other.From == own.From && other.Text == own.Text
	})
	if i >= 0 && slot != own.Arrival.Slot {
		m.Transition = i
	}
	return m
}
