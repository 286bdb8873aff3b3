package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// maxCount bounds the number with which a count over time is compared on a model.
const maxCount = 1000

// declareEvents gives each name of a transition a variable, which only an outsider can use: P.win.
func (e env) declareEvents(p *process) {
	for _, edge := range p.template.Edges {
		name := edge.Name
		if name.Text == "" || e.stopped() {
			continue
		}
		e.try(func() {
			source.Throw(name.Err)
			other := memberOf(p, name.Text)
			if v, _ := other.(value); e.isEvent(v.expr) {
				return
			}
			if other != nil {
				source.Fail(name.Pos, "%s names both an event and %s of %s; rename one", name.Text, kindOf(other), p.template.Text)
			}
			e.spend(declarationParts, name.Pos)
			p.parts[name.Text] = scalar(e.allocate(e.prefix+name.Text, goTypes["bool"], model.Event, nil).variable(), true)
		})
	}
}

func (e env) isEvent(x model.Expr) bool {
	id, ok := x.(model.Var)
	return ok && e.net.Variables[id].Role == model.Event
}

// nameTransition makes t an occurrence of an event of the automaton.
func (e env) nameTransition(t *model.Transition, name ast.Name) {
	if v, _ := e.processes[e.owner].parts[name.Text].(value); e.isEvent(v.expr) {
		t.Name = name.Text
		t.Event = model.VarID(v.expr.(model.Var))
	}
}

// compareCount spells `count[0,1] e <= 3` in terms of "at least", which is all that engines know.
func (e env) compareCount(x *ast.Expr) *mitl.Formula {
	counted, bound, op := x.Args[0].Unparen(), x.Args[1], x.Op
	if counted.Kind != ast.Count {
		counted, bound, op = bound.Unparen(), counted, op.Swapped()
	}
	if !e.inFormula {
		source.Fail(counted.Pos, "a count over time can be used only in a property; here, count with a variable")
	}
	event, interval, n := e.formula(counted.Args[0]), e.interval(counted.Interval), e.constant(bound)
	if _, discrete := event.Discrete(); !discrete || !e.needsEvent(event) {
		source.Fail(counted.Args[0].Pos, `%s is no event, so it has no occurrences to count; give a transition a "name", and count that`, counted.Args[0].Quote())
	}
	if n > maxCount && e.file != nil {
		source.Fail(bound.Pos, "on a model, a count can be compared with at most %d; scale the rate and the interval down", maxCount)
	}
	atLeast := func(least int64) *mitl.Formula {
		if least <= 0 {
			return mitl.Constant(true)
		}
		return &mitl.Formula{Op: mitl.Count, Interval: interval, Least: least, Args: []*mitl.Formula{event}, Pos: counted.Pos}
	}
	fewer := func(than int64) *mitl.Formula { return e.connect(mitl.Not, x.Pos, atLeast(than)) }
	switch op {
	case model.Less:
		return fewer(n)
	case model.AtMost:
		return fewer(n + 1)
	case model.Greater:
		return atLeast(n + 1)
	case model.AtLeast:
		return atLeast(n)
	case model.Equal:
		return e.connect(mitl.And, x.Pos, atLeast(n), fewer(n+1))
	}
	return e.connect(mitl.Or, x.Pos, fewer(n), atLeast(n+1))
}

// needsEvent reports whether f is false wherever no event happens.
func (e env) needsEvent(f *mitl.Formula) bool {
	switch f.Op {
	case mitl.And:
		return slices.ContainsFunc(f.Args, e.needsEvent)
	case mitl.Or:
		return !slices.ContainsFunc(f.Args, func(arg *mitl.Formula) bool { return !e.needsEvent(arg) })
	}
	return e.isEvent(f.Expr) || f.Is(false)
}
