package check

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/bisect"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
)

// A formula with a ? is answered by ordinary checks with a time in its place, so the number means just
// what those do, under any settings. The candidates are numbered, in ticks:
//
//	0 [0,0)   1 [0,0]   2 [0,0.9]   3 [0,1)   4 [0,1]   5 [0,1.9]   ...
//
// F holds from some candidate on, and G up to some candidate, and bisection finds which. One time
// between two ticks stands for them all. That is because one moment refutes the operator (see
// elab/asked.go), so its wait is the value of one more clock, and the values that a clock can reach are
// intervals that end on ticks. The time is chosen so that a run which refutes it is close to the limit.
//
// The verdict is that of the whole check on the tightest candidate. The search for an F is in
// deadline.go, and unbounded.go ends it if no candidate is enough.

// measurer is the search for the time that a ? asks for.
type measurer struct {
	*checker
	scale
	asked *mitl.Formula

	unbounded unboundedSearch
}

// decided is the error with which a verdict ends the search for a number.
type decided struct{ verdict.Result }

func (d decided) Error() string { return "the verdict is " + d.Kind.String() }

// measure leaves out any bound. Within one, a later deadline can take fewer steps to refute than an
// earlier one, so there would be no single candidate from which on the formula holds.
func (c *checker) measure() (verdict.Result, error) {
	m := &measurer{checker: c, asked: c.query.Question.Formula.Asked()}
	if c.query.Sampling != nil {
		return verdict.Result{}, source.Errorf(m.asked.Pos, `sampling cannot find the time for a "?"; drop it, or write a time there`)
	}
	if c.query.Bound > 0 {
		unbounded := *c.query
		unbounded.Bound = 0
		result, err := newChecker(c.ctx, &unbounded, c.options).measure()
		result.Unused = verdict.NotForSolver
		return result, err
	}
	if mitl.New(mitl.And, c.query.Question.Formula.Conjuncts()...).Asked() == nil {
		return m.check(m.over(m.forEver())) // a condition on constants has switched that part off
	}
	var err error
	m.scale, err = scaleOf(c.query)
	if err != nil {
		return verdict.Result{}, err
	}
	search := m.deadline
	if m.asked.Op == mitl.Always {
		search = m.earliest
	}
	result, err := search()
	var early decided
	if errors.As(err, &early) {
		return early.Result, nil
	}
	return result, err
}

// earliest answers G[0,?).
func (m *measurer) earliest() (verdict.Result, error) {
	quickest, err := m.probe(m.forEver(), m.probing())
	switch {
	case err != nil:
		return verdict.Result{}, err
	case quickest.Kind != verdict.Violated:
		return m.anyTime(m.forEver(), verdict.NoEarliest{Operand: m.asked.Args[0]}, "never")
	}
	search := bisect.Above(0, perTick*m.shortest+1)
	for !search.Done() {
		n := search.Next()
		result, err := m.probe(m.candidate(n), m.probing())
		if err != nil {
			return verdict.Result{}, err
		}
		if result.Kind == verdict.Violated {
			quickest = result
		}
		search.Note(n, result.Kind == verdict.Violated, result.Zones)
	}
	relations := [perTick]verdict.Relation{verdict.AtLeast, verdict.Above, verdict.Above}
	result, err := m.answer(search.Low, relations[search.Low%perTick])
	if result.Limit != nil {
		m.show(&result, quickest.Evidence, m.candidate(search.High))
	}
	return result, err
}

// anyTime is the verdict on a formula that holds whatever the ? is. One interval stands for them all.
func (m *measurer) anyTime(interval mitl.Interval, reason verdict.Reason, value string) (verdict.Result, error) {
	result, err := m.check(m.over(interval))
	switch {
	case result.Kind != verdict.Holds:
	case m.options.AllowVacuous:
		result.Value = value
	default:
		result.Kind = verdict.Vacuous
		result.Reason = reason
		result.Warnings = nil
	}
	return result, err
}

// answer makes the whole check on the tightest candidate.
func (m *measurer) answer(n int64, relation verdict.Relation) (verdict.Result, error) {
	result, err := m.check(m.over(m.candidate(n)))
	if err == nil && result.Kind == verdict.Holds {
		result.Limit = &verdict.Limit{Relation: relation, Time: m.time(n / perTick)}
		result.Value = fmt.Sprintf("%s %s", relation, m.query.Net.FormatTime(result.Limit.Time))
	}
	return result, err
}

// show gives a result the evidence against an interval that is tighter than its limit.
func (m *measurer) show(result *verdict.Result, against engine.Evidence, tighter mitl.Interval) {
	result.Evidence = against
	result.Formula = m.query.Question.Formula.Fill(func(asked *mitl.Formula) *mitl.Formula {
		operator := asked.Over(tighter)
		result.Limit.Operators = append(result.Limit.Operators, operator)
		return operator
	})
}

// perTick is how many candidates there are from one tick to the next.
const perTick = 3

func (m *measurer) candidate(n int64) mitl.Interval {
	interval := m.upTo(m.time(n / perTick))
	switch {
	case n%perTick == 0:
		interval.HighOpen = true
	case n%perTick == 1:
	case m.asked.Op == mitl.Always:
		interval.High = interval.High.Add(m.margin())
	default:
		interval.High = interval.High.Add(m.tick).Sub(m.margin())
	}
	return interval
}

func (m *measurer) upTo(time exact.Number) mitl.Interval {
	return mitl.Interval{LowOpen: m.asked.Interval.LowOpen, High: time, Bounded: true}
}

func (m *measurer) forEver() mitl.Interval { return mitl.Interval{LowOpen: m.asked.Interval.LowOpen} }

// over returns the question with an interval in place of the one that ends in ?.
func (m *measurer) over(interval mitl.Interval) *mitl.Formula {
	return m.query.Question.Formula.Fill(func(asked *mitl.Formula) *mitl.Formula { return asked.Over(interval) })
}

// probing returns the options of a check that only tells whether there is a counterexample.
func (m *measurer) probing() Options {
	options := m.options
	options.AllowVacuous = true
	return options
}

// probe tells whether an interval is violated. A fault or a spent budget is the error decided.
func (m *measurer) probe(interval mitl.Interval, options Options) (verdict.Result, error) {
	f := m.over(interval)
	result, err := m.about(f, options).run()
	result.Formula = cmp.Or(result.Formula, f)
	if gaveUp, ok := result.Reason.(verdict.GaveUp); ok {
		gaveUp.Err = fmt.Errorf("while trying the interval %s: %w", interval.Format(m.query.Net.FormatTime), gaveUp.Err)
		result.Reason = gaveUp
	}
	if err == nil && (result.Kind == verdict.Unknown || result.Kind == verdict.Fault) {
		err = decided{result}
	}
	return result, err
}

// check makes the whole check of a formula that has no ?.
func (m *measurer) check(f *mitl.Formula) (verdict.Result, error) {
	result, err := m.about(f, m.options).runAndDoubt()
	result.Formula = cmp.Or(result.Formula, f)
	return result, err
}

// about returns a checker for another formula on the same network.
func (c *checker) about(f *mitl.Formula, options Options) *checker {
	q := *c.query
	q.Question.Formula = f
	other := newChecker(c.ctx, &q, options)
	other.watched = c.watched // an empty interval drops its operand, which may fault all the same
	return other
}
