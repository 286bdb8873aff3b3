package report

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Reason returns why the verdict is what it is, for programs and short listings: the method's own
// reason if it has one, and otherwise the Summary.
func (r Report) Reason() string {
	own := strings.Join(append([]string{r.clause()}, r.Result.Details...), "\n")
	if own == "" || r.Result.Trace != nil && (r.isRecording() || r.Result.Reason != nil) {
		own = r.Summary()
	}
	return strings.TrimSpace(own + " " + r.Note())
}

// Note returns a sentence on why the zone engine answered in spite of a bound, if it did.
func (r Report) Note() string {
	return [...]string{
		verdict.NoSolver:       "The bound was not used: there is no solver, so the built-in zone engine answered, for every run.",
		verdict.NotForSolver:   "The bound was not used: the built-in zone engine answers this kind of question, for every run.",
		verdict.BeyondTheBound: "The solver found no counterexample within the bound; the built-in zone engine, which is not held to it, found this run.",
		verdict.SlowSolver:     "The bound was not used: the built-in zone engine answered, for every run, before the solver did.",
	}[r.Result.Unused]
}

// clause puts the result's reason into words, in lower case and without a full stop. It is empty if
// the result has none.
func (r Report) clause() string {
	result := r.Result
	switch {
	case result.Reason != nil:
		return r.say(result.Reason) + r.reach()
	case result.Kind == verdict.Fault:
		return result.Trace.Fault.Message
	case result.Remark != "":
		return result.Remark
	case result.Kind != verdict.Holds:
		return ""
	case result.Method == verdict.Conformance:
		return "a run of the model explains all of it" + filledIn(result.FilledIn, ", with these filled in: ")
	case result.Method == verdict.Sampling && result.Trace == nil:
		return r.slowSignals()
	case result.Open == 1:
		return "nothing in the recording violates it, and 1 obligation is still open at its end"
	case result.Open > 1:
		return fmt.Sprintf("nothing in the recording violates it, and %d obligations are still open at its end", result.Open)
	}
	return ""
}

// reach says how far a search that found nothing has looked.
func (r Report) reach() string {
	result := r.Result
	switch {
	case result.Kind == verdict.Unknown:
		return ""
	case result.Method == verdict.Sampling && result.Bound > 0:
		return fmt.Sprintf(" in a behaviour that repeats within %d samples, %s", result.Bound, r.slowSignals())
	case result.Method == verdict.Sampling:
		return ", " + r.slowSignals()
	case result.Kind == verdict.Vacuous && result.Bound > 0 && r.dependsOnBound():
		return fmt.Sprintf("; the search looked %d steps ahead, so raise the bound or drop it", result.Bound)
	}
	return ""
}

// dependsOnBound reports whether a longer run could give a vacuous pass its meaning.
func (r Report) dependsOnBound() bool {
	switch r.Result.Reason.(type) {
	case verdict.BrokenAtStart, verdict.Hang:
		return false
	case verdict.NoRun:
		return len(r.Query.Assume) > 0
	}
	return true
}

func (r Report) slowSignals() string {
	return fmt.Sprintf("for signals in which no two changes, even of different signals, are less than %s apart unless simultaneous, "+
		"and no state falls between two samples", r.Query.Net.FormatTime(r.Query.Sampling.Period))
}

func (r Report) format(f *mitl.Formula) string { return f.Format(r.Query.Net.FormatTime) }

