package sampling

import (
	"context"
	"fmt"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// cell is a formula at one step.
type cell struct {
	formula *smt.Term
	step    int
}

// unrolling writes formulas of discrete time out as terms for a solver, step by step.
type unrolling struct {
	*smt.Builder
	logic        *logic
	startsAtZero bool // time begins at step 0, and every track is false before
	terms        map[cell]*smt.Term
	used         []cell // the tracks' cells, in the order of their first use
}

func newUnrolling(l *logic, startsAtZero bool) *unrolling {
	return &unrolling{Builder: smt.NewBuilder(), logic: l, startsAtZero: startsAtZero, terms: map[cell]*smt.Term{}}
}

func (u *unrolling) at(f *smt.Term, step int) *smt.Term {
	c := cell{f, step}
	if u.terms[c] == nil {
		u.terms[c] = u.write(f, step)
	}
	return u.terms[c]
}

func (u *unrolling) write(f *smt.Term, step int) *smt.Term {
	args := make([]*smt.Term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = u.at(arg, step)
	}
	switch f.Op {
	case smt.Literal:
		return u.Bool(f == u.logic.True)
	case smt.Not:
		return u.Not(args[0])
	case smt.And:
		return u.And(args...)
	case smt.Or:
		return u.Or(args...)
	case smt.Equal:
		return u.Equal(args[0], args[1])
	case smt.Ite:
		return u.Ite(args[0], args[1], args[2])
	}
	if s, shifted := u.logic.shifts[f]; shifted {
		return u.at(s.formula, step+s.by)
	}
	if u.startsAtZero && (step < 0 || f == u.logic.begun) {
		return u.Bool(step >= 0)
	}
	u.used = append(u.used, cell{f, step})
	return u.Var(f.Name, smt.Bool)
}

// between lists f at the steps from one to another, both included, in either order.
func (u *unrolling) between(f *smt.Term, from, to int) (terms []*smt.Term) {
	for step := min(from, to); step <= max(from, to); step++ {
		terms = append(terms, u.at(f, step))
	}
	return terms
}

// same says that memory holds the same values at the cuts before two steps.
func (u *unrolling) same(memory []cell, one, other int) *smt.Term {
	equal := make([]*smt.Term, len(memory))
	for i, c := range memory {
		equal[i] = u.Equal(u.at(c.formula, one+c.step), u.at(c.formula, other+c.step))
	}
	return u.And(equal...)
}

// solve reports whether a term can be true, and then the values of the wanted variables.
// An effort above 0 makes Z3 give up after that much work, the same on every machine.
func solve(ctx context.Context, solver *smt.Solver, effort int, term *smt.Term, wanted ...*smt.Term) (map[*smt.Term]bool, bool, error) {
	if ctx.Err() != nil {
		return nil, false, context.Cause(ctx)
	}
	if term.Op == smt.Literal && term.Value.Sign() == 0 {
		return nil, false, nil
	}
	logic := "QF_UF"
	if solver.IsZ3() {
		logic = "QF_FD" // selects its SAT solver
	}
	session, err := solver.Open(ctx, logic)
	if err != nil {
		return nil, false, err
	}
	defer session.Close()
	var printer smt.Printer
	smt.Walk(func(t *smt.Term) {
		if t.Op == smt.Variable {
			session.Send(printer.Declare(t))
		}
	}, append([]*smt.Term{term}, wanted...)...)
	session.Send(printer.Assert(term))
	if effort > 0 && solver.IsZ3() {
		session.Send(fmt.Sprintf("(set-option :reproducible-resource-limit %d)\n", effort))
	}
	if sat, err := session.Check(); !sat {
		return nil, false, err
	}
	names := make([]string, len(wanted))
	for i, t := range wanted {
		names[i] = printer.Text(t)
	}
	numbers, err := session.Values(names)
	values := map[*smt.Term]bool{}
	for i, number := range numbers {
		values[wanted[i]] = number.Sign() != 0
	}
	return values, err == nil, err
}
