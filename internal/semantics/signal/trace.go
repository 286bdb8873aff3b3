package signal

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Piece is a stretch of a trace in one discrete state.
type Piece struct {
	Span
	State replay.State // at From.Time
}

// FromTrace returns what formulas see of a trace. A loop is read as if it repeated its delays
// exactly, and a Zeno loop as no loop.
func FromTrace(t *replay.Trace) *Signal {
	s, pieces := cutUp(t)
	s.Leaf = func(leaf *mitl.Formula) (set Set) {
		for _, p := range pieces {
			set = set.Add(p.where(leaf))
		}
		return set
	}
	return s
}

// Pieces lists the stretches of a trace in order, up to the End of its signal.
func Pieces(t *replay.Trace) []Piece {
	_, pieces := cutUp(t)
	return pieces
}

func cutUp(t *replay.Trace) (*Signal, []Piece) {
	s := &Signal{End: Cut{t.Run.End, After}}
	frames := slices.Clip(t.Frames)
	if loop := t.Run.Loop; loop != nil && !loop.Zeno {
		start := frames[loop.From].Time
		s.Period = t.Run.End.Sub(start)
		for _, f := range t.Frames[loop.From:] {
			if f.Time.Equal(start) {
				f.Time = t.Run.End
				frames = append(frames, f)
			}
		}
	}
	var pieces []Piece
	if t.Net.Semantics == model.Interleaved {
		pieces = s.interleave(frames)
	} else {
		for _, f := range frames {
			pieces = append(pieces, Piece{Span{From: Cut{f.Time, 0}}, f.Seen}, Piece{Span{From: Cut{f.Time, After}}, f.Entered})
		}
		if frames[len(frames)-1].Time.Cmp(t.Run.End) < 0 {
			s.End.Index = 0
		}
	}
	for i := range pieces {
		pieces[i].To = s.End
		if i+1 < len(pieces) {
			pieces[i].To = pieces[i+1].From
		}
	}
	return s, pieces
}

// interleave starts a piece at each move, and counts the states of each instant.
func (s *Signal) interleave(frames []replay.Frame) []Piece {
	join := func(t exact.Number) Cut {
		if last := len(s.Crowds) - 1; last < 0 || !s.Crowds[last].Time.Equal(t) {
			s.Crowds = append(s.Crowds, Crowd{t, 1})
		}
		crowd := &s.Crowds[len(s.Crowds)-1]
		crowd.States++
		return Cut{t, crowd.States - 1}
	}
	pieces := append(make([]Piece, 0, len(frames)), Piece{State: frames[0].Entered})
	withoutEvents := map[int]replay.State{}
	for _, f := range frames[1:] {
		if f.HasEvent() {
			withoutEvents[len(pieces)] = f.Entered
			f.Entered.Values = f.Seen.Values
		}
		if len(f.Moves) > 0 || !f.Before.SameDiscrete(f.Entered) {
			pieces = append(pieces, Piece{Span{From: join(f.Time)}, f.Entered})
		}
	}
	if s.Period.Sign() == 0 {
		s.End = join(s.End.Time)
	}
	return s.endEvents(pieces, withoutEvents)
}

// endEvents cuts some pieces after their first position, the only one at which their events are seen.
func (s *Signal) endEvents(pieces []Piece, withoutEvents map[int]replay.State) []Piece {
	cut := make([]Piece, 0, len(pieces)+len(withoutEvents))
	for i, p := range pieces {
		cut = append(cut, p)
		state, hasEvent := withoutEvents[i]
		if !hasEvent {
			continue
		}
		end := s.End
		if i+1 < len(pieces) {
			end = pieces[i+1].From
		}
		if next := line(s.Crowds).forward(p.From); next.Compare(end) < 0 {
			cut = append(cut, Piece{Span{From: next}, state})
		}
	}
	return cut
}

// where returns the part of p in which a leaf holds. A leaf that faults holds nowhere: the replay
// has made sure that a connective around it does not look at it then.
func (p Piece) where(leaf *mitl.Formula) Span {
	if leaf.Op == mitl.State {
		if value, err := p.State.Eval(leaf.Expr); err != nil || value == 0 {
			return Span{}
		}
		return p.Span
	}
	c := leaf.Clock
	margin, err := p.State.Margin(c)
	switch {
	case err != nil || c.Minus != model.NoClock && !c.Op.Accepts(margin.Sign()):
		return Span{}
	case c.Minus != model.NoClock:
		return p.Span
	}
	crossing := Cut{p.From.Time.Sub(margin), After}
	if c.Op == model.Less || c.Op == model.AtLeast {
		crossing.Index = 0
	}
	if c.Op.IsUpper() {
		return Span{p.From, earlier(p.To, crossing)}
	}
	return Span{later(p.From, crossing), p.To}
}
