package elab

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// Formulas are given as text, since the native grammar needs to know which names are declared:
// `H -1 < n` starts with a subtraction if H is a name, and with an operator if it is not.

// Question elaborates a formula to check, which may be `G !timelock`, or `G state` with the atom `deadlock`.
func (m *Model) Question(text native.Text) (*mitl.Formula, error) {
	return m.parsed(text, env.question)
}

// Assumption elaborates a formula that picks runs.
func (m *Model) Assumption(text native.Text) (*mitl.Formula, error) {
	return m.parsed(text, env.formula)
}

// Goal elaborates a state to reach.
func (m *Model) Goal(text native.Text) (*mitl.Formula, error) { return m.parsed(text, env.goal) }

// Formula elaborates a formula that has been parsed.
func (m *Model) Formula(x *ast.Expr) (*mitl.Formula, error) {
	e := m.formulas
	e.inFormula = true
	return source.Try(func() *mitl.Formula { return e.formula(x) })
}

func (m *Model) parsed(text native.Text, elaborate func(env, *ast.Expr) *mitl.Formula) (*mitl.Formula, error) {
	e := m.formulas
	e.inFormula = true
	return source.Try(func() *mitl.Formula {
		source.Throw(e.timedUrgency)
		source.Throw(e.budget.Spend(len(text.Value), text.Pos))
		x, err := native.ParseFormula(text, e.scope.has)
		source.Throw(err)
		return elaborate(e, x)
	})
}

var locks = map[string]mitl.Op{"deadlock": mitl.Deadlock, "timelock": mitl.Timelock}

func (e env) question(x *ast.Expr) *mitl.Formula {
	name := operandOf(mitl.Not, operandOf(mitl.Always, x))
	if name == nil || name.Kind != ast.Ident || locks[name.Name] == 0 || e.scope.has(name.Name) {
		e.deadlock = operandOf(mitl.Always, x) != nil && !e.scope.has("deadlock")
		e.asked = askedIn(x)
		f := e.formula(x)
		if f.Uses(mitl.Deadlock) && f.Invariant() == nil {
			source.Fail(x.Pos, "deadlock cannot be used with another temporal operator; write G (deadlock -> state)")
		}
		return f
	}
	lock := &mitl.Formula{Op: locks[name.Name], Pos: name.Pos}
	return e.connect(mitl.Always, x.Pos, e.connect(mitl.Not, name.Pos, lock))
}

// operandOf returns the operand of x if x applies op without an interval, and nil otherwise.
func operandOf(op mitl.Op, x *ast.Expr) *ast.Expr {
	if x == nil || !x.Unparen().Is(op) || x.Unparen().Interval != nil {
		return nil
	}
	return x.Unparen().Args[0].Unparen()
}

func (e env) goal(x *ast.Expr) *mitl.Formula {
	goal := e.formula(x)
	goal.Walk(func(f *mitl.Formula) {
		if f.Op.IsTemporal() {
			source.Fail(f.Pos, "a state to reach has no temporal operator; remove it, or check this as a formula")
		}
	})
	return goal
}

// Query elaborates a query of an imported model, within a budget of its own. One that we do not
// model is Unsupported, and not an error.
func (m *Model) Query(written *ast.Query) (query.Question, error) {
	e := m.queries.observing("a query")
	e.budget = &Budget{}
	e.inFormula = true
	e.warnings = append(e.warnings, written.Warnings...)
	q := query.Question{Kind: written.Kind, Text: written.Text, Pos: written.Pos}
	err := source.Catch(func() {
		source.Throw(written.Err)
		if written.Language == ast.TACK {
			q.Formula = e.tackFormula(written.Formula)
		} else {
			e.ask(&q, written)
		}
		if q.Kind != query.Invariantly && q.Kind != query.Possibly || q.Formula.Uses(mitl.Deadlock) {
			source.Throw(e.timedUrgency)
		}
	})
	if errors.As(err, &source.Refusal{}) {
		return query.Question{Kind: query.Unsupported, Text: q.Text, Pos: q.Pos, Refusal: err.Error()}, nil
	}
	return q, err
}

func (e env) ask(q *query.Question, written *ast.Query) {
	defer e.release(len(e.held))
	q.Formula = mitl.Constant(true)
	if written.Formula != nil {
		q.Formula = e.formula(written.Formula)
	}
	if written.Then != nil {
		q.Then = e.formula(written.Then)
	}
	for _, x := range written.Terms {
		q.Terms = append(q.Terms, e.term(x))
	}
}

func (e env) term(x *ast.Expr) query.Term {
	s := e.side(x)
	if !s.hasClocks() {
		return query.Term{Text: x.String(), Expr: s.expr}
	}
	if s.minus != nil || !s.isZero() || s.plus.offset != nil {
		source.Refuse(x.Pos, "sup and inf of expressions over clocks", "ask for one clock, with constant indices")
	}
	term := query.Term{Text: x.String(), Clock: model.ClockID(s.plus.id())}
	if _, late := e.starts[term.Clock]; late {
		source.Refuse(x.Pos, "sup and inf of clocks with an initial value", "ask whether a bound holds, with A[]")
	}
	return term
}
