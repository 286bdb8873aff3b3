// Package explain derives, from a run and a question, one sentence that says which part of the
// formula decides the verdict, and when.
package explain

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// Explanation is why a run is evidence.
type Explanation struct {
	// Clause is the sentence, in lower case and without a full stop. It is empty if the run alone
	// does not show why.
	Clause string

	Stuck   bool     // the run ends in a deadlock or a timelock, and that is the violation
	Details []string // for a run that is stuck, why each way out is closed

	Marks []Mark // the moments that the sentence names
	Parts []Part // the parts of the formula that it names
	Wait  *Wait  // what it says does not come, if anything
}

// Mark is a moment that matters.
type Mark struct {
	At    signal.Cut
	Label string
}

// The labels of marks.
const (
	trigger   = "trigger"
	deadline  = "deadline"
	violation = "violation"
	reached   = "reached"
	deadEnd   = "stuck"
)

// Part is a subformula with the positions at which it is known to hold and known not to.
type Part struct {
	Formula     *mitl.Formula
	True, False signal.Set
}

// Wait is a stretch of time in which a formula fails to change.
type Wait struct {
	For     *mitl.Formula
	Until   exact.Number // unless it is endless
	Endless bool
}

// Of explains a result. It has nothing to say of one without a trace.
func Of(p *query.Query, result verdict.Result) Explanation {
	t, q := result.Trace, p.Question
	switch {
	case t == nil:
		return Explanation{}
	case t.Fault != nil:
		return Explanation{
			Clause: "at t=" + t.Net.FormatTime(t.Run.End) + " " + t.Fault.Message,
			Marks:  []Mark{{lastPosition(t), "fault"}},
		}
	case result.Reason == verdict.Reason(verdict.Hang{}):
		return hang(t, result.Formula)
	case result.Reason == verdict.Reason(verdict.NoRun{}):
		return timelock(t)
	case result.Limit != nil:
		return extreme(t, result.Formula, result.Limit)
	case q.Formula == nil || result.Method == verdict.Conformance:
		return Explanation{}
	}
	switch q.Kind {
	case query.Satisfies:
		return counterexample(t, cmp.Or(result.Formula, q.Formula), result.Lasts)
	case query.Reaches, query.Possibly:
		return arrival(t, q.Formula, signal.True)
	case query.Invariantly:
		return arrival(t, q.Formula, signal.False)
	case query.Inevitably, query.PotentiallyAlways, query.LeadsTo:
		return path(t, q)
	}
	return Explanation{}
}

// counterexample explains why f is false on t, by a violation that lasts at least so long.
func counterexample(t *replay.Trace, f *mitl.Formula, lasts exact.Number) Explanation {
	if sticks(f) {
		return stuckAtEnd(t, f)
	}
	readings := []*replay.Trace{t}
	drifts := t.Run.Loop != nil && !t.Run.Loop.Exact
	if drifts {
		readings = []*replay.Trace{firstRound(t), t}
	}
	for _, reading := range readings {
		n, ok := newNarrator(reading, f)
		if !ok || n.Truth() != signal.False {
			continue
		}
		n.lasts = lasts
		// Only the first round of a drifting loop has the times that the sentence would name.
		if e := n.finish(n.why(f, signal.Cut{})); !drifts || !n.timesLaterRounds {
			return e
		}
	}
	if invariant := brokenInvariant(f, t.Final, false); t.Stops() && invariant != nil {
		return finalState(t, invariant, violation)
	}
	n, _ := newNarrator(t, f)
	n.showLeaves(f)
	if drifts {
		return n.finish("it takes more than the first round of the loop to see that " + n.text(f) + " fails")
	}
	return n.finish("")
}

// brokenInvariant finds a state formula that f demands at all times and that is false in s.
// With always, f itself is demanded at all times.
func brokenInvariant(f *mitl.Formula, s replay.State, always bool) *mitl.Formula {
	switch {
	case f.IsState() && always && truthIn(s, f) == signal.False:
		return f
	case f.Op == mitl.Always && f.Interval.IsAll():
		return brokenInvariant(f.Args[0], s, true)
	case f.Op == mitl.Implies && f.Args[0].Is(true):
		return brokenInvariant(f.Args[1], s, always)
	case f.Op == mitl.And:
		for _, arg := range f.Args {
			if state := brokenInvariant(arg, s, always); state != nil {
				return state
			}
		}
	}
	return nil
}

