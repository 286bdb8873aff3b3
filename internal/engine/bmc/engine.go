// Package bmc searches for runs of up to a given number of steps with an SMT solver.
package bmc

import (
	"context"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
)

// Engine is an engine.Engine over a solver.
type Engine struct {
	net      *model.Network
	solver   *smt.Solver
	bound    int
	encoding Encoding

	symmetries *symmetry.Finder

	// session serves all the searches of a check, since starting one costs more than most queries.
	session *smt.Session
	turns   turns
}

// New returns an engine that looks at least bound steps ahead. All calls of Find must have the
// same context, and the caller must close the engine.
func New(net *model.Network, solver *smt.Solver, bound int, encoding Encoding) *Engine {
	return &Engine{net: net, solver: solver, bound: bound, encoding: encoding, symmetries: symmetry.NewFinder(net)}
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
	e.symmetries.GivesUp = func() bool { return ctx.Err() != nil }
	e.session, err = e.solver.Open(ctx, "ALL")
	if err == nil {
		e.session.Send("(push 1)\n")
	}
	return err
}

// Find looks for a shortest prefix that meets the goal, and then for a loop.
func (e *Engine) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if err := e.connect(ctx); err != nil {
		return engine.Outcome{}, err
	}
	outcome, err := e.find(goal, (*searcher).search)
	if err != nil || outcome.Found() || outcome.Complete {
		return outcome, err
	}
	patient, differs := forShortLoops(goal)
	if _, err := patient.Testers(e.net); !differs || err != nil {
		return outcome, nil
	}
	// That goal is harder to meet, and only its loops are searched, so a proof would say nothing of this one.
	return e.find(patient, func(s *searcher) (engine.Outcome, error) { return s.loops(false) })
}

// haltingSteps is what an imagined end takes at least: one step to halt, and one to loop.
const haltingSteps = 2

func (e *Engine) find(goal engine.Goal, search func(*searcher) (engine.Outcome, error)) (outcome engine.Outcome, err error) {
	s := &searcher{Engine: e, goal: goal, bound: e.bound, whole: goal.Omit == nil}
	s.translation, err = translate.New(e.net, goal, translate.Options{Logarithmic: e.encoding == Direct, Omit: goal.Omit})
	if err != nil {
		return outcome, err
	}
	if s.translation.Halts != s.translation.False {
		s.bound += haltingSteps
	}
	outcome, err = search(s)
	if err != nil {
		return outcome, fmt.Errorf("%w, while %s was looking %d steps ahead", err, e.solver.Name, s.depth)
	}
	return outcome, nil
}
