// Package bounded searches for runs of up to a given number of steps with an SMT solver.
package bounded

import (
	"context"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/search"
	"github.com/gotatest/go-tatest/internal/smt"
	"github.com/gotatest/go-tatest/internal/translate"
)

// Engine is a search.Engine over a solver.
type Engine struct {
	net      *model.Network
	solver   *smt.Solver
	bound    int
	encoding Encoding
}

// New returns an engine that looks at least bound steps ahead.
func New(net *model.Network, solver *smt.Solver, bound int, encoding Encoding) *Engine {
	return &Engine{net, solver, bound, encoding}
}

// Find looks for a shortest prefix that meets the goal, and then for a loop. Auto tries that on
// fewer automata first: what has no run there has none at all, and a run that the whole network
// cannot make brings the others back.
func (e *Engine) Find(ctx context.Context, goal search.Goal) (outcome search.Outcome, err error) {
	s := &searcher{Engine: e, ctx: ctx, goal: goal}
	for _, cut := range s.cuts() {
		s.whole = !slices.Contains(cut, true)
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
