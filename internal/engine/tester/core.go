package tester

import (
	"reflect"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// core is a formula over the few operators that have machines. They look at later (or earlier)
// positions only, in the order of states, even if those share the present time.
type core struct {
	shape
	test       model.Expr
	comparison model.Comparison
	bound      exact.Number
	window     mitl.Interval
}

// shape is the part of a core by which equal subformulas are found, so that they share a machine.
type shape struct {
	op     coreOp
	a, b   *core
	past   bool
	closed bool
	text   string
}

type coreOp int

const (
	opTest coreOp = iota
	opComparison
	opNot
	opAnd
	opUntil     // b at some later position, and a at all between
	opWithin    // a at some later position, at a distance below the bound, or at it if closed
	opMeanwhile // a at some later position that shares this time
	opFinally   // a at the last position that shares this time
	opWindow    // a at some position whose distance lies in a late window, which gets a queue
)

// isState reports whether f speaks of the present alone.
func (f *core) isState() bool { return f == nil || f.op <= opAnd && f.a.isState() && f.b.isState() }

// cores builds and shares core formulas.
type cores struct {
	known   map[shape][]*core
	yes, no *core
}

func newCores() *cores {
	return &cores{known: map[shape][]*core{}, yes: &core{test: model.True}, no: &core{test: model.False}}
}

func (c *cores) share(f core) *core {
	for _, old := range c.known[f.shape] {
		if reflect.DeepEqual(old.test, f.test) && reflect.DeepEqual(old.comparison, f.comparison) {
			return old
		}
	}
	c.known[f.shape] = append(c.known[f.shape], &f)
	return &f
}

func (c *cores) test(e model.Expr, text string) *core {
	if value, known := e.(model.Const); known {
		if value != 0 {
			return c.yes
		}
		return c.no
	}
	return c.share(core{shape: shape{op: opTest, text: text}, test: e})
}

func (c *cores) not(a *core) *core {
	switch {
	case a == c.yes:
		return c.no
	case a == c.no:
		return c.yes
	case a.op == opNot:
		return a.a
	}
	return c.share(core{shape: shape{op: opNot, a: a}})
}

func (c *cores) and(all ...*core) *core {
	result := c.yes
	for _, f := range all {
		switch {
		case f == c.no:
			return c.no
		case result == c.yes:
			result = f
		case f != c.yes && f != result:
			result = c.share(core{shape: shape{op: opAnd, a: result, b: f}})
		}
	}
	return result
}

func (c *cores) or(all ...*core) *core {
	negated := make([]*core, len(all))
	for i, f := range all {
		negated[i] = c.not(f)
	}
	return c.not(c.and(negated...))
}

func (c *cores) until(past bool, a, b *core) *core {
	if b == c.no {
		return c.no
	}
	return c.share(core{shape: shape{op: opUntil, past: past, a: a, b: b}})
}

func (c *cores) within(past bool, bound exact.Number, closed bool, a *core) *core {
	if a == c.no {
		return c.no
	}
	return c.share(core{shape: shape{op: opWithin, past: past, closed: closed, a: a, text: bound.String()}, bound: bound})
}

func (c *cores) throughout(past bool, bound exact.Number, closed bool, a *core) *core {
	return c.not(c.within(past, bound, closed, c.not(a)))
}
