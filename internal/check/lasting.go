package check

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/bisect"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// The earliest counterexample under interleaved semantics is often a state between two moves of one
// instant. That looks like an artefact of the model, even where other runs stay in it for seconds. A run
// on which `G safe` fails for a time d is a counterexample to
//
//	G F[0,d) safe
//
// so a few more searches find one, with the longest d that a share of work allows. They never change
// the verdict.

// The work for those searches. To rule a length out is often far cheaper than to find a run of it, so
// glances narrow the length down, and only then does a full search look for the run.
const (
	glanceShare  = 150
	maxGlances   = 16
	lastingShare = 1000
)

// preferLasting replaces a counterexample that ends as it enters a state by one that stays there.
func (c *checker) preferLasting(result *verdict.Result) error {
	q, t := c.query, result.Trace
	if result.Kind != verdict.Violated || q.Question.Kind != query.Satisfies || q.Net.Semantics != model.Interleaved ||
		result.Method == verdict.Sampling || t == nil || !t.Stops() || q.Question.Formula.Uses(mitl.Deadlock, mitl.Timelock) {
		return nil
	}
	s, err := scaleOf(q)
	if err != nil {
		return err
	}
	l := &lastingSearch{checker: c, scale: s, result: result}
	for _, conjunct := range q.Question.Formula.Conjuncts() {
		if tolerating(conjunct, l.margin(), q.Net) != nil {
			l.conjuncts = append(l.conjuncts, conjunct)
		}
	}
	switch {
	case !canWait(t.Final, moment):
		l.search()
	case !l.stay():
		l.keepWaiting()
	}
	return nil
}

// lastingSearch keeps the longest violation so far in a result.
type lastingSearch struct {
	*checker
	scale
	conjuncts []*mitl.Formula // those that a state can violate for some time
	result    *verdict.Result
}

// moment is shorter than any time that a run tells from 0.
var moment = exact.Ratio(1, 1<<60)

func canWait(s replay.State, delay exact.Number) bool {
	_, err := s.Wait(delay)
	return err == nil
}

// stay has the run wait in its last state until something must move, if anything ever must.
func (l *lastingSearch) stay() bool {
	t := l.result.Trace
	if t.Imagined != nil || canWait(t.Final, l.time(l.longest+1)) {
		return false
	}
	length := func(margins int64) exact.Number { return l.margin().Mul(exact.Int(margins)) }
	search := bisect.Above(0, 1)
	for !search.Done() {
		n := search.Next()
		search.Note(n, !canWait(t.Final, length(n)), 0)
	}
	longer := *t.Run
	longer.End = longer.End.Add(length(search.Low))
	return search.Low > 0 && slices.ContainsFunc(l.conjuncts, func(conjunct *mitl.Formula) bool {
		evidence, err := l.confirm(&longer, l.lastingFor(length(search.Low), conjunct), "waiting")
		if err == nil {
			l.keep(evidence, conjunct, length(search.Low))
		}
		return err == nil
	})
}

// keepWaiting keeps a simpler run from losing what this one has: time can pass at its end.
func (l *lastingSearch) keepWaiting() {
	confirm := l.result.Confirm
	if confirm == nil {
		return
	}
	l.result.Confirm = func(run *model.Run) (*replay.Trace, error) {
		t, err := confirm(run)
		if err == nil && !canWait(t.Final, moment) {
			return nil, errors.New("its last state lasts no time")
		}
		return t, err
	}
}

// search looks no further than the longest bound of the model.
func (l *lastingSearch) search() {
	if !l.mayLast(l.margin(), glanceShare) {
		return
	}
	search := bisect.Above(0, l.shortest)
	for glances := 0; glances < maxGlances && !search.Done() && search.Low < l.longest; glances++ {
		ticks := min(search.Next(), l.longest)
		search.Note(ticks, !l.mayLast(l.time(ticks), glanceShare), 0)
	}
	for _, length := range []exact.Number{l.time(search.Low), l.margin()} {
		if length.Cmp(l.result.Lasts) > 0 {
			l.mayLast(length, lastingShare)
		}
	}
}

// mayLast keeps a violation of some length if it finds one, and returns false if it rules one out.
func (l *lastingSearch) mayLast(length exact.Number, effort int) (may bool) {
	work := 0
	for _, conjunct := range l.conjuncts {
		if work >= effort {
			return true
		}
		other := l.aside(l.query.Net, effort-work)
		other.options.Zone.Pause = func() { work++ }
		f, err := other.ask(other.zones(effort-work), l.lastingFor(length, conjunct))
		if err == nil && f.found && (l.result.Bound == 0 || len(f.Trace.Frames) <= l.result.Bound) {
			l.keep(f.Evidence, conjunct, length)
			return true
		}
		may = may || err == nil && !f.complete
	}
	return may
}

func (l *lastingSearch) lastingFor(length exact.Number, conjunct *mitl.Formula) engine.Goal {
	tolerant := tolerating(conjunct, length, l.query.Net)
	return engine.Goal{Kind: engine.Satisfy, Formula: mitl.New(mitl.Not, tolerant), Assume: l.query.Assume, Watched: l.watched}
}

func (l *lastingSearch) keep(evidence engine.Evidence, conjunct *mitl.Formula, length exact.Number) {
	l.result.Evidence = evidence
	l.result.Formula = conjunct
	l.result.Lasts = length
}

// tolerating returns f so that the state which it demands under a G may fail for less than some time.
// It returns nil if f demands none. An event lasts no time by nature.
func tolerating(f *mitl.Formula, length exact.Number, net *model.Network) *mitl.Formula {
	if f.Op != mitl.Always && f.Op != mitl.Implies {
		return nil
	}
	body := f.Args[len(f.Args)-1]
	tolerant := tolerating(body, length, net)
	if f.Op == mitl.Always && body.IsState() && !body.ReadsEvent(net) {
		tolerant = mitl.Timed(mitl.Eventually, mitl.Interval{High: length, HighOpen: true, Bounded: true}, body)
	}
	if tolerant == nil {
		return nil
	}
	return f.Replace(body, tolerant)
}