func (r Report) say(reason verdict.Reason) string {
	switch reason := reason.(type) {
	case verdict.GaveUp:
		if reason.Doubt == nil {
			return reason.Err.Error()
		}
		return fmt.Sprintf("nothing violates the formula, but that may be because %s: %v", r.say(reason.Doubt), reason.Err)
	case verdict.Unreached:
		return r.unreached(reason.State)
	case verdict.NoDeadline:
		if reason.Finite {
			return "no deadline is enough: a run can wait longer than any, even if not for ever"
		}
		return "no deadline is enough"
	case verdict.NoEarliest:
		return fmt.Sprintf("%s never follows, so there is no earliest time", r.format(mitl.Negate(reason.Operand)))
	case verdict.AnyDeadline:
		return fmt.Sprintf("the formula holds even if %s never follows, so it asks for no deadline", r.format(reason.Operand))
	case verdict.NoRun:
		return r.noRun()
	case verdict.BrokenAtStart:
		return "the model has no run: " + stuck.BrokenAtStart(r.Query.Net)
	case verdict.NoLoopInBound:
		return "only an infinite run could refute the formula, and none fits in the bound"
	case verdict.Hang:
		return "a run hangs, with time stopped for good"
	case verdict.NeverTriggered:
		return r.neverTriggered(reason.Demand)
	case verdict.NeverAnswered:
		if r.Result.Bound > 0 {
			return fmt.Sprintf("the trigger %s comes only on runs that jam, or use up the bound, before it is answered", r.format(reason.Formula))
		}
		return fmt.Sprintf("the trigger %s comes only on runs that jam before it is answered", r.format(reason.Formula))
	case verdict.NeverMet:
		return r.neverMet(reason)
	case verdict.OpenPremise:
		return fmt.Sprintf("%s fails, and the formula holds only because what it assumes might still fail after the recording ends; "+
			"check the two sides of the implication separately", r.format(reason.Formula))
	case verdict.NothingHappens:
		return "nothing changes in it and no time passes; record for longer"
	case verdict.OnlySignals:
		return "it shows only signals, which change freely; record an automaton or a variable too"
	case verdict.NoAction:
		return "no action ran: one runs only if the model is sure to allow its event, so record what the guards read"
	case verdict.NothingRecorded:
		return "the code recorded nothing, so any code would pass; record where it is with Enter, " +
			"or give AllowVacuous if the actions make their own assertions"
	}
	panic(fmt.Sprintf("report: no words for the reason %T", reason))
}

func (r Report) unreached(state *mitl.Formula) string {
	switch r.Result.Method {
	case verdict.Sampling:
		return fmt.Sprintf("%s is never reached", state)
	case verdict.Recording:
		return fmt.Sprintf("%s holds at no time up to t=%s", state, r.Result.Recorded)
	}
	return fmt.Sprintf("no run reaches %s", state)
}

func (r Report) noRun() string {
	switch {
	case r.Result.Method == verdict.Sampling:
		return "the assumptions cannot be met"
	case len(r.Query.Assume) > 0:
		return "the model has no run that meets the assumptions"
	case len(r.Query.Net.Liveness) > 0:
		return "the model has no run: time always stops, or the liveness conditions cannot be met"
	}
	return "the model has no run: time always stops"
}

func (r Report) neverTriggered(d mitl.Demand) string {
	trigger := r.format(d.Formula)
	switch premise := d.Premise(); {
	case d.IsAtStart() && premise == nil:
		return fmt.Sprintf("the trigger %s never holds at time 0, the only time at which this implication is judged; "+
			"for every time, write G (... -> ...) with the parentheses", trigger)
	case premise != nil:
		return fmt.Sprintf("the trigger %s never comes, given %s", trigger, r.format(premise))
	}
	return fmt.Sprintf("the trigger %s never comes", trigger)
}

func (r Report) neverMet(reason verdict.NeverMet) string {
	if premise := reason.Premise(); premise != nil {
		return fmt.Sprintf("the trigger %s comes, but the recording ends at t=%s, before it has been answered once, with %s; record for longer",
			r.format(premise), r.Result.Recorded, r.format(reason.Formula))
	}
	return fmt.Sprintf("the recording ends at t=%s, before %s has been met once; record for longer", r.Result.Recorded, r.format(reason.Whole))
}

// filledIn names what a recording lacks after an opening, or is empty if it lacks nothing.
func filledIn(f verdict.FilledIn, opening string) string {
	var parts []string
	if len(f.Events) > 0 {
		parts = append(parts, "the occurrences of "+firstOf(f.Events))
	}
	if len(f.Values) > 0 {
		parts = append(parts, "the changes of "+firstOf(f.Values))
	}
	if len(parts) == 0 {
		return ""
	}
	return opening + strings.Join(parts, "; ")
}

// firstOf joins some names, and only counts those beyond a limit.
func firstOf(names []string) string {
	const limit = 20
	if len(names) > limit {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:limit], ", "), len(names)-limit)
	}
	return strings.Join(names, ", ")
}
