package elab

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// send elaborates `send Ask(term) to Node[j]`.
func (e env) send(s *ast.Stmt) model.Expr {
	name, _ := s.Message()
	if e.observer != "" || !e.inTransition {
		source.Fail(s.Pos, `%s must not send a message; send it in a transition's "do"`, cmp.Or(e.observer, "a formula"))
	}
	m := e.messageNamed(name.Name, name.Pos)
	setup, values := e.fieldValues(m, s)
	find, addressees := e.addressees(s.To)
	if e.protection == unreachable {
		return nil
	}
	all := []model.Expr{setup, find}
	for _, to := range addressees {
		l := e.linkTo(m.network, to.automaton, s.Pos)
		e.openRoute(l, m, s.Pos)
		post := e.post(l, m, values)
		e.spend(size(post), s.Pos)
		all = append(all, onlyIf(to.when, post))
	}
	return seq(all...)
}

// fieldValues returns what computes the fields of a message and checks their ranges, and then their values.
func (e env) fieldValues(m *message, s *ast.Stmt) (setup model.Expr, values []model.Expr) {
	name, args := s.Message()
	fields := m.fields.fields
	mayOmit := s.Expr.Kind == ast.List && len(fields) > 0 && len(s.Expr.Fields) == len(args)
	if len(args) != len(fields) && !mayOmit {
		source.Fail(name.Pos, "%s needs a value for each of its fields; write %s", m.Text, strings.TrimSuffix(m.Text+"("+strings.Join(m.fields.fieldNames(), ", ")+")", "()"))
	}
	if len(fields) == 0 {
		return nil, nil
	}
	checked := e.temporary(m.Text, m.fields)
	setup, values = e.contents(m.fields, &ast.Expr{Kind: ast.List, Pos: name.Pos, Args: args, Fields: s.Expr.Fields})
	return seq(setup, fill(checked, values)), e.cellsOf(checked, m.fields, name)
}

// addressee is an automaton that a statement may send to.
type addressee struct {
	automaton int
	when      model.Expr
}

// addressees elaborates what follows "to". It also returns what must run first.
func (e env) addressees(x *ast.Expr) (setup model.Expr, all []addressee) {
	switch meaning := e.reference(x).(type) {
	case *process:
		return nil, []addressee{{meaning.inside.owner, model.True}}
	case endpoint:
		return nil, []addressee{{meaning.automaton, model.True}}
	case *family:
		for _, item := range meaning.items {
			if to := item.(*process).inside.owner; to != e.owner {
				all = append(all, addressee{to, model.True})
			}
		}
		return nil, all
	case selection:
		if index, ok := meaning.selector.(model.Index); ok && is[*process](meaning.choices[0]) {
			return e.chosenAddressee(index, meaning.choices)
		}
	}
	source.Fail(x.Pos, "%s is no automaton; send to one, as in Server or Node[j], or to all other instances, as in Node", x.Quote())
	return nil, nil
}

// chosenAddressee compares an index with each instance's in turn, which keeps them interchangeable.
func (e env) chosenAddressee(index model.Index, instances []entity) (setup model.Expr, all []addressee) {
	if is[model.Const](index.Value) { // which is out of range
		return index, nil
	}
	setup, index.Value = e.once(index.Value, "the index of "+index.Array, widestRange)
	for i, instance := range instances {
		all = append(all, addressee{instance.(*process).inside.owner, model.Apply(model.Equal, index.Value, model.Const(index.Low+int64(i)))})
	}
	return seq(setup, index), all
}

// post puts a message into the first empty slot of a link.
func (e env) post(l *link, m *message, values []model.Expr) model.Expr {
	loss := e.lossOn(l.linkKey)
	var statement model.Expr = model.Overflow{Link: l.number}
	for _, s := range slices.Backward(l.slots) {
		filled := []model.Expr{model.Assign{Target: s.kind, Value: m.kind}, fill(s.fields[m], values), model.SetClock{Clock: s.clock}}
		if s.flying != s.kind {
			filled = append(filled, model.Assign{Target: s.flying, Value: model.Const(l.copies())})
		}
		if !is[model.Const](s.lossy) {
			filled = append(filled, model.Assign{Target: s.lossy, Value: loss})
		}
		statement = model.Cond{If: s.isEmpty(), Then: seq(filled...), Else: statement}
	}
	return statement
}
