package tester

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/model"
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
	neutral, decisive := pick(all, b.always, b.never), pick(all, b.never, b.always)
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

// last says that time passes after this letter, or if not positive that it does not.
func (b *builder) last(positive bool) ID {
	const promised = 1
	n := built{Node: Node{Name: "last", States: []State{idleState, {Name: "promised", Owes: true}}}, finite: true}
	if positive {
		return b.machine(n, unclaimed(rest), claimed(Rule{On: Instant, To: promised}, Rule{On: Span}),
			either(Rule{On: Span, From: promised}))
	}
	return b.machine(n, unclaimed(rest, Rule{On: Instant, From: promised}),
		claimed(Rule{On: Instant, To: promised}, Rule{On: Instant, From: promised, To: promised}))
}

// first says that no earlier letter shares this time, or if not positive that one does.
func (b *builder) first(positive bool) ID {
	const afterInstant = 1
	n := built{Node: Node{Name: "first", States: []State{idleState, {Name: "after-instant"}}}, finite: true}
	firsts := []Rule{{On: Instant, To: afterInstant}, {On: Span, From: afterInstant}}
	others := []Rule{{On: Instant, From: afterInstant, To: afterInstant}}
	return b.machine(n, unclaimed(firsts...), unclaimed(others...), claimed(pick(positive, firsts, others)...))
}
