package recording

import (
	"context"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// monitor is the engine whose only run is a recording. It evaluates formulas on it.
type monitor struct {
	*history
	question *mitl.Formula
	signal   *signal.Signal
	scaled   scaled

	judged map[*mitl.Formula]judgement // the question's conjuncts so far, by their bodies
}

// New returns the engine for a recording, and the query that a request comes to on its names.
// An error is bad input.
func New(ctx context.Context, r *Recording, request query.Request) (engine.Engine, *query.Query, error) {
	if len(r.Events) == 0 {
		return nil, nil, ErrEmpty
	}
	own := r.Snapshot() // a question about keys may add names
	h := newHistory(&own)
	q, over, err := h.pose(request)
	if err != nil {
		return nil, nil, err
	}
	if over != nil {
		k := h.byKey(q.Question.Formula, over)
		q.Warnings = append(q.Warnings, k.skipped(ctx)...)
		return k, q, nil
	}
	return h.monitor(q.Question.Formula, scaled{}), q, nil
}

func (h *history) monitor(question *mitl.Formula, s scaled) *monitor {
	return &monitor{h, question, h.signal(), s, map[*mitl.Formula]judgement{}}
}

// Find says whether the recording meets a goal: a demand of the question, a state to reach, or the
// negation of the question.
func (m *monitor) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if goal.Demand != nil {
		return m.meet(*goal.Demand)
	}
	if changes, fault := m.firstFault(m.question); fault != nil {
		evidence := m.leadingTo(changes)
		evidence.Trace.Fault = &replay.Fault{Message: fault.Error() + ", in the formula", Pos: m.question.Pos}
		return engine.Outcome{Evidence: evidence}, nil
	}
	if goal.Kind == engine.Reach {
		return m.reach(goal.State)
	}
	return m.refute(ctx, mitl.Negate(goal.Formula).Conjuncts())
}

func (m *monitor) reach(state *mitl.Formula) (engine.Outcome, error) {
	j, err := judge(mitl.New(mitl.Always, mitl.New(mitl.Not, state)), m.signal, m.scaled)
	if err != nil || j.Truth() != signal.False {
		return engine.Outcome{Complete: true}, err
	}
	at := j.where(signal.False)[0].From
	return engine.Outcome{Evidence: m.leadingTo(m.before(at.Time) + at.Index)}, nil
}

func (m *monitor) refute(ctx context.Context, conjuncts []*mitl.Formula) (engine.Outcome, error) {
	outcome := engine.Outcome{Complete: true}
	for _, conjunct := range conjuncts {
		if err := context.Cause(ctx); err != nil {
			return engine.Outcome{}, err
		}
		j, err := judge(conjunct, m.signal, m.scaled)
		if err != nil {
			return engine.Outcome{}, err
		}
		if j.Truth() == signal.False {
			evidence, err := m.show(j)
			return engine.Outcome{Evidence: evidence}, err
		}
		outcome.Open += j.open()
		m.judged[bodyOf(conjunct)] = j
	}
	return outcome, nil
}

// bodyOf returns what is inside the Gs at the top of a conjunct. Unlike those, it is the same
// pointer each time that a formula is split.
func bodyOf(conjunct *mitl.Formula) *mitl.Formula {
	for conjunct.Op == mitl.Always {
		conjunct = conjunct.Args[0]
	}
	return conjunct
}

// judgement is one conjunct of a formula, evaluated. It demands its body all through a scope:
// the interval of its G, or else the first position alone.
type judgement struct {
	*signal.Evaluation // in nanoseconds
	scaled             scaled

	conjunct, body  *mitl.Formula
	scope, recorded signal.Set
}

func judge(conjunct *mitl.Formula, s *signal.Signal, copies scaled) (j judgement, err error) {
	j = judgement{scaled: copies, conjunct: conjunct, body: conjunct, recorded: signal.Set{{To: s.End}}}
	j.Evaluation, err = signal.Evaluate(j.scaled.of(conjunct), s)
	if err != nil {
		return j, engine.Refusal{Cause: err}
	}
	j.scope = j.start()
	if conjunct.Op == mitl.Always {
		j.body = conjunct.Args[0]
		j.scope = j.move(j.scope, mitl.Hop{Interval: conjunct.Interval})
	}
	return j, nil
}

// open counts the obligations that the recording ends too early to decide.
func (j judgement) open() int {
	stretches := len(j.where(signal.Open))
	if stretches == 0 && len(j.scope) > 0 && j.Truth() == signal.Open && j.conjunct.Interval.Bounded {
		return 1 // the rest of the interval
	}
	return stretches
}

// start is the first position.
func (j judgement) start() signal.Set { return j.Start().Intersect(j.recorded) }

// move returns the recorded positions that an interval leads to from some others.
func (j judgement) move(from signal.Set, hop mitl.Hop) signal.Set {
	return j.Within(from, inNanoseconds(hop.Interval), hop.Past).Intersect(j.recorded)
}

// where returns the positions of the scope at which the body has some value.
func (j judgement) where(truth signal.Truth) signal.Set {
	return j.has(j.body, truth).Intersect(j.scope)
}

// has returns where a formula has some value, if it joins parts of the conjunct by connectives.
func (j judgement) has(f *mitl.Formula, truth signal.Truth) signal.Set {
	return j.Where(j.scaled.of(f), truth)
}

// scaled has the copies of some formulas whose intervals are not in seconds.
type scaled map[*mitl.Formula]*mitl.Formula

func (s scaled) of(f *mitl.Formula) *mitl.Formula {
	if s[f] == nil {
		g := f.Map(s.of)
		g.Interval = inNanoseconds(f.Interval)
		s[f] = g
	}
	return s[f]
}

func inNanoseconds(i mitl.Interval) mitl.Interval {
	i.Low = i.Low.Mul(second)
	i.High = i.High.Mul(second)
	return i
}
