package recording

import (
	"context"
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// Conclusion is a verdict on a recording, with the question that it answers.
type Conclusion struct {
	verdict.Result
	Problem *query.Query
	Open    int // obligations that the recording ends too early to decide
}

// Check judges a formula, or a state to reach, on a recording. An error is bad input.
func Check(ctx context.Context, r *Recording, request query.Request) (Conclusion, error) {
	if len(r.Events) == 0 {
		return Conclusion{}, ErrEmpty
	}
	h := newHistory(r)
	p, err := h.pose(request)
	if err != nil {
		return Conclusion{}, err
	}
	c := Conclusion{Result: verdict.Result{Engine: verdict.Recording}, Problem: p}
	if changes, fault := h.firstFault(p.Question.Formula); fault != nil {
		c.Kind, c.Reason, c.Trace = verdict.Fault, fault.Error()+", in the formula", h.leadingTo(changes)
		c.Trace.Fault = &replay.Fault{Message: c.Reason, Pos: p.Question.Formula.Pos}
		c.Reason = strings.TrimSpace(c.Reason + "\n" + h.omission(changes-margin))
		return c, nil
	}
	if p.Question.Kind == query.Reaches {
		return c, c.reach(h)
	}
	return c, c.satisfy(ctx, h)
}

func (c *Conclusion) reach(h *history) error {
	state := c.Problem.Question.Formula
	j, err := judge(mitl.New(mitl.Always, mitl.New(mitl.Not, state)), h.signal())
	if err != nil {
		return err
	}
	if c.Kind, c.Reason = verdict.Violated, fmt.Sprintf("%s holds at no time up to t=%s", state, h.end); j.Truth() != signal.False {
		return nil
	}
	at := j.where(j.body, signal.False)[0].From
	changes := h.before(at.Time) + at.Index
	c.Kind, c.Reason, c.Trace = verdict.Holds, h.omission(changes-margin), h.leadingTo(changes)
	return nil
}

func (c *Conclusion) satisfy(ctx context.Context, h *history) error {
	s, emptiness := h.signal(), ""
	for _, conjunct := range c.Problem.Question.Formula.Conjuncts() {
		if err := context.Cause(ctx); err != nil {
			c.Reason, c.Open = err.Error(), 0
			return nil
		}
		j, err := judge(conjunct, s)
		if err != nil {
			return err
		}
		if j.Truth() == signal.False {
			c.Kind, c.Open = verdict.Violated, 0
			return c.show(h, j)
		}
		if c.Open += len(j.where(j.body, signal.Open)); emptiness == "" {
			emptiness = j.emptiness(h)
		}
	}
	switch c.Kind = verdict.Holds; {
	case emptiness != "":
		c.Kind, c.Reason = verdict.Vacuous, emptiness
	case c.Open == 1:
		c.Reason = "nothing in the recording violates it, and 1 obligation is still open at its end"
	case c.Open > 1:
		c.Reason = fmt.Sprintf("nothing in the recording violates it, and %d obligations are still open at its end", c.Open)
	}
	return nil
}

func (h *history) format(nanoseconds exact.Number) string {
	return h.net.FormatTime(nanoseconds.Quo(second))
}

// judgement is one conjunct of a formula, evaluated. It demands its body all through a scope:
// the interval of its G, or else the first position alone.
type judgement struct {
	*signal.Evaluation
	conjunct *mitl.Formula // in seconds
	body     *mitl.Formula // in nanoseconds
	scope    signal.Set    // no further than the recording
	recorded signal.Set
}

func judge(conjunct *mitl.Formula, s *signal.Signal) (j judgement, err error) {
	scaled := inNanoseconds(conjunct)
	j = judgement{conjunct: conjunct, body: scaled, recorded: signal.Set{{To: s.End}}}
	scope := signal.Span{To: signal.Cut{Index: signal.After}}
	if len(s.Crowds) > 0 && s.Crowds[0].Time.Sign() == 0 {
		scope.To.Index = 1
	}
	if conjunct.Op == mitl.Always {
		j.body, scope = scaled.Args[0], spanOf(scaled.Interval, s.End)
	}
	j.scope = signal.Set{}.Add(scope).Intersect(j.recorded)
	j.Evaluation, err = signal.Evaluate(scaled, s)
	return j, err
}

func spanOf(i mitl.Interval, end signal.Cut) signal.Span {
	span := signal.Span{From: signal.Cut{Time: i.Low}, To: end}
	if i.LowOpen {
		span.From.Index = signal.After
	}
	if i.Bounded {
		span.To = signal.Cut{Time: i.High, Index: signal.After}
	}
	if i.Bounded && i.HighOpen {
		span.To.Index = 0
	}
	return span
}

func (j judgement) where(part *mitl.Formula, truth signal.Truth) signal.Set {
	return j.Where(part, truth).Intersect(j.scope)
}

// emptiness returns why a conjunct that is not violated has not been put to the test; or nothing.
func (j judgement) emptiness(h *history) string {
	if j.conjunct.Op != mitl.Always || j.body.Op != mitl.Implies || isConstant(j.body.Args[1]) {
		if j.Truth() == signal.True || len(j.where(j.body, signal.True)) > 0 || len(j.scope) > 0 && j.isEndless(j.body, true) {
			return ""
		}
		return fmt.Sprintf("the recording ends at t=%s, before %s has been met once; record for longer", h.end, j.conjunct.Format(h.net.FormatTime))
	}
	trigger, response := j.body.Args[0], j.body.Args[1]
	triggered, text := j.where(trigger, signal.True), j.conjunct.Args[0].Args[0].Format(h.net.FormatTime)
	switch {
	case len(triggered) == 0:
		return fmt.Sprintf("the trigger %s never comes", text)
	case j.isEndless(response, true) || len(triggered.Intersect(j.Where(response, signal.True))) > 0:
		return ""
	}
	return fmt.Sprintf("the trigger %s comes, but the recording ends at t=%s, before it has been answered once; record for longer", text, h.end)
}

func isConstant(f *mitl.Formula) bool {
	_, known := f.Known()
	return known
}

// isEndless reports whether f can have a value only by something that lasts for ever, as G p is
// true, and that is under way when the recording ends. No recording could show more, however long.
func (j judgement) isEndless(f *mitl.Formula, value bool) bool {
	last := len(f.Args) - 1
	switch f.Op {
	case mitl.State:
		return false
	case mitl.Not:
		return j.isEndless(f.Args[0], !value)
	case mitl.Iff:
		a, b := f.Args[0], f.Args[1]
		return (j.isEndless(a, true) || j.isEndless(b, value)) && (j.isEndless(a, false) || j.isEndless(b, !value))
	case mitl.And, mitl.Or, mitl.Implies:
		needsAll := value == (f.Op == mitl.And)
		for i, arg := range f.Args {
			if premise := f.Op == mitl.Implies && i == 0; j.isEndless(arg, value != premise) == needsAll {
				return needsAll
			}
		}
		return !needsAll
	}
	forEver := !f.Interval.Bounded && (f.Op == mitl.Always && value || f.Op == mitl.Eventually && !value)
	opposite := signal.True
	if value {
		opposite = signal.False
	}
	underWay := len(j.Where(f.Args[last], opposite).Complement(j.Domain).Intersect(j.recorded)) > 0
	return forEver || underWay && j.isEndless(f.Args[last], value)
}
