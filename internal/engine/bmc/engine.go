// Package bmc searches for runs of up to a given number of steps with an SMT solver.
package bmc

import (
	"context"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
)

// Engine is a engine.Engine over a solver.
type Engine struct {
	net      *model.Network
	solver   *smt.Solver
	bound    int
	encoding Encoding

	// session serves all the searches of a check, since starting one costs more than most queries.
	session *smt.Session
}

// New returns an engine that looks at least bound steps ahead. All calls of Find must have the
// same context, and the caller must close the engine.
func New(net *model.Network, solver *smt.Solver, bound int, encoding Encoding) *Engine {
	return &Engine{net: net, solver: solver, bound: bound, encoding: encoding}
}

// Close frees the solver.
func (e *Engine) Close() {
	if e.session != nil {
		e.session.Close()
	}
}

func (e *Engine) connect(ctx context.Context) (err error) {
	if e.session != nil {
		return nil
	}
	if e.session, err = e.solver.Open(ctx, "ALL"); err == nil {
		e.session.Send("(push 1)\n")
	}
	return err
}

// restart makes the solver forget all that it was told, and sets a budget until the next restart.
// A budget counts Z3's units of work, so that results do not depend on the machine's load.
func (e *Engine) restart(budget int) {
	e.session.Send("(pop 1)\n")
	if e.solver.IsZ3() {
		// Unlike :rlimit, this option does not reach the other contexts of the process.
		e.session.Send(fmt.Sprintf("(set-option :reproducible-resource-limit %d)\n", budget))
	}
	e.session.Send("(push 1)\n")
}

func (e *Engine) open(f *cltloc.Formula, budget int) *words {
	e.restart(budget)
	return newWords(e.session, f, e.encoding, e.bound+1)
}

// Find looks for a shortest prefix that meets the goal, and then for a loop. Auto tries that on
// fewer automata first: what has no run there has none at all, and a run that the whole network
// cannot make brings the others back.
func (e *Engine) Find(ctx context.Context, goal engine.Goal) (outcome engine.Outcome, err error) {
	if err := e.connect(ctx); err != nil {
		return outcome, err
	}
	s := &searcher{Engine: e, goal: goal}
	for _, cut := range s.cuts() {
		s.whole, s.strengthened = !slices.Contains(cut, true), false
		if s.translation, err = translate.New(e.net, goal, translate.Options{Logarithmic: e.encoding == Direct, Cut: cut}); err != nil {
			return outcome, err
		}
		if outcome, err = s.search(); err != nil {
			return outcome, fmt.Errorf("%w, while %s was looking %d steps ahead", err, e.solver.Name, s.depth)
		}
		if outcome.Run == nil || s.whole || s.isReal(outcome.Run) {
			break
		}
	}
	return outcome, nil
}
