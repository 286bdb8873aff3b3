package explain

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// window is the positions that a temporal operator looks at.
type window struct {
	signal.Span
	spills bool // it also has what comes right after To
}

// windowOf returns what f looks at from the position right after a cut. An unbounded future ends at the horizon.
func windowOf(f *mitl.Formula, at, horizon signal.Cut) window {
	i := f.Interval
	inDelay := at.Index == signal.After
	// Seen from inside a delay, both ends of the window lie inside a delay too.
	edge := func(afterInstant bool) int {
		if afterInstant || inDelay {
			return signal.After
		}
		return 0
	}
	if f.Op.IsPast() {
		w := window{signal.Span{To: signal.Cut{Time: at.Time.Sub(i.Low), Index: edge(!i.LowOpen)}}, inDelay}
		if i.HasZero() {
			w.To = at
			w.spills = true
		}
		if i.Bounded {
			w.From = later(w.From, signal.Cut{Time: at.Time.Sub(i.High), Index: edge(i.HighOpen)})
		}
		return w
	}
	w := window{Span: signal.Span{From: signal.Cut{Time: at.Time.Add(i.Low), Index: edge(i.LowOpen)}, To: horizon}}
	if i.HasZero() {
		w.From = at
	}
	if i.Bounded {
		w.To = signal.Cut{Time: at.Time.Add(i.High), Index: edge(!i.HighOpen)}
		w.spills = inDelay
	}
	return w
}

func (w window) has(c signal.Cut) bool {
	order := c.Compare(w.To)
	return c.Compare(w.From) >= 0 && (order < 0 || order == 0 && w.spills)
}

// first returns the first position of a set that is in the window.
func (w window) first(set signal.Set) (signal.Cut, bool) {
	i, touches := slices.BinarySearchFunc(set, w.From, func(s signal.Span, c signal.Cut) int { return s.To.Compare(c) })
	if touches {
		i++
	}
	if i == len(set) {
		return signal.Cut{}, false
	}
	at := later(set[i].From, w.From)
	return at, w.has(at)
}

// last returns the last span of a set that meets the window, cut off at the window's start.
func (w window) last(set signal.Set) (signal.Span, bool) {
	i, touches := slices.BinarySearchFunc(set, w.To, func(s signal.Span, c signal.Cut) int { return s.From.Compare(c) })
	if touches && w.spills {
		i++
	}
	if i == 0 {
		return signal.Span{}, false
	}
	span := signal.Span{From: later(set[i-1].From, w.From), To: set[i-1].To}
	return span, span.From.Compare(span.To) < 0 && w.has(span.From)
}

func later(a, b signal.Cut) signal.Cut {
	if a.Compare(b) > 0 {
		return a
	}
	return b
}

// inFirstRound moves a cut back by whole rounds of the loop, until the signal has it.
func (n *narrator) inFirstRound(at signal.Cut) signal.Cut {
	if s := n.signal; s.Period.Sign() > 0 && at.Compare(s.End) >= 0 {
		at.Time = at.Time.Add(s.End.Time.Sub(at.Time).Quo(s.Period).Floor().Mul(s.Period))
		if at.Compare(s.End) == 0 {
			at.Time = at.Time.Sub(s.Period)
		}
	}
	return at
}

// statesAt counts the states of an instant.
func (n *narrator) statesAt(at signal.Cut) int {
	instant := n.inFirstRound(signal.Cut{Time: at.Time})
	i, found := slices.BinarySearchFunc(n.signal.Crowds, instant, func(c signal.Crowd, at signal.Cut) int { return c.Time.Cmp(at.Time) })
	if !found {
		return 1
	}
	return n.signal.Crowds[i].States
}

// justBefore moves a cut back over one state, if the position before it is one.
func (n *narrator) justBefore(at signal.Cut) signal.Cut {
	return signal.Cut{Time: at.Time, Index: max(min(at.Index, n.statesAt(at))-1, 0)}
}

// justAfter moves a cut over one state, if the position after it is one.
func (n *narrator) justAfter(at signal.Cut) signal.Cut {
	if at.Index >= n.statesAt(at)-1 {
		return signal.Cut{Time: at.Time, Index: signal.After}
	}
	return signal.Cut{Time: at.Time, Index: at.Index + 1}
}
