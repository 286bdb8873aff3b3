package check_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// response is a question that asks for a number.
type response struct {
	question
	op             mitl.Op
	trigger, reply *mitl.Formula
	lowOpen        bool
}

func drawResponse(op mitl.Op) func(random.Source) response {
	return func(s random.Source) response {
		net := s.Apart(120).Network(random.Features{Signals: true, Liveness: true})
		if random.OneOf(s, false, true) {
			net, _ = s.Apart(20).Periodic()
		}
		leaf := func() *mitl.Formula { return s.Apart(6).Formula(net, 0) }
		r := response{question{net: net}, op, leaf(), s.Apart(20).Formula(net, random.OneOf(s, 0, 0, 0, 1)), random.OneOf(s, false, false, true)}
		r.formula = r.over(mitl.Interval{Asked: true})
		fair := random.OneOf(s, r.reply, leaf())
		if random.OneOf(s, false, false, true) && r.reply.IsState() {
			r.assume = append(r.assume, mitl.New(mitl.Always, mitl.New(mitl.Eventually, fair)))
		}
		return r
	}
}

func (r response) over(interval mitl.Interval) *mitl.Formula {
	interval.LowOpen = r.lowOpen
	return mitl.New(mitl.Always, mitl.New(mitl.Implies, r.trigger, mitl.Timed(r.op, interval, r.reply)))
}

// expect makes a plain check with a time in place of the ?, unless that leaves the interval empty.
func (r response) expect(t *property.T, time exact.Number, open, violated bool) {
	if time.Sign() < 0 || time.Sign() == 0 && (open || r.lowOpen) {
		return
	}
	plain := r.question
	plain.formula = r.over(mitl.Interval{High: time, HighOpen: open, Bounded: true})
	if got := (method{}).decide(t, plain); (got.Kind == verdict.Violated) != violated {
		t.Fatalf("%s is %s", plain.formula, got.Kind)
	}
}

func (r response) agreesWithPlainChecks(t *property.T) {
	const open, closed = true, false
	got := method{}.decide(t, r.question)
	if got.Limit == nil {
		t.Count("no number")
		r.expect(t, exact.Int(23), closed, got.Kind == verdict.Violated)
		if reason, _ := got.Reason.(verdict.NoDeadline); reason.Finite {
			t.Count("finite")
			r.expect(t, exact.Int(75), closed, true)
		}
		return
	}
	t.Count("a number")
	t.Count(got.Limit.Relation.String())
	time, bit := got.Limit.Time, exact.Ratio(1, 37)
	switch got.Limit.Relation {
	case verdict.Below:
		r.expect(t, time, open, false)
		r.expect(t, time.Sub(bit), closed, true)
	case verdict.AtMost:
		r.expect(t, time, closed, false)
		r.expect(t, time, open, true)
	case verdict.JustOver:
		r.expect(t, time.Add(bit), open, false)
		r.expect(t, time, closed, true)
	case verdict.AtLeast:
		r.expect(t, time, open, false)
		r.expect(t, time, closed, true)
	case verdict.Above:
		r.expect(t, time, closed, false)
		r.expect(t, time.Add(bit), open, true)
	}
	if run := got.Trace; run != nil && run.Run.Loop == nil && truth(t, run, got.Formula) != signal.False {
		t.Fatalf("the run that is shown does not refute %s", got.Formula)
	}
}

var withAndWithout = []string{"a number", "no number"}

func TestDeadlinesAgreeWithPlainChecks(t *testing.T) {
	property.Check(t, 60, withAndWithout, drawResponse(mitl.Eventually), func(t *property.T, r response) { r.agreesWithPlainChecks(t) })
}

func TestEarliestTimesAgreeWithPlainChecks(t *testing.T) {
	property.Check(t, 60, withAndWithout, drawResponse(mitl.Always), func(t *property.T, r response) { r.agreesWithPlainChecks(t) })
}

func drawInvariant(s random.Source) question {
	net := s.Apart(120).Network(random.Features{Signals: true})
	net.Semantics = model.Interleaved
	net.Edges = model.LeftClosed
	return question{net: net, formula: mitl.New(mitl.Always, s.StateFormula(net))}
}

func TestAViolationLastsIfAnyDoes(t *testing.T) {
	property.Check(t, 150, []string{"lasts"}, drawInvariant, func(t *property.T, q question) {
		got := method{}.decide(t, q)
		if got.Kind != verdict.Violated {
			return
		}
		within := func(time exact.Number) *mitl.Formula {
			interval := mitl.Interval{High: time, HighOpen: true, Bounded: true}
			return mitl.New(mitl.Always, mitl.Timed(mitl.Eventually, interval, q.formula.Args[0]))
		}
		_, stopped := got.Trace.Final.Wait(exact.Ratio(1, 1000))
		switch {
		case got.Lasts.Sign() > 0:
			t.Count("lasts")
			if truth(t, got.Trace, within(got.Lasts)) != signal.False {
				t.Fatalf("the violation does not last for %s", got.Lasts)
			}
		case stopped != nil && got.Trace.Stops() && fails(method{}.decide(t, question{net: q.net, formula: within(exact.Ratio(1, 7))})):
			t.Fatalf("the violation lasts no time, but another does")
		}
	})
}