// arrival explains a run that comes to a state in which f has the wanted value.
func arrival(t *replay.Trace, f *mitl.Formula, want signal.Truth) Explanation {
	label := reached
	if want == signal.False {
		label = violation
	}
	if n, ok := newNarrator(t, f); ok {
		if at, found := (window{Span: signal.Span{To: n.signal.End}}).first(n.Where(f, want)); found {
			n.label = label
			return n.finish(n.why(f, at))
		}
	}
	if truthIn(t.Final, f) != want {
		return Explanation{}
	}
	return finalState(t, f, label)
}

// finalState explains the value of a state formula in the state in which t ends.
func finalState(t *replay.Trace, f *mitl.Formula, label string) Explanation {
	n, _ := newNarrator(t, f)
	at := lastPosition(t)
	n.mark(at, label)
	if sticks(f) {
		n.result.Details = closedWays(t.Final)
	}
	truth := func(g *mitl.Formula) signal.Truth { return truthIn(t.Final, g) }
	when := n.when(at)
	if at.Index == signal.After && t.Stops() && len(f.Comparisons()) > 0 {
		// Just after the instant, the clocks would have other values than those that are judged.
		when = "in the state entered at " + n.time(at) + ", "
	}
	return n.finish(when + n.state(f, truth, func() replay.State { return t.Final }))
}

// path explains the evidence for A<>, E[] and -->, which is a path that goes on for ever or cannot go on.
func path(t *replay.Trace, q query.Question) Explanation {
	both, awaited := q.Formula, q.Formula
	if q.Kind == query.LeadsTo {
		both = mitl.New(mitl.And, q.Formula, q.Then)
		awaited = q.Then
	}
	n, ok := newNarrator(t, both)
	n.showLeaves(both)
	clause, from := n.text(awaited)+" never holds", signal.Cut{}
	switch q.Kind {
	case query.PotentiallyAlways:
		clause = n.text(awaited) + " always holds"
	case query.LeadsTo:
		clause = n.text(q.Formula) + " holds, but " + n.text(awaited) + " never follows"
		if !ok {
			break
		}
		if answers := n.known(awaited, signal.True); len(answers) > 0 {
			from = answers[len(answers)-1].To
		}
		from, ok = (window{Span: signal.Span{From: from, To: n.signal.End}}).first(n.Where(q.Formula, signal.True))
		if ok {
			clause = n.moment(from) + " " + clause
			n.mark(from, trigger)
		}
	}
	_, stopsTime := t.Final.Wait(aeon)
	switch loop, end := t.Run.Loop, t.Net.FormatTime(t.Run.End); {
	case loop == nil && stopsTime != nil:
		n.mark(lastPosition(t), deadEnd)
		n.result.Details = closedWays(t.Final)
		return n.finish(clause + " on this run, which is stuck at t=" + end)
	case loop == nil:
		clause += " on this run, in which nothing moves after t=" + end
	case loop.Zeno:
		clause += " on this run, which repeats its moves for ever"
	default:
		clause += " on this run, which goes on for ever"
	}
	n.result.Wait = &Wait{For: awaited, Endless: true}
	return n.finish(clause)
}

// aeon is longer than any invariant allows.
var aeon = exact.Int(1 << 60)

func sticks(f *mitl.Formula) bool {
	return f.Uses(mitl.Deadlock, mitl.Timelock)
}

// firstRound is t without the promise that its loop repeats.
func firstRound(t *replay.Trace) *replay.Trace {
	first := *t
	first.Run = &model.Run{Steps: t.Run.Steps, End: t.Run.End}
	return &first
}

// lastPosition is where the state in which t ends is drawn.
func lastPosition(t *replay.Trace) signal.Cut {
	pieces := signal.Pieces(t)
	last := pieces[len(pieces)-1].From
	frame := t.Frames[len(t.Frames)-1]
	if last.Time.Cmp(t.Run.End) < 0 || last.Index == signal.After && frame.Seen.SameDiscrete(frame.Entered) {
		return signal.Cut{Time: t.Run.End}
	}
	return last
}
