package tester

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// A count that is claimed once needs one clock, which starts with the claim, and a state for each
// number of events so far. One that is claimed again and again would need a clock for each event.

// countOnce accepts if a Count has a value, for a single claim.
func (b *builder) countOnce(f *mitl.Formula, enough bool) ID {
	c := counter{ends: ends{f.Interval}, least: int(f.Least), event: b.emit(b.rewrite(f.Args[0]), true)}
	c.quiet = b.unless(c.event)
	n := built{Node: Node{Name: "count", States: []State{idleState}}, finite: enough || c.Bounded, endless: !enough && !c.Bounded}
	for seen := range c.least {
		n.States = append(n.States, State{Name: strconv.Itoa(seen), Owes: true, Timed: !c.IsAll()})
	}
	first := []Rule{{On: Instant, To: c.state(0), Needs: needs(pick(c.HasZero(), c.quiet, b.always)), Reset: true}}
	if c.HasZero() && (enough || c.least > 1) {
		first = append(first, Rule{On: Instant, To: c.state(1), Needs: needs(c.event), Reset: true})
	}
	rules := []Rule{rest}
	for seen := range c.least {
		rules = append(rules, pick(enough, c.towardsEnough, c.shortOfEnough)(seen)...)
	}
	return b.machine(n, claimed(first...), unclaimed(rules...))
}

// counter makes the rules for one count.
type counter struct {
	ends
	least        int
	event, quiet ID
}

// state returns the state after so many events, which is idle once they are enough.
func (c counter) state(seen int) int { return (1 + seen) % (1 + c.least) }

// onInstant returns the rules that stay, and the one that counts.
func (c counter) onInstant(seen int) (stay []Rule, count Rule) {
	here := c.state(seen)
	stay = []Rule{{On: Instant, From: here, To: here, Needs: needs(c.quiet)}}
	if !c.HasZero() {
		stay = append(stay, Rule{On: Instant, From: here, To: here, Needs: needs(c.event), Start: c.early()})
	}
	return stay, Rule{On: Instant, From: here, To: c.state(seen + 1), Needs: needs(c.event), Start: slices.Concat(c.reached(), c.inTime())}
}

func (c counter) towardsEnough(seen int) []Rule {
	rules, count := c.onInstant(seen)
	rules = append(rules, Rule{On: Span, From: count.From, To: count.From, End: c.inTime()})
	for i := range rules {
		rules[i].Waits = !c.Bounded
	}
	return append(rules, count)
}

func (c counter) shortOfEnough(seen int) []Rule {
	rules, count := c.onInstant(seen)
	rules = append(rules, Rule{On: Span, From: count.From, To: count.From, End: c.high(model.AtMost)})
	if count.To != idle {
		rules = append(rules, count)
	}
	if c.Bounded {
		rules = append(rules, Rule{On: pick(c.HighOpen, Instant, Span), From: count.From, Start: c.high(model.AtLeast)})
	}
	return rules
}
