package recording

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// A quantifier over keys is not expanded, as one over a range is. It is taken out of the formula:
//
//	G forall (id in request) (request(id) -> F[0,1s] reply(id))
//
// leaves a formula about two events named "request(id)" and "reply(id)", which is then judged once
// for each key. That is right wherever the quantifier commutes with all that is around it.

// quantifier is `forall (id in request)`.
type quantifier struct {
	variable string
	track    int
	pos      source.Pos
	// missing is set if the formula names an event that never happened. That can be the very
	// violation, as when nothing gets a reply, but a misspelling must not pass.
	missing error
}

const keyedExample = "forall (id in request) G (request(id) -> F[0,1s] reply(id))"

// unquantify returns the quantifier over keys in a text, if it has one, and the rest of the text.
func (h *history) unquantify(text native.Text, kind query.Kind) (tree *ast.Expr, over *quantifier, err error) {
	tree, err = native.ParseKeyed(text, func(name string) bool { return h.net.Names[name] != nil })
	if err != nil {
		return nil, nil, err
	}
	err = source.Catch(func() {
		over = h.takeQuantifier(tree, kind == query.Satisfies, nil)
		tree.Walk(func(x *ast.Expr) {
			if x.Kind == ast.Call && h.instant(x.Args[0].String()) >= 0 {
				source.Fail(x.Pos, "the key in %s must be the variable of a quantifier over keys, as in %s", x.Quote(), keyedExample)
			}
		})
	})
	return tree, over, err
}

// instant returns the track of the Instant with some name, or -1.
func (h *history) instant(name string) int {
	track, known := h.byName[name]
	if !known || h.Tracks[track].Kind != Instant {
		return -1
	}
	return track
}

// takeQuantifier rewrites x without its quantifier over keys, and returns the one found so far.
func (h *history) takeQuantifier(x *ast.Expr, commutes bool, found *quantifier) *quantifier {
	i := slices.IndexFunc(x.Bound, func(v *ast.Variable) bool { return h.instant(v.Type.Name) >= 0 })
	if i >= 0 {
		switch {
		case found != nil || slices.ContainsFunc(x.Bound[i+1:], func(v *ast.Variable) bool { return h.instant(v.Type.Name) >= 0 }):
			source.Fail(x.Pos, "a formula can have only one quantifier over keys; check each on its own")
		case !commutes || x.Kind != ast.Quantifier || x.Logic != mitl.And:
			source.Fail(x.Pos, "only forall can range over keys, at the start of a formula or of its G, as in %s", keyedExample)
		}
		found = h.bindKey(x.Bound[i], x.Args[0])
		x.Bound = slices.Delete(x.Bound, i, i+1)
		if len(x.Bound) == 0 {
			x.Kind = ast.Paren
		}
	}
	universal := x.Kind == ast.Paren || x.Is(mitl.And) || x.Is(mitl.Always) || x.Kind == ast.Quantifier && x.Logic == mitl.And
	for _, arg := range x.Args {
		found = h.takeQuantifier(arg, commutes && universal, found)
	}
	return found
}

func (h *history) hasKeys(track int) bool {
	return slices.ContainsFunc(h.Events, func(e Event) bool { return e.Track == track && e.Value != 0 })
}

// bindKey makes a plain name of each use of a key in the body of its quantifier.
func (h *history) bindKey(v *ast.Variable, body *ast.Expr) *quantifier {
	over := &quantifier{variable: v.Text, track: h.instant(v.Type.Name), pos: v.Type.Pos}
	if !h.hasKeys(over.track) {
		source.Fail(v.Type.Pos, "%s has no keys; record it with EventFor", v.Type.Name)
	}
	body.Walk(func(x *ast.Expr) {
		if x.Kind == ast.Ident && x.Name == v.Text {
			source.Fail(x.Pos, "%s is a key, which only an event can take, as in %s(%[1]s)", v.Text, v.Type.Name)
		}
		if x.Kind != ast.Call || len(x.Args) != 2 || x.Args[1].Kind != ast.Ident || x.Args[1].Name != v.Text {
			return
		}
		event := x.Args[0].String()
		if _, known := h.byName[event]; !known {
			over.missing = source.Errorf(x.Pos, "%s was never recorded: %s", event, h.inventory())
			source.Throw(h.Declare(event, Instant))
			h.declare(h.Tracks[len(h.Tracks)-1])
			h.initial = append(h.initial, 0)
		}
		if h.instant(event) < 0 {
			source.Fail(x.Pos, "%s is no event, so it has no keys; record it with EventFor", event)
		}
		track := h.instant(event)
		happens := slices.ContainsFunc(h.Events, func(e Event) bool { return e.Track == track })
		if happens && !h.hasKeys(track) {
			source.Fail(x.Pos, "%s has no keys; record it with EventFor, or write it without (%s)", event, v.Text)
		}
		name := fmt.Sprintf("%s(%s)", event, v.Text)
		h.net.Names[name] = model.Value{Expr: model.Var(h.slots[track] + 1), Bool: true}
		*x = ast.Expr{Kind: ast.Ident, Pos: x.Pos, Name: name}
	})
	return over
}
