package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/monitor/bubble"
	"github.com/gotatest/go-tatest/internal/monitor/drive"
)

// Drive is what came of driving some code with a model.
type Drive struct {
	Model    *query.Query
	Outcome  drive.Outcome
	Result   verdict.Result
	Seed     int64
	Replayed bool // the only run was a given one

	Checked, Skipped []string // the names of properties
	Unheard          bool     // what the code tells its test has gone nowhere
}

// Text returns the failure with its schedule, or else what has been covered.
func (d Drive) Text() string {
	if d.Outcome.Failure != nil {
		return d.failure(d.Outcome.Failure)
	}
	c := d.Outcome.Coverage
	headline := fmt.Sprintf("the code conforms to %s in %s, with %s in %s", d.Model.Question.Text, count(c.Runs, "run"), count(c.Actions, "action"), c.Time.Round(time.Millisecond))
	lines := wrap(headline, "", "    ")
	if d.Result.Kind == verdict.Vacuous {
		r := Report{Query: d.Model, Result: d.Result}
		lines = slices.Concat(wrap(headline+", but only vacuously", "", "    "), wrap(r.sentence(r.clause()), "", ""))
	}
	return strings.Join(append(lines, listed(d.coverage(), 6*maxDetails, indent)...), "\n")
}

func (d Drive) coverage() (lines []string) {
	c := d.Outcome.Coverage
	add := func(opening string, names []string) {
		if len(names) > 0 {
			lines = append(lines, opening+firstOf(names)+".")
		}
	}
	var all, taken [2]int // the code's, and the test's
	gaps := map[drive.Gap][]string{}
	for _, t := range c.Transitions {
		whose := 0
		if t.Controlled {
			whose = 1
		}
		all[whose]++
		if t.Taken {
			taken[whose]++
		} else {
			gaps[t.Gap] = append(gaps[t.Gap], "Never taken: "+d.transition(t)+".")
		}
	}
	lines = append(lines, fmt.Sprintf("Transitions taken: %d of the test's %d, and %d of the code's %d.", taken[1], all[1], taken[0], all[0]))
	var surrounded []string
	for _, b := range c.Bounds {
		var missed []string
		for i, side := range []string{"just before", "at", "just after"} {
			if !b.Sides[i] {
				missed = append(missed, side)
			}
		}
		bound := fmt.Sprintf("%s == %s", b.Clock, b.Value)
		if len(missed) == 0 {
			surrounded = append(surrounded, bound)
		} else {
			gaps[b.Gap] = append(gaps[b.Gap], fmt.Sprintf("No action ran %s %s.", strings.Replace(strings.Join(missed, " or "), " or ", ", ", max(len(missed)-2, 0)), bound))
		}
	}
	add("Actions ran just before, at and just after: ", surrounded)
	add("Properties that no run violates: ", d.Checked)
	add("Recorded by the code: ", c.Recorded)
	if len(c.Recorded) == 0 {
		lines = append(lines, "The code recorded nothing, so only the actions' own assertions have tested it.")
	}
	if filled := filledIn(d.Result.FilledIn, "Filled in, and so not tested: "); filled != "" {
		lines = append(lines, filled+".")
	}
	add("Properties left to the model's own check: ", d.Skipped)
	if c.Unassumed > 0 {
		lines = append(lines, fmt.Sprintf("Not held to the properties: %s against the model's assumptions.", count(c.Unassumed, "run")))
	}
	add("Never run: ", c.Unused)
	for gap, cure := range gapCures {
		some := gaps[drive.Gap(gap)]
		if len(some) > maxDetails {
			some = append(some[:maxDetails:maxDetails], fmt.Sprintf("And %d more.", len(some)-maxDetails))
		}
		lines = append(lines, some...)
		if len(some) > 0 && !d.Replayed {
			lines = append(lines, cure)
		}
	}
	return lines
}

// gapCures follow the lines about what was not covered.
var gapCures = [...]string{
	drive.NotSought: "The runs ended before they got there. Give more with WithRuns, or make the counts and the longest bounds smaller, in the code and with WithConstant.",
	drive.NoRoute:   "A search of the model found no way there, given that the code moves first within an instant. Look at the guards on the way, and at which events are actions.",
	drive.Missed:    "The model has a way there, but the code chose another, or no action is sure to be allowed then. Make that choice an action, or record it.",
}

func (d Drive) transition(covered drive.Transition) string {
	a := &d.Model.Net.Automata[covered.Automaton]
	t := &a.Transitions[covered.Transition]
	text := fmt.Sprintf("%s: %s -> %s", strings.TrimSuffix(a.Name+"."+t.Name, "."), a.Locations[t.From].Name, a.Locations[t.To].Name)
	if t.Pos != (source.Pos{}) {
		text += " (" + citation(t.Pos, false) + ")"
	}
	return text
}

func (d Drive) failure(f *drive.Failure) string {
	var text string
	var crash *bubble.Crash
	switch {
	case f.Query != nil:
		text = Report{Query: f.Query, Result: d.Result}.Text()
	case errors.As(f.Err, &crash):
		text = d.crash(f, crash)
	default:
		text = strings.Join(wrap(f.Err.Error(), "", ""), "\n")
	}
	if f.Flaky {
		text += "\n\nThe same schedule did not fail again, so the code has a race, or keeps state from run to run."
	}
	origin := "To play this schedule again, give Drive:"
	if f.Run > 0 {
		origin = fmt.Sprintf("Found with seed %d. %s", d.Seed, origin)
	}
	return fmt.Sprintf("%s\n\n%s\n%statest.WithSchedule(%q)", text, origin, indent, f.Schedule)
}

func (d Drive) crash(f *drive.Failure, c *bubble.Crash) string {
	who := [...]string{drive.Starting: "the function that starts the system", drive.Waiting: "the code", drive.Ending: "the end of the run"}[f.During]
	if steps := f.Schedule.Steps; f.During == drive.Acting {
		who = "the action " + steps[len(steps)-1].Input
	}
	var what string
	switch c.Kind {
	case bubble.Panicked:
		what = fmt.Sprintf("%s panics: %s", who, c.What)
		if strings.Contains(c.What, "Ginkgo's Fail()") {
			what = who + " fails an assertion" // and Ginkgo has its message
		}
	case bubble.Failed:
		what = who + " fails its test, as the message above says"
		if d.Unheard {
			what = who + " fails its *testing.T, whose messages nobody hears under Ginkgo; assert with Expect"
		}
	case bubble.Exited:
		what = who + " ends its goroutine, as Skip or the Fatal of another test does"
	case bubble.Blocked:
		what = fmt.Sprintf("%s blocks for ever: it has not returned after %s of the bubble's time. What is meant to go on belongs in a goroutine.", who, c.What)
	case bubble.Stuck:
		what = fmt.Sprintf("%s blocks for ever: it is not idle after %s of real time. "+
			"The bubble's time stands still while a goroutine runs, or waits for a mutex or for I/O.", who, c.What)
	case bubble.Leaked:
		what = fmt.Sprintf("a goroutine outlives its run: it is still there %s after the cleanups. End it with t.Context or t.Cleanup.", c.What)
	}
	lines := wrap(what, "", "")
	for _, stack := range c.Stacks[:min(len(c.Stacks), maxWarnings)] {
		lines = append(lines, "", indent+strings.ReplaceAll(stack, "\n", "\n"+indent))
	}
	return strings.Join(lines, "\n")
}
