package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// A deadline that time never gets to is never missed. So if a run can hang, with time stopped for good,
// the formula is judged as if the network stayed in that state while time went on. Most networks
// cannot hang, and the tests come in the order of their cost:
//
//  1. from the text: is there a state at all in which time might stop (a suspect)?
//  2. by plain reachability: does a run get there?
//  3. with the formula: does it hang there, and violate the formula if it stays?

// needNoHang wants no hang that hides a violation of f.
func (c *checker) needNoHang(f *mitl.Formula) (verdict.Result, error) {
	exposed := slices.DeleteFunc(f.Conjuncts(), c.isBlindToHangs)
	if !c.method.onAutomata() || len(exposed) == 0 {
		return passed, nil
	}
	suspects := hang.FindSuspects(c.query.Net)
	suspected, err := c.reachesSuspect(suspects)
	if err != nil {
		return vacuous(verdict.Hang{}), err
	}
	for i := 0; suspected && i < len(exposed); i++ {
		result, err := c.needNoHangAgainst(exposed[i])
		if err != nil || result.Kind != verdict.Holds {
			return result, err
		}
	}
	// Without assumptions, the searches from the suspects have found all that there is to warn of.
	doubtful := suspected && len(c.query.Assume) > 0 || !suspected && hang.HasSlowSender(c.query.Net, suspects)
	for i := 0; doubtful && len(c.warnings) == 0 && err == nil && i < len(exposed); i++ {
		err = c.warnOfHangAgainst(exposed[i])
	}
	return passed, err
}

// isBlindToHangs reports whether staying in a state cannot violate a conjunct if entering it does not.
func (c *checker) isBlindToHangs(conjunct *mitl.Formula) bool {
	return conjunct.Uses(mitl.Deadlock, mitl.Timelock) || conjunct.Invariant() != nil && len(conjunct.Comparisons()) == 0 && !conjunct.ReadsEvent(c.query.Net)
}

// reachesSuspect does not confirm the run that it finds, which only leads to the exact search.
func (c *checker) reachesSuspect(suspects hang.Suspects) (bool, error) {
	if len(suspects) == 0 || c.knows(reachesNoSuspect) {
		return false, nil
	}
	goal := engine.Goal{Kind: engine.Reach, State: suspects.Formula()}
	var outcome engine.Outcome
	var err error
	if c.method.kind == verdict.Solver {
		outcome, err = c.zones(share).Find(c.ctx, goal)
	}
	if err == nil && !outcome.Found() && !outcome.Complete {
		outcome, err = c.method.Find(c.ctx, goal)
	}
	if err == nil && !outcome.Found() && outcome.Complete {
		c.note(reachesNoSuspect)
	}
	c.complete = c.complete && (outcome.Found() || outcome.Complete)
	return outcome.Found(), cmp.Or(err, c.mustHaveFinished(finding{found: outcome.Found(), complete: outcome.Complete}))
}

// needNoHangAgainst starts with automata that move only when they have to. Each real hang is one of
// those, so one search usually settles both.
func (c *checker) needNoHangAgainst(conjunct *mitl.Formula) (verdict.Result, error) {
	zones := c.zones(c.options.Zone.Effort)
	goal := engine.Goal{Kind: engine.LazyHang, Formula: mitl.New(mitl.Not, conjunct), Assume: c.query.Assume}
	lazy, err := c.ask(zones, goal)
	hung := lazy
	if err == nil && lazy.found {
		goal.Kind = engine.Hang
		hung, err = c.ask(zones, goal)
	}
	err = cmp.Or(err, c.mustHaveFinished(hung))
	switch {
	case err != nil:
		return vacuous(verdict.Hang{}), err
	case hung.found && hung.Trace.Imagined == nil:
		return hung.as(verdict.Violated), nil // a real counterexample, longer than the bound
	case hung.found:
		result := hung.as(verdict.Vacuous)
		result.Reason = verdict.Hang{}
		result.Formula = conjunct
		return result, nil
	case lazy.found && len(c.warnings) == 0:
		c.warnings = append(c.warnings, forcedMove(lazy.Trace.Final))
	}
	return passed, nil
}

// warnOfHangAgainst looks for what only comes close to a hang: one of lazy automata, or one that the
// assumptions rule out only by what they say of the time after it, as `G F ack` does of a client that
// had to have its ack by now.
func (c *checker) warnOfHangAgainst(conjunct *mitl.Formula) error {
	lazy, err := c.hangUntilHalt(engine.LazyHang, conjunct)
	if lazy == nil {
		return err
	}
	hung, err := c.hangUntilHalt(engine.Hang, conjunct)
	if hung != nil {
		c.warnings = append(c.warnings, excusedHang(hung))
	} else {
		c.warnings = append(c.warnings, forcedMove(lazy.Final))
	}
	return err
}

// hangUntilHalt returns a run that meets the assumptions until it hangs and then violates a
// conjunct, or nil if a share of work finds none.
func (c *checker) hangUntilHalt(kind engine.Kind, conjunct *mitl.Formula) (*replay.Trace, error) {
	goal := engine.Goal{Kind: kind, Formula: mitl.New(mitl.Not, conjunct), Assume: c.query.Assume, UntilHalt: true}
	f, err := c.ask(c.zones(share), goal)
	if err != nil || !f.found || f.Trace.Imagined == nil || !evidence.MeetsUpToHalt(f.Trace.Imagined, mitl.New(mitl.And, goal.Assume...)) {
		return nil, err
	}
	return f.Trace, nil
}

func excusedHang(t *replay.Trace) *source.Error {
	stop := stuck.StopIn(t.Final, stuck.Held)
	culprit := stop.Culprits()[0]
	return source.Errorf(t.Final.Location(culprit).Pos,
		"the pass rests on a hang: at t=%s %s, and the assumptions rule that run out only by what they say of the time after it; "+
			"give %s a timeout, or assume that its way out opens in time",
		t.Net.FormatTime(t.Run.End), stop.Cause(culprit), t.Net.Automata[culprit].Name)
}

// forcedMove warns of a state from which time goes on only if an automaton makes a move that it need not.
func forcedMove(state replay.State) *source.Error {
	stop := stuck.StopIn(state, stuck.Held)
	culprit := stop.Culprits()[0]
	if awaited := stop.Awaited(); len(awaited) > 0 {
		return source.Errorf(state.Location(culprit).Pos,
			"the pass rests on a message that may take longer: %s unless %s arrives before it has to; give %s a timeout, or shorten the network's delay",
			stop.Cause(culprit), awaited[0], state.Net.Automata[culprit].Name)
	}
	var others []string
	for _, a := range stop.Unhurried() {
		others = append(others, fmt.Sprintf("%s moves on from %s", state.Net.Automata[a].Name, state.Location(a).Name))
	}
	if len(others) == 0 {
		others = []string{"another automaton moves"}
	}
	return source.Errorf(state.Location(culprit).Pos,
		"the pass rests on a move that nothing obliges: %s unless %s; give that location an invariant that makes it in time, or give %s a timeout",
		stop.Cause(culprit), strings.Join(others[:min(len(others), 3)], " or "), state.Net.Automata[culprit].Name)
}
