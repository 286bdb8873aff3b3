package bmc

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Unrolling rules out the runs of one length at a time. An inductive invariant rules out all at once:
// it holds in the first state, each step keeps it, and no state that has it meets the goal. Those three
// conditions are Horn clauses over one unknown predicate, which Z3 can often solve for.
//
// Its answer is not taken on trust. The definition that comes back is put into the same clauses, and
// an ordinary query must find no way to break them.

// proof is the outcome of an attempt at induction. A solver that fails leaves it undecided: the
// unrolling needs no proof, and reports a solver that is broken or a check that is cancelled.
type proof int

const (
	undecided proof = iota
	proved          // the formula has no finite word, of any length
	refuted         // the solver says that it has one
)

// hornEngine is Spacer without its propagation of equalities, which only slows it down on these clauses.
const hornEngine = "(using-params horn :spacer.eq_prop false)"

// clauses is a formula as conditions on an invariant: it holds at first, each Step keeps it, and
// it rules out every ending.
type clauses struct {
	formula *cltloc.Formula
	parts   []part // each may rest on those before it
}

// part is a predicate that the invariant says of each of some views, which are lists of terms over
// the registers. The clauses assume it of all the views, and establish it of the first few.
type part struct {
	name        string
	views       [][]*smt.Term
	established int
}

// plainClauses have one part, with one view of all the registers.
func plainClauses(f *cltloc.Formula) clauses {
	view := make([]*smt.Term, len(f.Registers))
	for i, r := range f.Registers {
		view[i] = r.Now
	}
	return clauses{f, []part{{"invariant", [][]*smt.Term{view}, 1}}}
}

var (
	now  = smt.Printer{}
	next = smt.Printer{Name: func(v *smt.Term) string { return smt.Symbol(v) + "_next" }}
)

func holds(name string, views [][]*smt.Term, p smt.Printer) string {
	all := make([]string, len(views))
	for i, view := range views {
		args := make([]string, len(view))
		for j, t := range view {
			args[j] = p.Text(t)
		}
		all[i] = smt.Apply(name, args...)
	}
	return junction("and", all...)
}

type implication struct{ premise, conclusion string }

func (c clauses) implications() []implication {
	f := c.formula
	var fixed []*smt.Term
	for _, r := range f.Registers {
		if r.IsRigid() && r.Initial != nil {
			fixed = append(fixed, f.Equal(r.Now, r.Initial))
		}
	}
	assumed := now.Text(f.And(fixed...))
	step := junction("and", now.Text(f.Step), following(f, now, next))
	var all []implication
	for _, p := range c.parts {
		assumed = junction("and", assumed, holds(p.name, p.views, now))
		all = append(all,
			implication{now.Text(f.Initially()), holds(p.name, p.views[:p.established], now)},
			implication{junction("and", assumed, step), holds(p.name, p.views[:p.established], next)})
	}
	for _, ending := range f.Endings {
		all = append(all, implication{junction("and", assumed, now.Text(ending.When)), "false"})
	}
	return all
}

// typed lists each variable of the clauses with its sort.
func (c clauses) typed() (names []string) {
	for _, v := range variables(c.formula) {
		names = append(names, now.Text(v)+" "+now.Sort(v.Sort))
	}
	for _, r := range c.formula.Registers {
		names = append(names, next.Text(r.Now)+" "+now.Sort(r.Now.Sort))
	}
	return names
}

// induct asks Z3's Horn engine for an invariant, and trusts it only once a separate query has checked it.
func (e *Engine) induct(f *cltloc.Formula, budget int) proof {
	c := plainClauses(f)
	definition, outcome := e.findInvariant(c, budget)
	if outcome == proved && !e.isInvariant(c, definition) {
		return undecided
	}
	return outcome
}

func (e *Engine) findInvariant(c clauses, budget int) (definition string, outcome proof) {
	e.afresh(budget, func() bool {
		definition, outcome = e.solve(c)
		return outcome != undecided
	})
	return definition, outcome
}

func (e *Engine) solve(c clauses) (definition string, outcome proof) {
	for _, p := range c.parts {
		sorts := make([]string, len(p.views[0]))
		for i, t := range p.views[0] {
			sorts[i] = now.Sort(t.Sort)
		}
		e.session.Send(fmt.Sprintf("(declare-fun %s (%s) Bool)\n", p.name, strings.Join(sorts, " ")))
	}
	bound := "((" + strings.Join(c.typed(), ") (") + "))"
	for _, clause := range c.implications() {
		e.session.Send(assert(smt.Apply("forall", bound, smt.Apply("=>", clause.premise, clause.conclusion))))
	}
	if safe, err := e.session.CheckUsing(hornEngine); err != nil {
		return "", undecided
	} else if !safe {
		return "", refuted
	}
	solution, err := e.session.Ask("(get-model)")
	if err != nil {
		return "", undecided
	}
	for _, item := range solution.List {
		if item.Head() == "define-fun" {
			definition += item.String() + "\n"
		}
	}
	return definition, proved
}

// isInvariant checks a definition against the clauses, for every view.
func (e *Engine) isInvariant(c clauses, definition string) bool {
	for i, p := range c.parts {
		c.parts[i].established = len(p.views)
	}
	var breached bool
	var err error
	e.afresh(lastBudget, func() bool {
		breached, err = e.isBreached(c, definition)
		return err == nil
	})
	return err == nil && !breached
}

func (e *Engine) isBreached(c clauses, definition string) (bool, error) {
	e.session.Send(definition)
	for _, name := range c.typed() {
		e.session.Send("(declare-const ", name, ")\n")
	}
	var breaches []string
	for _, clause := range c.implications() {
		breaches = append(breaches, smt.Apply("and", clause.premise, smt.Apply("not", clause.conclusion)))
	}
	e.session.Send(assert(junction("or", breaches...)))
	return e.session.Check()
}
