// Package zone is the built-in engine. It searches every run of a network, with no bound and no
// solver, on symbolic states whose clock values are zones. docs/internals/zones.md says how.
//
// This package has the searches, and their budgets. Each works on three layers, which system.go
// puts together: graph gives the successors of the network, product runs the testers beside it, and
// abstraction packs the states for the passed list.
package zone

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/memory"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
)

// ErrMemory is wrapped by the error of a search that has used up its memory.
var ErrMemory = memory.ErrSpent

// Options tune an engine. The zero value is the default.
type Options struct {
	// MemoryLimit is the most bytes that a search may hold. With 0, a search gives up when the
	// heap of the whole process fills its share of the machine.
	MemoryLimit int64

	// Progress is called now and then, from the goroutine that searches.
	Progress func(Stats)

	// Effort is the most work that one call of Find may do, in units of about a millisecond that do
	// not depend on the machine; 0 is no limit. A search that uses it up finds nothing, and is not Complete.
	Effort int

	// Pause is called after about each unit of that work, and may block while another engine has its turn.
	Pause func()

	NoSymmetry bool // treat interchangeable instances as different
	Plain      bool // use no reduction and no fast path: the reference for tests
}

// Stats measure the searches of an engine.
type Stats struct {
	Zones   int   // stored, and not subsumed by a larger one
	Visited int   // expanded
	Bytes   int64 // held by the largest search
}

// Engine searches the runs of one network. It is not safe for concurrent use.
type Engine struct {
	net        *model.Network
	options    Options
	symmetries *symmetry.Finder

	hullOrder     hullOrder
	pipelining    pipelining
	onlySimulates bool // only tests set it, since a small network leaves the simulations no turn

	finished   Stats
	growth     *engine.Exhausted // set once a budget has run out
	active     []*walk           // the searches under way, outermost first
	endTurn    func() bool       // ends the turn of a search that is in a race, and says whether to go on
	lastReport time.Time
	spent      int // of the effort
}

// New returns an engine for a network.
func New(net *model.Network, options Options) *Engine {
	return &Engine{net: net, options: options, symmetries: symmetry.NewFinder(net), pipelining: defaultPipelining(), lastReport: time.Now()}
}

// Stats returns the sum over the searches so far.
func (e *Engine) Stats() Stats {
	stats := e.finished
	for _, w := range e.active {
		stats.Zones += w.passed.Live() + w.hulls.Len()
		stats.Visited += w.visited
	}
	stats.Bytes = max(stats.Bytes, e.held())
	return stats
}

func (e *Engine) held() (bytes int64) {
	for _, w := range e.active {
		bytes += w.bytes()
	}
	return bytes
}

var errEffort = errors.New("the search has had its share of work")

const reportEvery = 100 * time.Millisecond

// pulse is where a search is cancelled, runs out of memory or reports its progress.
func (e *Engine) pulse(ctx context.Context) error {
	if e.endTurn != nil && !e.endTurn() {
		return errOvertaken
	}
	return e.checkBudgets(ctx)
}

// checkBudgets is a pulse that does not end the turn.
func (e *Engine) checkBudgets(ctx context.Context) error {
	if e.options.Pause != nil {
		e.options.Pause()
	}
	if err := context.Cause(ctx); err != nil {
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			e.noteGrowth()
		}
		return err
	}
	if e.options.Effort > 0 && e.spent > e.options.Effort {
		return errEffort
	}
	if e.options.Progress != nil && time.Since(e.lastReport) >= reportEvery {
		e.lastReport = time.Now()
		e.options.Progress(e.Stats())
	}
	err := memory.Limit(e.options.MemoryLimit).Check(e.held(), 0)
	if err != nil {
		e.noteGrowth()
	}
	return err
}

// explain adds to an error how far the search got.
func (e *Engine) explain(err error) error {
	if err == nil {
		return nil
	}
	stats := e.Stats()
	err = fmt.Errorf("%w; the search had visited %d zones and stored %d, in %s", err, stats.Visited, stats.Zones, memory.Megabytes(stats.Bytes))
	if e.growth == nil {
		return err
	}
	e.growth.Cause = err
	return e.growth
}
