package recording

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/lint"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// ErrEmpty is the error for a recording without events.
var ErrEmpty = errors.New("nothing was recorded; call Set, SetInt, Enter or Event before Stop")

// pose resolves a request against the recorded names and the request's constants. If it is about
// keys, the query's formula is the one for a single key.
func (h *history) pose(request query.Request) (*query.Query, *quantifier, error) {
	if err := h.name(request.Settings.Constants); err != nil {
		return nil, nil, err
	}
	q := query.Question{Text: strings.TrimSpace(request.Formula + request.Reach)}
	if q.Text == "" {
		return nil, nil, errors.New(`the formula is empty; write one such as "G !failed"`)
	}
	text := native.Named("formula", request.Formula)
	if request.Reach != "" {
		q.Kind = query.Reaches
		text = native.Named("state to reach", request.Reach)
	}
	q.Pos = text.Pos
	tree, over, err := h.unquantify(text, q.Kind)
	if err != nil {
		return nil, nil, err
	}
	c := elab.Over(h.net, elab.Options{Advice: h.advice()})
	switch {
	case over != nil:
		q.Formula, err = c.Formula(tree)
	case q.Kind == query.Reaches:
		q.Formula, err = c.Goal(text)
	default:
		q.Formula, err = c.Question(text)
	}
	if errors.Is(err, source.ErrReported) {
		return nil, nil, fmt.Errorf("the formula reads an element that was never recorded; %s", h.inventory())
	}
	if err != nil {
		return nil, nil, err
	}
	if q.Formula.Uses(mitl.Deadlock, mitl.Timelock) {
		return nil, nil, errors.New("a recording is one run, and cannot show a deadlock or a timelock; ask that of the model")
	}
	warnings := slices.Concat(c.Warnings(), lint.Question(h.started(), q), h.repeats(q.Formula))
	return &query.Query{Net: h.net, Question: q, Warnings: warnings}, over, nil
}

// repeats warns of each name in f that is given one value again and again, as if that were an event.
// A Boolean that stays false is spared, since that is how to record that something never happens.
func (h *history) repeats(f *mitl.Formula) (warnings []*source.Error) {
	suspect := h.readBy(model.Seq(f.Expressions()))
	counts := make([]int, len(h.Tracks))
	values := make([]int64, len(h.Tracks))
	for _, e := range h.Events {
		if counts[e.Track] > 0 && e.Value != values[e.Track] {
			suspect[e.Track] = false
		}
		counts[e.Track]++
		values[e.Track] = e.Value
	}
	for track, t := range h.Tracks {
		if suspect[track] && counts[track] > 1 && t.Kind != Instant && (t.Kind != Boolean || values[track] != 0) {
			warnings = append(warnings, source.Errorf(h.Origin(track),
				"%s is recorded %d times, always with the same value, so it holds that value all the time in between; "+
					"for something that happens at an instant, use Event", t.Name, counts[track]))
		}
	}
	return warnings
}

// name fills in what a formula can mention.
func (h *history) name(constants map[string]string) error {
	var all []declaration
	for _, name := range slices.Sorted(maps.Keys(constants)) {
		n, err := native.ParseExpr(native.Named("the value given for "+name, constants[name]))
		if err != nil {
			return err
		}
		symbol, err := elab.Over(h.net, elab.Options{}).Constant(n)
		if err != nil {
			return err
		}
		if !native.IsName(name) {
			return fmt.Errorf("%q cannot name a constant; use a letter, and then letters, digits and underscores", name)
		}
		all = append(all, declaration{Path{{Word: ast.Normal(name)}}, symbol})
	}
	for track, t := range h.Tracks {
		if t.Kind != Automaton {
			all = append(all, declaration{t.Path, model.Value{Expr: model.Var(h.slots[track]), Bool: t.Kind != Integer}})
		}
		for l := 1; l < len(t.Locations); l++ {
			at := model.Value{Expr: model.At{Automaton: h.slots[track], Location: l}, Bool: true}
			all = append(all, declaration{slices.Concat(t.Path, Path{{Word: t.Locations[l]}}), at})
		}
	}
	names, err := nest(all, 0)
	h.net.Names, _ = names.(model.Scope)
	return err
}

// advice has the remedies for a recording, which declares nothing.
func (h *history) advice() elab.Advice {
	return elab.Advice{
		UnknownName: "\nIt was never recorded: " + h.inventory() + ". Record its first value, or if it is a constant give it with WithConstant",
		NoMember:    "\nA recording has only the locations that were entered. For one that may never be, record a Boolean",
	}
}

// inventory lists the first of the recorded names.
func (h *history) inventory() string {
	const listed = 8
	var names []string
	for _, t := range h.Tracks[:min(len(h.Tracks), listed)] {
		names = append(names, t.Name)
	}
	if len(h.Tracks) > listed {
		names = append(names, "...")
	}
	return "the recording has " + strings.Join(names, ", ")
}
