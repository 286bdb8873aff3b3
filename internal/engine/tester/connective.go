package tester

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

const anyLetter = Instant | Span

// idle is the first state of most machines.
const idle = 0

var (
	idleState = State{Name: "idle"}
	rest      = Rule{On: anyLetter}
)

// start claims the formula on the first letter.
func (b *builder) start(formula ID) ID {
	const done = 1
	return b.machine(built{Node: Node{Name: "start", States: []State{{Name: "due", Owes: true}, {Name: "done"}}}},
		unclaimed(Rule{On: Instant, To: done, Needs: needs(formula)}, Rule{On: anyLetter, From: done, To: done}))
}

// connect returns the conjunction of parts if all is set, and else their disjunction.
func (b *builder) connect(all bool, parts ...ID) ID {
	var tests []model.Expr
	var others []ID
	for _, part := range parts {
		if test := b.nodes[part].Test; test != nil {
			tests = append(tests, test)
		} else {
			others = append(others, part)
		}
	}
	test := b.test(pick(all, model.All, model.Any)(tests...))
	neutral := pick(all, b.always, b.never)
	decisive := pick(all, b.never, b.always)
	switch {
	case test == decisive || len(others) == 0:
		return test
	case test == neutral && len(others) == 1:
		return others[0]
	}
	parts = append([]ID{test}, others...)
	n := built{Node: Node{Name: pick(all, "and", "or"), States: []State{idleState}}}
	if all {
		n.finite = !slices.ContainsFunc(parts, func(id ID) bool { return !b.nodes[id].finite })
		return b.machine(n, unclaimed(rest), claimed(Rule{On: anyLetter, Needs: parts}))
	}
	n.finite = slices.ContainsFunc(parts, func(id ID) bool { return b.nodes[id].finite })
	choices := []Rule{{On: anyLetter, Needs: needs(test)}}
	for _, other := range others {
		choices = append(choices, Rule{On: anyLetter, Needs: needs(b.unless(test), other)})
	}
	return b.machine(n, unclaimed(rest), claimed(choices...))
}
