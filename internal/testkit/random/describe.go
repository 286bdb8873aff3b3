package random

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Describe writes a random network out, for the message of a failed test.
func Describe(net *model.Network) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s, liveness %v, channels %+v\n", net.Semantics, net.Edges, net.Liveness, net.Channels)
	for _, a := range net.Automata {
		for _, l := range a.Locations {
			fmt.Fprintf(&b, "%s.%s: urgency %d, invariant %s", a.Name, l.Name, l.Urgency, exprText(net, l.Invariant.If))
			for _, limit := range l.Invariant.Limits {
				b.WriteString(" && " + comparisonText(net, limit.Comparison))
			}
			b.WriteString("\n")
		}
		for _, t := range a.Transitions {
			fmt.Fprintf(&b, "%s: l%d -> l%d, guard false", a.Name, t.From, t.To)
			for _, clause := range t.Guard {
				b.WriteString(" || " + exprText(net, clause.If))
				for _, c := range clause.Clocks {
					b.WriteString(" && " + comparisonText(net, c))
				}
			}
			fmt.Fprintf(&b, ", %s %d+%s, do %s\n", [...]string{"internal", "send", "receive"}[t.Sync.Direction],
				t.Sync.First, exprText(net, t.Sync.Offset), exprText(net, t.Do))
		}
	}
	return b.String()
}

func comparisonText(net *model.Network, c model.Comparison) string {
	left, right := net.Clocks[c.Clock].Name, c.Bound.Unit.String()
	if c.Minus != model.NoClock {
		left += " - " + net.Clocks[c.Minus].Name
	}
	if c.Bound.Times != nil {
		right = exprText(net, c.Bound.Times)
	}
	return fmt.Sprint(left, " ", c.Op, " ", right)
}

func exprText(net *model.Network, e model.Expr) string {
	var parts []string
	for _, operand := range model.Operands(e) {
		parts = append(parts, exprText(net, operand))
	}
	switch e := e.(type) {
	case nil:
		return "-"
	case model.Const:
		return fmt.Sprint(e)
	case model.Var:
		return net.Variables[e].Name
	case model.Operation:
		return fmt.Sprint("(", parts[0], " ", e.Op, " ", parts[1], ")")
	case model.SetClock:
		return fmt.Sprint(net.Clocks[e.Clock].Name, " = ", e.To.Unit)
	}
	return strings.TrimPrefix(fmt.Sprintf("%T(%s)", e, strings.Join(parts, ", ")), "model.")
}
