package explain

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// quest reads a temporal operator as a search: through its window, for a position at which goal has
// the sought value. For U and S, a position at which guard lacks that value ends the search; R is
// their dual, as G and H are those of F and O.
type quest struct {
	*mitl.Formula
	from        signal.Cut
	window      window
	goal, guard *mitl.Formula
	sought      signal.Truth
}

func opposite(t signal.Truth) signal.Truth { return signal.True + signal.False - t }

func (n *narrator) temporal(f *mitl.Formula, at signal.Cut) string {
	if n.depth == maxDepth {
		return n.quoted(f, at)
	}
	n.depth++
	defer func() { n.depth-- }()
	q := quest{Formula: f, from: at, window: windowOf(f, at, n.Domain.To), goal: f.Args[len(f.Args)-1], sought: signal.True}
	if len(f.Args) == 2 {
		q.guard = f.Args[0]
	}
	if f.Op == mitl.Always || f.Op == mitl.Historically || f.Op == mitl.Release {
		q.sought = signal.False
	}
	if n.At(f, at) == q.sought {
		return n.found(q)
	}
	if !q.window.has(q.window.From) {
		return n.when(at) + "it is too early for " + n.text(f) + ", which looks back before the start"
	}
	if clause := n.interrupted(q); clause != "" {
		return clause
	}
	return n.notFound(q)
}

// found explains the nearest position that the search finds.
func (n *narrator) found(q quest) string {
	if clause := n.lasting(q); clause != "" {
		return clause
	}
	hits := n.Where(q.goal, q.sought)
	hit, ok := q.window.first(hits)
	if q.Op.IsPast() {
		if stop, stopped := n.lastStop(q); stopped {
			q.window.From = later(q.window.From, n.justBefore(stop))
		}
		var span signal.Span
		span, ok = q.window.last(hits)
		hit = span.From
	}
	if !ok || isConstant(q.goal) {
		return n.quoted(q.Formula, q.from)
	}
	clause := n.why(q.goal, hit)
	if q.guard == nil || isConstant(q.guard) || hit.Compare(q.from) == 0 {
		return clause
	}
	n.showWhole(q.guard)
	switch q.Op {
	case mitl.Release:
		return clause + ", before " + n.text(q.guard) + " has held"
	case mitl.Since:
		return clause + ", with " + n.text(q.guard) + " true from then to " + n.time(q.from)
	}
	return clause + ", with " + n.text(q.guard) + " true until then"
}

// lastStop returns the end of the last stretch before the search's start in which its guard fails.
func (n *narrator) lastStop(q quest) (signal.Cut, bool) {
	if q.guard == nil {
		return signal.Cut{}, false
	}
	past := window{signal.Span{To: q.from}, q.from.Index == signal.After}
	span, ok := past.last(n.Where(q.guard, opposite(q.sought)))
	if span.To.Compare(q.from) > 0 {
		span.To = q.from
	}
	return span.To, ok
}

// interrupted explains a search that its guard ends before the window does, if it is one.
func (n *narrator) interrupted(q quest) string {
	if q.guard == nil {
		return ""
	}
	if q.Op.IsPast() {
		return n.interruptedPast(q)
	}
	ahead := window{signal.Span{From: n.justAfter(q.from), To: q.window.To}, q.window.spills}
	stop, ok := ahead.first(n.Where(q.guard, opposite(q.sought)))
	if !ok {
		return ""
	}
	n.showWhole(q.goal)
	clause, goal := n.why(q.guard, stop), n.text(q.goal)
	if q.Interval.Low.Sign() > 0 {
		if order := stop.Compare(q.window.From); order < 0 || order == 0 && stop.Index == signal.After {
			return clause + ", before the interval for " + goal + " opens " + n.moment(q.window.From)
		}
	}
	switch {
	case isConstant(q.goal):
		return clause
	case !q.Interval.HasZero() && stop.Time.Equal(q.from.Time):
		return clause + ", before the interval for " + goal + " has begun"
	case !q.Interval.HasZero():
		return clause + ", and " + n.absence(q, signal.Span{From: q.window.From, To: n.justAfter(stop)})
	case q.sought == signal.False:
		return clause + ", with " + goal + " true up to " + n.time(stop)
	case stop.Index == signal.After:
		return clause + ", and " + goal + " has not come by " + n.time(stop)
	}
	return clause + ", and " + goal + " has not come by then"
}

