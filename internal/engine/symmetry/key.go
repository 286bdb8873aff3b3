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
type keyer struct {
	net      *model.Network
	safe     bool // no part of it can fault, write or return
	enclosed bool // by a sequence or a loop
}

func exprKey(net *model.Network, e model.Expr) string { return newKeyer(net, e).key(e) }

func newKeyer(net *model.Network, e model.Expr) keyer {
	k := keyer{net: net, enclosed: true}
	return keyer{net: net, safe: k.isFree(e, true)}
}

// isFree reports whether it makes no difference when e is evaluated and, if it is optional, whether it is.
func (k keyer) isFree(e model.Expr, optional bool) bool {
	if k.safe {
		return true
	}
	if optional {
		if _, mayFault := k.net.RangeOf(e); mayFault {
			return false
		}
	}
	return !model.MayReturn(e) && leavesNoTrace(k.net, e, k.enclosed)
}

// statement is key for an expression whose value is not used.
func (k keyer) statement(e model.Expr) string {
	switch e := e.(type) {
	case model.Seq:
		k.enclosed = true
		var keys []string
		for _, layer := range layers(e) {
			keys = append(keys, unordered("", mapped(layer, k.statement)))
		}
		return call("do", keys...)
	case model.Cond:
		return call("if", k.key(e.If), k.statement(e.Then), k.statement(e.Else))
	}
	return k.key(e)
}

func mapped(list []model.Expr, key func(model.Expr) string) []string {
	keys := make([]string, len(list))
	for i, e := range list {
		keys[i] = key(e)
	}
	return keys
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
		return k.operation(e)
	case model.Cond:
		return k.conditional(e)
	case model.Seq:
		k.enclosed = true
		if last := len(e) - 1; last >= 0 {
			return call("then", k.statement(e[:last]), k.key(e[last]))
		}
		name = "nothing"
	case model.Call:
		return call("call", k.statement(e.Body))
	case model.While:
		k.enclosed = true
		name = "while"
	case model.Not:
		name = "!"
	case model.Element:
		name = call("element", numeral(e.First), numeral(e.Span))
	case model.Index:
		name = call("index", numeral(e.Low), numeral(e.High))
	case model.SetClock:
		name = call("set", numeral(e.Clock), e.To.Unit.String(), strconv.FormatBool(e.Copy), numeral(e.From))
	default:
		name = fmt.Sprintf("%T", e)
	}
	return call(name, mapped(model.Operands(e), k.key)...)
}

// operation sorts each run of operands whose order is free.
func (k keyer) operation(e model.Operation) string {
	operands := []model.Expr{e.X, e.Y}
	switch e.Op {
	case model.Equal, model.Unequal:
	case model.And, model.Or, model.Min, model.Max:
		operands = appendChain(nil, e, e.Op)
	case model.Add:
		// Regrouping a sum is free unless some part of it could grow too large.
		if chain := appendChain(nil, e, e.Op); k.safe || k.isSmall(chain) {
			operands = chain
		}
	default:
		return call(e.Op.String(), mapped(operands, k.key)...)
	}
	keys, start := mapped(operands, k.key), 0
	for i, operand := range operands {
		if !k.isFree(operand, e.Op == model.And || e.Op == model.Or) {
			slices.Sort(keys[start:i])
			keys[i] = call("fixed", keys[i])
			start = i + 1
		}
	}
	slices.Sort(keys[start:])
	return call(e.Op.String(), keys...)
}

func (k keyer) isSmall(terms []model.Expr) bool {
	return !slices.ContainsFunc(terms, func(e model.Expr) bool {
		values, _ := k.net.RangeOf(e)
		return values.Size() > model.MaxNumber/int64(len(terms))
	})
}

func appendChain(operands []model.Expr, e model.Expr, op model.Op) []model.Expr {
	if link, ok := e.(model.Operation); ok && link.Op == op {
		return appendChain(appendChain(operands, link.X, op), link.Y, op)
	}
	return append(operands, e)
}

// conditional sorts the tests of `a ? 1 : (b ? 1 : c)`, which is what a loop with a return comes to.
func (k keyer) conditional(e model.Cond) string {
	tests, rest := []model.Expr{e.If}, e.Else
	if result, isConstant := e.Then.(model.Const); isConstant && k.isFree(e.If, true) {
		for {
			next, _ := rest.(model.Cond)
			if same, isConstant := next.Then.(model.Const); !isConstant || same != result || !k.isFree(next.If, true) {
				break
			}
			tests = append(tests, next.If)
			rest = next.Else
		}
	}
	return call("?", unordered("", mapped(tests, k.key)), k.key(e.Then), k.key(rest))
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
	return call("move", numeral(t.From), numeral(t.To), unordered("any", clauses), sync, keyer{net: net}.statement(t.Do),
		t.Name, numeral(t.Event), strconv.FormatBool(t.IsPassive()), strconv.FormatBool(t.Arrival != nil))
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
	return call(fmt.Sprint("op", int(f.Op), f.Interval, f.Least), parts...)
}
