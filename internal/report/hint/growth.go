package hint

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
)

const (
	mostParts = 3
	// manyZones, for each discrete state, mean that the clocks are to blame and not the variables.
	manyZones = 10
)

// growth says what made a search give up, and what to try.
func (a adviser) growth(gaveUp verdict.GaveUp) (hints []string) {
	var e *engine.Exhausted
	if !errors.As(gaveUp.Err, &e) {
		return nil
	}
	grew, parts := "What grew is the number of discrete states, %[1]d so far, with %[2]d zones among them. They differ most in %[3]s.", e.Values
	isClock := e.Zones > manyZones*e.Discrete
	if isClock {
		grew, parts = "What grew is the number of zones, %[2]d so far, in only %[1]d discrete states. They differ most in %[3]s.", e.Clocks
	}
	var names, remedies []string
	for _, part := range parts[:min(len(parts), mostParts)] {
		name, remedy := a.describePart(part, isClock)
		names = append(names, name)
		if !slices.Contains(remedies, remedy) {
			remedies = append(remedies, remedy)
		}
	}
	if len(names) > 0 {
		hints = append(hints, fmt.Sprintf(grew, e.Discrete, e.Zones, strings.Join(slices.Compact(names), ", then in ")))
	}
	if sentences := symmetryOf(e); len(sentences) > 0 {
		hints = append(hints, strings.Join(sentences, " "))
	}
	remedies = append(remedies, "raise the budget")
	if a.query.Bound == 0 {
		remedies = append(remedies, "give a bound, to search short runs only")
	}
	return append(hints, "To get a verdict: "+strings.Join(remedies, "; or ")+".")
}

func (a adviser) describePart(p engine.Part, isClock bool) (name, remedy string) {
	switch {
	case p.Kind == engine.Locations:
		return "the locations of " + p.Name, "check fewer instances"
	case p.Kind == engine.Messages && isClock:
		return "the ages of the messages on " + p.Name, "let the network's delay start at 0"
	case p.Kind == engine.Messages:
		return "the messages on their way on " + p.Name, "send fewer messages, or give their fields smaller ranges"
	case p.Kind == engine.Formula && isClock:
		return "the clock for the formula's bound " + a.query.Net.FormatTime(p.Bound), "start the formula's intervals at 0, or shorten them"
	case p.Kind == engine.Formula:
		return "what the formula and the assumptions must remember", "split the formula, or drop assumptions"
	case isClock:
		return "the clock " + p.Name, "bring the longest and the shortest time bounds closer together"
	}
	return "the variable " + p.Name, "narrow the ranges of variables, and reset them once their values no longer matter"
}

func symmetryOf(e *engine.Exhausted) (sentences []string) {
	if len(e.Exchanged) > 0 {
		sentences = append(sentences, fmt.Sprintf("Symmetry applied to the instances of %s.", strings.Join(e.Exchanged, " and ")))
	}
	for _, o := range e.Obstacles {
		cause := [...]string{
			symmetry.Unused:       "this kind of search must tell them apart",
			symmetry.Declarations: "they differ in a range or an initial value; let them start alike",
			symmetry.Code: fmt.Sprintf("%s tells them apart; only store an index, compare it with == or !=, or select from an array with it",
				place(o)),
			symmetry.ReceiveOrder: "it matters in which order they receive a broadcast; let each write only its own variables",
			symmetry.Question:     "the formula or an assumption tells them apart; speak of all alike, with forall or exists",
		}[o.Kind]
		sentences = append(sentences, fmt.Sprintf("Symmetry did not apply to the instances of %s: %s.", o.Template, cause))
	}
	return sentences
}

func place(o symmetry.Obstacle) string {
	if o.Pos.Line == 0 {
		return "a transition or an invariant"
	}
	return fmt.Sprintf("%s:%d", filepath.Base(o.Pos.File), o.Pos.Line)
}