func (n *narrator) interruptedPast(q quest) string {
	stop, ok := n.lastStop(q)
	if !ok || stop.Compare(q.window.From) <= 0 {
		return ""
	}
	n.showWhole(q.guard)
	n.showWhole(q.goal)
	n.mark(q.from, n.label)
	clause := n.text(q.guard) + " is false as late as " + n.time(stop)
	if stop.Index == 0 {
		clause = n.text(q.guard) + " is false just before " + n.time(stop)
	}
	if rest := (signal.Span{From: n.justBefore(stop), To: q.window.To}); q.window.has(rest.From) {
		return clause + ", and " + n.absence(q, rest)
	}
	return clause + ", which is after the interval for " + n.text(q.goal)
}

// notFound explains a search that finds nothing in its whole window.
func (n *narrator) notFound(q quest) string {
	if isConstant(q.goal) {
		return n.quoted(q.Formula, q.from)
	}
	for q.goal.Op == mitl.Not {
		q.goal, q.sought = q.goal.Args[0], opposite(q.sought)
	}
	n.showWhole(q.goal)
	w := q.window
	if q.Op.IsPast() {
		n.mark(q.from, n.label)
		return n.absence(q, w.Span)
	}
	if n.result.Wait == nil {
		n.result.Wait = &Wait{q.goal, w.To.Time, !q.Interval.Bounded}
	}
	if !q.Interval.Bounded {
		return n.never(q)
	}
	n.mark(n.deadlineOf(w), deadline)
	if q.Interval.Low.Sign() > 0 {
		n.mark(signal.Cut{Time: w.From.Time}, "earliest")
	} else if w.From.Time.Sign() > 0 {
		n.mark(q.from, "from here")
	}
	clause := n.absence(q, w.Span)
	if q.sought == signal.True && q.Interval.Low.Sign() == 0 {
		clause = n.text(q.goal) + " does not follow" + n.upTo(w.To, " by ", " before ")
		if n.now == nil {
			clause = n.text(q.goal) + " does not come" + n.upTo(w.To, " by ", " before ")
		}
	}
	return clause + n.lateness(q)
}

// deadlineOf is the last instant of a window that has one, and otherwise the instant that ends it.
func (n *narrator) deadlineOf(w window) signal.Cut {
	if w.To.Index == signal.After {
		return n.justBefore(w.To)
	}
	return w.To
}

// lateness says when a goal that missed its deadline comes after all, if the run shows that.
func (n *narrator) lateness(q quest) string {
	rest := window{Span: signal.Span{From: q.window.To, To: n.signal.End}}
	hit, ok := rest.first(n.Where(q.goal, q.sought))
	if !ok {
		return ""
	}
	if !hit.Time.Equal(q.window.To.Time) {
		n.mark(hit, "too late")
	}
	if q.sought == signal.False {
		return " (it ends " + n.moment(hit) + ")"
	}
	return " (it comes " + n.moment(hit) + ")"
}

// absence says that the goal lacks the sought value all through a span.
func (n *narrator) absence(q quest, span signal.Span) string {
	subject := n.text(q.goal)
	switch {
	case span.From.Time.Equal(span.To.Time):
		return subject + n.verb(q.goal, q.sought == signal.False) + " at " + n.time(span.From)
	case q.sought == signal.False:
		subject += " holds all the time"
	case n.isEvent(q.goal):
		subject += " happens at no time"
	default:
		subject += " holds at no time"
	}
	start := " from " + n.time(span.From)
	if span.From.Index == signal.After {
		start = " from just after " + n.time(span.From)
	}
	if q.Op.IsPast() && q.Interval.HasZero() && q.from.Index != signal.After {
		return subject + start + " to " + n.time(span.To)
	}
	return subject + start + n.upTo(span.To, " to ", " to just before ")
}

func (n *narrator) upTo(end signal.Cut, closed, open string) string {
	if end.Index == 0 {
		return open + n.time(end)
	}
	return closed + n.time(end)
}

// never explains a search that finds nothing for ever.
func (n *narrator) never(q quest) string {
	n.timesLaterRounds = n.timesLaterRounds || evidence.Drifts(n.trace, q.goal)
	start := q.window.From
	since := " from " + n.time(start) + " on"
	switch {
	case start.Compare(signal.Cut{}) == 0:
		since = ""
	case start.Index == signal.After:
		since = " after " + n.time(start)
	}
	clause := n.text(q.goal) + " never" + n.verb(q.goal, true) + since
	switch {
	case q.sought == signal.False:
		clause = n.text(q.goal) + " holds for ever" + since
	case n.now != nil && n.now.Compare(start) == 0:
		clause = n.text(q.goal) + " never follows"
	}
	if since != "" {
		n.mark(start, "from here")
	}
	if q.goal.IsState() {
		return clause
	}
	// A moment of the loop stands for all that follow.
	if loop := n.trace.Run.Loop; loop != nil {
		start = later(start, signal.Cut{Time: n.trace.Frames[loop.From].Time})
	}
	n.now = nil
	n.label = "example"
	return clause + "; for example, " + n.why(q.goal, start)
}
