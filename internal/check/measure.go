package check

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// A formula with a ? is answered by ordinary checks with a time in its place, so the number means just
// what those do, on any engine and under any settings. The candidates are numbered, in ticks:
//
//	0 [0,0)   1 [0,0]   2 [0,1)   3 [0,1]   4 [0,2)   ...
//
// F holds from some candidate on, and G up to some candidate, and bisection finds which. No time between
// two ticks needs trying. One moment refutes the operator (see elab/asked.go), so its wait is the value
// of one more clock, and the values that a clock can reach are intervals that end on ticks.
//
// The verdict is that of the whole check on the tightest candidate. If none is enough, unbounded.go
// ends the search.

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

func (c *checker) measure() (verdict.Result, error) {
	m := &measurer{checker: c, asked: c.query.Question.Formula.Asked()}
	if c.query.Sampling != nil {
		return verdict.Result{}, source.Errorf(m.asked.Pos, `sampling cannot find the time for a "?"; drop it, or write a time there`)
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

// deadline answers F[0,?].
func (m *measurer) deadline() (verdict.Result, error) {
	lastEmpty := int64(model.Bool(m.asked.Interval.LowOpen))
	n, err := least(lastEmpty, 2*m.shortest+1, func(n int64) (bool, error) {
		result, err := m.probe(m.candidate(n))
		if err != nil || result.Kind != verdict.Violated {
			return true, err
		}
		return false, m.mustHaveDeadline(n/2, result)
	})
	if err != nil {
		return verdict.Result{}, err
	}
	tightest := m.candidate(n)
	if !tightest.HighOpen {
		return m.answer(verdict.AtMost, tightest.High, tightest, m.candidate(n-1))
	}
	nearly := m.upTo(tightest.High.Sub(m.margin()))
	result, err := m.probe(nearly)
	switch {
	case err != nil:
		return verdict.Result{}, err
	case result.Kind == verdict.Violated:
		return m.answer(verdict.Below, tightest.High, tightest, nearly)
	}
	missed := m.candidate(n - 1)
	return m.answer(verdict.JustOver, missed.High, m.upTo(missed.High.Add(m.margin())), missed)
}

// earliest answers G[0,?).
func (m *measurer) earliest() (verdict.Result, error) {
	result, err := m.probe(m.forEver())
	switch {
	case err != nil:
		return verdict.Result{}, err
	case result.Kind != verdict.Violated:
		return m.noEarliest()
	}
	n, err := least(0, 2*m.shortest+1, func(n int64) (bool, error) {
		result, err := m.probe(m.candidate(n))
		return result.Kind == verdict.Violated, err
	})
	if err != nil {
		return verdict.Result{}, err
	}
	longest := m.candidate(n - 1)
	if longest.HighOpen {
		return m.answer(verdict.AtLeast, longest.High, longest, m.candidate(n))
	}
	return m.answer(verdict.Above, longest.High, longest, m.upTo(longest.High.Add(m.margin())))
}

// noEarliest is the verdict on a G that holds however long it is.
func (m *measurer) noEarliest() (verdict.Result, error) {
	result, err := m.check(m.over(m.forEver()), m.options)
	switch {
	case result.Kind != verdict.Holds:
	case m.options.AllowVacuous:
		result.Value = "never"
	default:
		result.Kind = verdict.Vacuous
		result.Reason = verdict.NoEarliest{Operand: m.asked.Args[0]}
		result.Warnings = nil
	}
	return result, err
}

// answer makes the whole check on the tightest interval, and shows a run that refutes a tighter one.
func (m *measurer) answer(relation verdict.Relation, time exact.Number, tightest, tighter mitl.Interval) (verdict.Result, error) {
	result, err := m.check(m.over(tightest), m.options)
	if err != nil || result.Kind != verdict.Holds {
		return result, err
	}
	result.Value = fmt.Sprintf("%s %s", relation, m.query.Net.FormatTime(time))
	result.Limit = &verdict.Limit{Relation: relation, Time: time}
	if !m.options.VerdictOnly && !m.asked.Over(tighter).IsConstant() {
		err = m.showExtreme(&result, tighter)
	}
	return result, err
}

// showExtreme adds a run that refutes an interval to a result, unless the budget runs out first.
func (m *measurer) showExtreme(result *verdict.Result, tighter mitl.Interval) error {
	refuted := m.query.Question.Formula.Fill(func(asked *mitl.Formula) *mitl.Formula {
		operator := asked.Over(tighter)
		result.Limit.Operators = append(result.Limit.Operators, operator)
		return operator
	})
	attempts := []*mitl.Formula{refuted}
	if m.asked.Op == mitl.Eventually {
		// The run that refutes a deadline can end there. One that refutes this goes on to the response.
		inTimeOrNever := m.query.Question.Formula.Fill(func(asked *mitl.Formula) *mitl.Formula {
			return mitl.New(mitl.Or, asked.Over(tighter), mitl.Negate(asked.Over(m.forEver())))
		})
		attempts = []*mitl.Formula{inTimeOrNever, refuted}
	}
	options := m.probing()
	options.VerdictOnly = false
	for _, f := range attempts {
		shown, err := m.about(f, options).run()
		if err != nil || shown.Kind == verdict.Violated {
			result.Evidence = shown.Evidence
			result.Formula = refuted
			return err
		}
	}
	return nil
}

func (m *measurer) candidate(n int64) mitl.Interval {
	interval := m.upTo(m.time(n / 2))
	interval.HighOpen = n%2 == 0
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
	options.VerdictOnly = true
	// With a bound, the search for hangs can come across a longer counterexample.
	options.AllowVacuous = options.AllowVacuous || m.query.Bound == 0
	return options
}

// probe tells whether an interval is violated. A fault or a spent budget is the error decided.
func (m *measurer) probe(interval mitl.Interval) (verdict.Result, error) {
	f := m.over(interval)
	result, err := m.about(f, m.probing()).run()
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
func (m *measurer) check(f *mitl.Formula, options Options) (verdict.Result, error) {
	result, err := Run(m.ctx, m.about(f, options).query, options)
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
