package explain

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// stuckAtEnd explains a run that refutes a formula about deadlock or timelock.
func stuckAtEnd(t *replay.Trace, f *mitl.Formula) Explanation {
	if f.Uses(mitl.Timelock) {
		return timelock(t)
	}
	if invariant := brokenInvariant(f, t.Final, false); invariant != nil && mitl.Negate(invariant).Op != mitl.Deadlock {
		e := finalState(t, invariant, deadEnd)
		e.Stuck = true
		return e
	}
	e := Explanation{Marks: []Mark{{lastPosition(t), deadEnd}}, Details: closedWays(t.Final), Stuck: true}
	e.Clause = "at t=" + t.Net.FormatTime(t.Run.End) + " no automaton can move, now or after any delay"
	return e
}

// closedWays says why each transition is closed in s, if all are.
func closedWays(s replay.State) []string {
	if reasons, deadlocked := stuck.Explain(s); deadlocked {
		return reasons
	}
	return nil
}

// timelock explains a run to a state from which time cannot diverge.
func timelock(t *replay.Trace) Explanation {
	e := Explanation{Marks: []Mark{{lastPosition(t), deadEnd}}, Details: closedWays(t.Final), Stuck: true}
	e.Clause = "from t=" + t.Net.FormatTime(t.Run.End) + " time cannot go on for ever: "
	stop := stuck.StopAfter(t.Final)
	causes, ways := blame(stop)
	switch {
	case e.Details != nil:
		e.Clause += causes + ", and no automaton can move"
	case stop.State().SameDiscrete(t.Final):
		e.Clause += causes
		e.Details = ways
	default:
		e.Clause += "whichever moves follow, it comes to a stop; for one, " + causes
		e.Details = ways
	}
	return e
}

// hang explains a run that ends where time stops, and whose imagined end violates a formula.
func hang(t *replay.Trace, f *mitl.Formula) Explanation {
	causes, ways := blame(stuck.StopIn(t.Final, stuck.Held))
	e := Explanation{Marks: []Mark{{lastPosition(t), deadEnd}}, Details: ways, Stuck: true}
	e.Clause = "at t=" + t.Net.FormatTime(t.Run.End) + " " + causes
	if imagined := counterexample(t.Imagined, f, exact.Number{}); imagined.Clause != "" {
		e.Clause += ". If the system stayed so while time went on, the formula would fail: " + imagined.Clause
	}
	return e
}

// blame names what stops time, and has a sentence for each way out of it.
func blame(stop stuck.Stop) (causes string, ways []string) {
	var each []string
	for _, a := range stop.Culprits() {
		each = append(each, stop.Cause(a))
		ways = append(ways, stop.Ways(a)...)
	}
	if len(each) == 0 {
		return "an invariant stops it", nil
	}
	return list(each), ways
}
