package check

import (
	"cmp"
	"errors"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/refine"
	"github.com/gotatest/go-tatest/internal/engine/sampling"
	"github.com/gotatest/go-tatest/internal/engine/zone"
)

// method is an engine, with what the verdict says of it.
type method struct {
	engine.Engine
	kind   verdict.Method
	solver string
	bound  int // 0 if it covers every run

	takeTurns func(first int, pause func(turn int)) // nil unless it can
}

// onAutomata reports whether the method searches the runs of a network, which can jam.
func (m method) onAutomata() bool { return m.kind == verdict.Zones || m.kind == verdict.Solver }

// chooseMethod picks the engine for a query on a network, and returns what frees it.
func (c *checker) chooseMethod() (closeEngine func(), err error) {
	q := c.query
	c.method = c.zones(c.options.Zone.Effort)
	switch {
	case q.Sampling != nil:
		sampler, err := sampling.New(q, c.options.Solver)
		c.method = method{Engine: sampler, kind: verdict.Sampling, bound: q.Bound}
		return func() {}, err
	case q.Bound == 0:
	case !suitsSolver(q.Question):
		c.unused = verdict.NotForSolver
	case c.options.Solver == nil:
		c.unused = verdict.NoSolver
	default:
		solving := bmc.New(q.Net, c.options.Solver, q.Bound, c.options.Encoding)
		c.method = method{Engine: solving, kind: verdict.Solver, solver: c.options.Solver.Name, bound: q.Bound}
		if c.options.Encoding == bmc.Auto {
			c.method.Engine = refine.Loose(q.Net, solving)
			c.method.takeTurns = solving.TakeTurns
		}
		return solving.Close, nil
	}
	return func() {}, nil
}

// mayMixEngines reports whether the user has left the method to the check.
func (c *checker) mayMixEngines() bool {
	return c.options.Encoding == bmc.Auto && !c.options.SolverNamed
}

func suitsSolver(q query.Question) bool {
	switch q.Kind {
	case query.Satisfies, query.Reaches, query.Invariantly, query.Possibly:
		return !q.Formula.Uses(mitl.Deadlock, mitl.Timelock)
	}
	return false
}

// Efforts of the zone engine, in its units of about a millisecond.
const (
	unlimited = 0
	// share is what it gets for a search that it need not finish.
	share = 2000
	// leastShare is the least of that which one of many conjuncts gets.
	leastShare = 100
	// hintShare is what it gets for a search that only decides on a piece of advice.
	hintShare = 30
)

// zones returns the zone engine, for searches of up to some effort.
func (c *checker) zones(effort int) method {
	options := c.options.Zone
	options.Effort = effort
	on := func(net *model.Network) engine.Engine { return zone.New(net, options) }
	if options.Plain {
		return method{Engine: on(c.query.Net), kind: verdict.Zones}
	}
	return method{Engine: refine.New(c.query.Net, on), kind: verdict.Zones}
}

// finding is what a search came to.
type finding struct {
	engine.Evidence
	found    bool
	complete bool // if nothing was found, there is nothing at any length
	beyond   bool // the zone engine found it for a check on a solver
	refuted  bool // a recording contradicts the goal
	value    string
}

// as returns a verdict with the finding as its evidence.
func (f finding) as(kind verdict.Kind) verdict.Result {
	result := verdict.Result{Kind: kind, Evidence: f.Evidence, Value: f.value}
	if f.beyond && kind != verdict.Vacuous {
		result.Unused = verdict.BeyondTheBound
	}
	return result
}

// ask has a method search, and confirms what it finds. A run that faults is the error faulted.
func (c *checker) ask(m method, goal engine.Goal) (finding, error) {
	goal.Watched = c.watched
	goal.FaultFree = goal.Kind == engine.Timelock && c.isFaultFree()
	outcome, err := m.Find(c.ctx, goal)
	if err != nil {
		return finding{}, err
	}
	if outcome.FaultFree {
		c.faultFree = true
		c.note(neverFaults)
	}
	c.open += outcome.Open
	c.zoneCount += outcome.Zones
	f := finding{found: outcome.Found(), complete: outcome.Complete, beyond: m.kind != c.method.kind, value: outcome.Value}
	f.refuted = outcome.Obstacle != nil
	switch {
	case outcome.Evidence != nil:
		f.Evidence = *outcome.Evidence
	case outcome.Run != nil:
		f.Evidence, err = c.confirm(outcome.Run, goal, cmp.Or(m.solver, "zones"))
	}
	if err == nil && f.Trace != nil && f.Trace.Fault != nil {
		err = faulted{f}
	}
	return f, err
}

// find makes a search on which the verdict rests: one of so many. If the solver has only ruled out
// short runs, the zone engine gets a share of work, so that a test does not pass where Z3 is
// installed and fail where it is not.
func (c *checker) find(goal engine.Goal, among int) (finding, error) {
	f, err := c.ask(c.method, goal)
	if err != nil || f.found || f.complete {
		return f, err
	}
	if c.method.kind == verdict.Solver && c.mayMixEngines() {
		longer, err := c.ask(c.zones(max(share/among, leastShare)), goal)
		if err != nil || longer.found {
			return longer, err
		}
	}
	c.complete = false
	return f, c.mustHaveFinished(f)
}

var errEffort = errors.New("the search had only a share of work, and did not finish")

// mustHaveFinished keeps a check with a share of work from taking a search that ran out for a proof.
func (c *checker) mustHaveFinished(f finding) error {
	if c.method.kind == verdict.Zones && !f.found && !f.complete {
		return errEffort
	}
	return nil
}
