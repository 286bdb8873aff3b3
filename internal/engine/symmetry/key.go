package symmetry

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// A key is a text that two things share only if they mean the same. It ignores names, and the
// order of operands wherever that makes no difference.

func call(name string, parts ...string) string { return name + "(" + strings.Join(parts, ",") + ")" }

func unordered(name string, parts []string) string {
	slices.Sort(parts)
	return call(name, parts...)
}

func numeral[T ~int | ~int64](n T) string { return strconv.FormatInt(int64(n), 10) }

// keyer makes the keys of one expression.
type keyer struct{ reorders bool }

// exprKey reorders only an expression in which no operand can fault, write or return.
func exprKey(net *model.Network, e model.Expr) string {
	_, mayFault := net.RangeOf(e)
	return keyer{!mayFault && isPure(e)}.key(e)
}

func isPure(e model.Expr) bool {
	switch e := e.(type) {
	case model.Assign, model.SetClock, model.Return:
		return false
	case model.Operation:
		return isPure(e.X) && isPure(e.Y)
	}
	return !slices.ContainsFunc(model.Operands(e), func(e model.Expr) bool { return !isPure(e) })
}

func (k keyer) key(e model.Expr) string {
	var name string
	switch e := e.(type) {
	case nil:
		return "-"
	case model.Const:
		return numeral(e)
	case model.Var:
		return "v" + numeral(e)
	case model.At:
		return numeral(e.Automaton) + "@" + numeral(e.Location)
	case model.Operation:
		if parts := k.operands(e); parts != nil {
			return unordered(e.Op.String(), parts)
		}
		name = e.Op.String()
	case model.Not:
		name = "!"
	case model.Element:
		name = call("element", numeral(e.First), numeral(e.Span))
	case model.Index:
		name = call("index", numeral(e.Low), numeral(e.High))
	case model.SetClock:
		name = call("set", numeral(e.Clock), e.To.Unit.String())
	default:
		name = fmt.Sprintf("%T", e)
	}
	var parts []string
	for _, operand := range model.Operands(e) {
		parts = append(parts, k.key(operand))
	}
	return call(name, parts...)
}

// operands returns the keys of an operation's operands if their order is free, and else nil.
func (k keyer) operands(e model.Operation) (parts []string) {
	if !k.reorders {
		return nil
	}
	switch e.Op {
	case model.Equal, model.Unequal:
		return []string{k.key(e.X), k.key(e.Y)}
	case model.And, model.Or, model.Add, model.Min, model.Max:
		for chain := []model.Expr{e}; len(chain) > 0; chain = chain[1:] {
			if link, ok := chain[0].(model.Operation); ok && link.Op == e.Op {
				chain = append(chain, link.X, link.Y)
			} else {
				parts = append(parts, k.key(chain[0]))
			}
		}
	}
	return parts
}

func comparisonKey(net *model.Network, c model.Comparison) string {
	return call(c.Op.String(), numeral(c.Clock), numeral(c.Minus), c.Bound.Unit.String(), exprKey(net, c.Bound.Times))
}

func transitionKey(net *model.Network, t *model.Transition) string {
	var clauses []string
	for _, clause := range t.Guard {
		parts := []string{call("if", exprKey(net, clause.If))}
		for _, c := range clause.Clocks {
			parts = append(parts, comparisonKey(net, c))
		}
		clauses = append(clauses, unordered("all", parts))
	}
	sync := call("sync", numeral(t.Sync.Direction), numeral(t.Sync.First), numeral(t.Sync.Span), exprKey(net, t.Sync.Offset))
	return call("move", numeral(t.From), numeral(t.To), unordered("any", clauses), sync, exprKey(net, t.Do))
}

func locationKey(net *model.Network, l *model.Location) string {
	var limits []string
	for _, limit := range l.Invariant.Limits {
		limits = append(limits, call("when", exprKey(net, limit.When), comparisonKey(net, limit.Comparison)))
	}
	return call("stay", numeral(l.Urgency), exprKey(net, l.Invariant.If), unordered("all", limits))
}

func automatonKey(net *model.Network, a *model.Automaton) string {
	var locations, transitions []string
	for i := range a.Locations {
		locations = append(locations, locationKey(net, &a.Locations[i]))
	}
	for i := range a.Transitions {
		transitions = append(transitions, transitionKey(net, &a.Transitions[i]))
	}
	return call("automaton", numeral(a.Priority), numeral(a.Initial), call("in", locations...), unordered("by", transitions))
}

func formulaKey(net *model.Network, f *mitl.Formula) string {
	if e, ok := f.Discrete(); ok {
		return call("state", exprKey(net, e))
	}
	if f.Op == mitl.ClockTest {
		return call("clock", comparisonKey(net, f.Clock))
	}
	var parts []string
	for args := slices.Clone(f.Args); len(args) > 0; args = args[1:] {
		if args[0].Op == f.Op && (f.Op == mitl.And || f.Op == mitl.Or) {
			args = append(args, args[0].Args...)
		} else {
			parts = append(parts, formulaKey(net, args[0]))
		}
	}
	if f.Op == mitl.And || f.Op == mitl.Or || f.Op == mitl.Iff {
		slices.Sort(parts)
	}
	return call(fmt.Sprint("op", int(f.Op), f.Interval), parts...)
}
