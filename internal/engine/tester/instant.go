package tester

// These machines move among the states that share one instant, under interleaved semantics.

// someLater: a holds at a later position of this instant.
func (b *builder) someLater(a ID) ID {
	const owed = 1
	n := built{Node: Node{Name: "some-later", States: []State{idleState, {Name: "owed", Owes: true}}}, finite: b.nodes[a].finite}
	return b.machine(n,
		unclaimed(rest, Rule{On: Instant, From: owed, Needs: needs(a)}),
		claimed(Rule{On: Instant, To: owed}),
		unclaimed(Rule{On: Instant, From: owed, To: owed, Needs: needs(b.unless(a))}),
		claimed(Rule{On: Instant, From: owed, To: owed}))
}

// allLater: a holds at every later position of this instant.
func (b *builder) allLater(a ID) ID {
	const active = 1
	n := built{Node: Node{Name: "all-later", States: []State{idleState, {Name: "active", Owes: true}}}, finite: true}
	return b.machine(n, unclaimed(rest),
		claimed(Rule{On: Instant, To: active}, Rule{On: Span}),
		either(Rule{On: Instant, From: active, To: active, Needs: needs(a)}, Rule{On: Span, From: active}))
}

// atLast: a holds at the last position of this instant. The machine guesses which one that is.
func (b *builder) atLast(a ID) ID {
	const notYet, met = 1, 2
	n := built{finite: b.nodes[a].finite, Node: Node{Name: "at-last", States: []State{
		idleState, {Name: "not-yet", Owes: true}, {Name: "met", Owes: true},
	}}}
	guesses := func(from int) []Rule {
		return []Rule{{On: Instant, From: from, To: notYet}, {On: Instant, From: from, To: met, Needs: needs(a)}}
	}
	return b.machine(n, unclaimed(rest, Rule{On: Span, From: met}), claimed(guesses(idle)...), either(guesses(notYet)...),
		claimed(Rule{On: Span, Needs: needs(a)}, Rule{On: Span, From: met, Needs: needs(a)}))
}

// The machines that look back know whether an instant has begun, and what its states have shown.
const (
	holding = 1 + iota
	lacking
)

func lookingBack(name string) Node {
	return Node{Name: name, States: []State{idleState, {Name: "holding"}, {Name: "lacking"}}}
}

// noting returns the rules that go to holding if a is claimed on an Instant, and else to lacking.
func (b *builder) noting(from int, a ID) []Rule {
	return []Rule{{On: Instant, From: from, To: holding, Needs: needs(a)}, {On: Instant, From: from, To: lacking, Needs: needs(b.unless(a))}}
}

// leaving returns the rules that end an instant.
func leaving(needed ...ID) []Rule {
	return []Rule{{On: Span, From: holding, Needs: needed}, {On: Span, From: lacking, Needs: needed}}
}

// someEarlier: a held at an earlier position of this instant.
func (b *builder) someEarlier(a ID) ID {
	return b.machine(built{Node: lookingBack("some-earlier"), finite: b.nodes[a].finite},
		b.noting(idle, a), b.noting(lacking, a), leaving(), either(Rule{On: Instant, From: holding, To: holding}))
}

// allEarlier: a held at every earlier position of this instant.
func (b *builder) allEarlier(a ID) ID {
	return b.machine(built{Node: lookingBack("all-earlier"), finite: true},
		either(b.noting(idle, a)...), either(b.noting(holding, a)...), either(leaving()...),
		unclaimed(Rule{On: Instant, From: lacking, To: lacking}))
}

// atFirst: a held at the first position of this instant.
func (b *builder) atFirst(a ID) ID {
	return b.machine(built{Node: lookingBack("at-first"), finite: b.nodes[a].finite},
		b.noting(idle, a), leaving(), claimed(leaving(a)...),
		claimed(Rule{On: Instant, To: holding, Needs: needs(a)}),
		either(Rule{On: Instant, From: holding, To: holding}),
		unclaimed(Rule{On: Instant, From: lacking, To: lacking}))
}
