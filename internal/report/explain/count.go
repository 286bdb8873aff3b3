package explain

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

func (n *narrator) isEvent(f *mitl.Formula) bool {
	id, isVariable := f.Expr.(model.Var)
	return isVariable && n.trace.Net.Variables[id].Role == model.Event
}

// verb says that f has a value at some moment.
func (n *narrator) verb(f *mitl.Formula, holds bool) string {
	switch {
	case n.isEvent(f) && holds:
		return " happens"
	case n.isEvent(f):
		return " does not happen"
	case holds:
		return " holds"
	}
	return " is false"
}

// tally explains the comparison of a count over instances by what it counts.
func (n *narrator) tally(leaf *mitl.Formula, holds bool, s replay.State) string {
	var counted []string
	for _, term := range leaf.Tallied {
		if truthIn(s, term) == signal.True {
			counted = append(counted, n.text(term))
		}
	}
	what := "none"
	if len(counted) > 0 {
		what = list(counted)
	}
	return fmt.Sprintf("%s%s, since it counts %s", n.text(leaf), n.verb(leaf, holds), what)
}

// count explains a count over time by the events in its window.
func (n *narrator) count(f *mitl.Formula, at signal.Cut) string {
	w, event := windowOf(f, at, n.Domain.To), f.Args[0]
	n.showLeaves(event)
	events := n.Positions(n.Where(event, signal.True).Intersect(signal.Set{w.Span}))
	times := fmt.Sprintf("%s happens %d times", n.text(event), min(int64(len(events)), f.Least))
	if min(int64(len(events)), f.Least) == 1 {
		times = n.text(event) + " happens once"
	}
	if n.At(f, at) == signal.True {
		first, last := events[0].From, events[f.Least-1].From
		n.mark(last, n.label)
		n.mark(first, "first")
		return fmt.Sprintf("%s from %s to %s, within the interval of %s", times, n.time(first), n.time(last), f.Counted(n.trace.Net.FormatTime))
	}
	if len(events) == 0 {
		times = n.text(event) + " never happens"
	} else {
		times += " only"
	}
	n.mark(at, "from here")
	if !f.Interval.Bounded {
		return times + " from " + n.time(w.From) + " on"
	}
	n.mark(n.deadlineOf(w), deadline)
	return times + " from " + n.time(w.From) + n.upTo(w.To, " to ", " to just before ")
}
