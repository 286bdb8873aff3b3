package bounded

import (
	"errors"
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/cltloc"
	"github.com/gotatest/go-tatest/internal/smt"
)

// proof is the outcome of an attempt at induction.
type proof int

const (
	undecided proof = iota
	proved          // the formula has no finite word, of any length
	refuted         // the solver says that it has one
)

// clauses is a formula as conditions on an invariant: it holds at first, each Step keeps it, and
// it rules out every ending.
type clauses struct {
	formula   *cltloc.Formula
	now, next smt.Printer
}

const invariant = "invariant"

func newClauses(f *cltloc.Formula) clauses {
	return clauses{f, smt.Printer{}, smt.Printer{Name: func(v *smt.Term) string { return smt.Symbol(v) + "_next" }}}
}

func (c clauses) holds(p smt.Printer) string {
	args := make([]string, len(c.formula.Registers))
	for i, r := range c.formula.Registers {
		args[i] = p.Text(r.Now)
	}
	return smt.Apply(invariant, args...)
}

// implications returns the premise and the conclusion of each clause.
func (c clauses) implications() [][2]string {
	f := c.formula
	all := [][2]string{
		{c.now.Text(f.Initially()), c.holds(c.now)},
		{junction("and", c.holds(c.now), c.now.Text(f.Step), following(f, c.now, c.next)), c.holds(c.next)},
	}
	for _, ending := range f.Endings {
		all = append(all, [2]string{junction("and", c.holds(c.now), c.now.Text(ending.When)), "false"})
	}
	return all
}

// typed lists each variable of the clauses with its sort.
func (c clauses) typed() (names []string) {
	for _, v := range variables(c.formula) {
		names = append(names, c.now.Text(v)+" "+c.now.Sort(v.Sort))
	}
	for _, r := range c.formula.Registers {
		names = append(names, c.next.Text(r.Now)+" "+c.now.Sort(r.Now.Sort))
	}
	return names
}

// prove asks Z3's Horn engine for an invariant, within a budget, and trusts it only once a
// separate query has checked it.
func (s *searcher) prove(f *cltloc.Formula, budget int) (proof, error) {
	c := newClauses(f)
	definition, outcome, err := s.findInvariant(c, budget)
	if outcome == proved {
		outcome, err = s.checkInvariant(c, definition, budget)
	}
	if err != nil && s.ctx.Err() == nil {
		return undecided, nil // the unrolling needs none of this, and reports a solver that is broken
	}
	return outcome, err
}

func (s *searcher) findInvariant(c clauses, budget int) (definition string, outcome proof, err error) {
	session, err := s.solver.Open(s.ctx, "HORN")
	if err != nil {
		return "", undecided, err
	}
	defer session.Close()
	sorts := make([]string, len(c.formula.Registers))
	for i, r := range c.formula.Registers {
		sorts[i] = c.now.Sort(r.Now.Sort)
	}
	session.Send(limit(budget), fmt.Sprintf("(declare-fun %s (%s) Bool)\n", invariant, strings.Join(sorts, " ")))
	bound := "((" + strings.Join(c.typed(), ") (") + "))"
	for _, clause := range c.implications() {
		session.Send(assert(smt.Apply("forall", bound, smt.Apply("=>", clause[0], clause[1]))))
	}
	if safe, err := session.Check(); err != nil {
		return "", undecided, err
	} else if !safe {
		return "", refuted, nil
	}
	solution, err := session.Ask("(get-model)")
	for _, part := range solution.List {
		if part.Head() == "define-fun" && len(part.List) > 1 && part.List[1].Atom == invariant {
			return part.String(), proved, nil
		}
	}
	return "", undecided, errors.Join(err, errors.New("the solver gave no invariant"))
}

func (s *searcher) checkInvariant(c clauses, definition string, budget int) (proof, error) {
	session, err := s.solver.Open(s.ctx, "ALL")
	if err != nil {
		return undecided, err
	}
	defer session.Close()
	session.Send(limit(budget), definition, "\n")
	for _, name := range c.typed() {
		session.Send("(declare-const ", name, ")\n")
	}
	var breaches []string
	for _, clause := range c.implications() {
		breaches = append(breaches, smt.Apply("and", clause[0], smt.Apply("not", clause[1])))
	}
	session.Send(assert(junction("or", breaches...)))
	if breached, err := session.Check(); err != nil || breached {
		return undecided, err
	}
	return proved, nil
}

// limit budgets each later query in Z3's own units of work, which do not depend on the machine's
// load. Unlike :rlimit, this option does not reach the other contexts of the process.
func limit(budget int) string {
	return fmt.Sprintf("(set-option :reproducible-resource-limit %d)\n", budget)
}
