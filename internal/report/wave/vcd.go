package wave

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// VCD writes a value change dump (IEEE 1364) with a comment. It has a wire for each part of the
// formula, each Boolean and each location, and an integer for each number. A nil timeline gives a
// dump with the comment alone.
func (t *Timeline) VCD(w io.Writer, comment string) error {
	d := &dump{Writer: bufio.NewWriter(w)}
	d.printf("$comment\n%s\n$end\n$version go-tatest $end\n", strings.ReplaceAll(comment, "$", "_"))
	if t == nil {
		d.printf("$timescale 1 s $end\n$enddefinitions $end\n#0\n")
		return d.Flush()
	}
	scopes := t.scopes()
	events := eventsOf(scopes)
	digits := resolution(events, t.End().Time)
	d.printf("$timescale %s $end\n", timescale(digits))
	d.declare(t.Trace.Net.Name, scopes)
	d.changes(events, t.End().Time, exact.Int(pow10(digits)))
	return d.Flush()
}

// scope is a group of wires.
type scope struct {
	name  string
	lanes []Lane
}

func (t *Timeline) scopes() []scope {
	net := t.Trace.Net
	variables := scope{name: "variables"}
	for id, v := range net.Variables {
		if v.IsShown() {
			variables.lanes = append(variables.lanes, t.variableLane(id))
		}
	}
	scopes := []scope{{"formula", t.formulaLanes()}, variables}
	for id, a := range net.Automata {
		scopes = append(scopes, scope{a.Name, wirePerLocation(t.automatonLane(id))})
	}
	if loop := t.Trace.Run.Loop; loop != nil {
		lane := Lane{Name: "loop", Bool: true, Changes: []Change{{}, {t.Steps[loop.From], 1}}}
		scopes = append(scopes, scope{"run", []Lane{lane}})
	}
	return slices.DeleteFunc(scopes, func(s scope) bool { return len(s.lanes) == 0 })
}

func wirePerLocation(automaton Lane) []Lane {
	wires := make([]Lane, len(automaton.Locations))
	at := automaton.Changes[0].Value
	for i, location := range automaton.Locations {
		wires[i] = Lane{Name: location.Name, Bool: true, Changes: []Change{{Value: int64(model.Bool(int64(i) == at))}}}
	}
	for _, change := range automaton.Changes[1:] {
		wires[at].set(change.At, 0)
		wires[change.Value].set(change.At, 1)
		at = change.Value
	}
	return wires
}

// event is a change of the wire with some number.
type event struct {
	Change
	wire   int
	isBool bool
}

func eventsOf(scopes []scope) (events []event) {
	wire := 0
	for _, s := range scopes {
		for _, lane := range s.lanes {
			for _, change := range lane.Changes {
				events = append(events, event{change, wire, lane.Bool})
			}
			wire++
		}
	}
	slices.SortFunc(events, func(a, b event) int {
		if order := a.At.Compare(b.At); order != 0 {
			return order
		}
		return a.wire - b.wire
	})
	return events
}

// resolution returns how many decimal digits the times need. A dump has one value for each wire
// and time, so the states of one instant take a unit each, and together at most a tenth of the
// delay that follows.
func resolution(events []event, end exact.Number) (digits int) {
	const finest, forFractions = 15, 6
	scale := exact.Int(1)
	refine := func(limit int, enough func() bool) {
		for digits < limit && !enough() {
			digits++
			scale = exact.Int(pow10(digits))
		}
	}
	var previous signal.Cut
	extra := int64(0) // units that the instant of previous has taken
	for _, e := range append(slices.Clip(events), event{Change: Change{At: signal.Cut{Time: end}}}) {
		if e.At.Time.Equal(previous.Time) {
			extra += int64(model.Bool(e.At.Index > previous.Index))
			previous = e.At
			continue
		}
		limit := forFractions
		if _, finite := e.At.Time.Rat().FloatPrec(); finite {
			limit = finest
		}
		refine(limit, func() bool { return e.At.Time.Mul(scale).IsInt() })
		gap := e.At.Time.Sub(previous.Time)
		refine(finest, func() bool { return gap.Mul(scale).Cmp(exact.Int(max(10*extra, 1))) >= 0 })
		previous = e.At
		extra = int64(model.Bool(e.At.Index == signal.After))
	}
	refine(finest, func() bool { return extra == 0 || digits > 0 })
	return digits
}

func pow10(digits int) int64 {
	n := int64(1)
	for range digits {
		n *= 10
	}
	return n
}

func timescale(digits int) string {
	unit := (digits + 2) / 3
	return fmt.Sprintf("%d %s", pow10(3*unit-digits), [...]string{"s", "ms", "us", "ns", "ps", "fs"}[unit])
}

// dump is a VCD file being written. Flush reports the first error.
type dump struct{ *bufio.Writer }

func (d *dump) printf(format string, args ...any) { _, _ = fmt.Fprintf(d, format, args...) }

func (d *dump) declare(name string, scopes []scope) {
	d.printf("$scope module %s $end\n", names{}.unique(name))
	wire, scopeNames := 0, names{}
	for _, s := range scopes {
		d.printf("$scope module %s $end\n", scopeNames.unique(s.name))
		wireNames := names{}
		for _, lane := range s.lanes {
			kind := "integer 32"
			if lane.Bool {
				kind = "wire 1"
			} else if slices.ContainsFunc(lane.Changes, func(c Change) bool { return c.Value < 0 || c.Value != int64(int32(c.Value)) }) {
				kind = "integer 64"
			}
			d.printf("$var %s %s %s $end\n", kind, code(wire), wireNames.unique(lane.Name))
			wire++
		}
		d.printf("$upscope $end\n")
	}
	d.printf("$upscope $end\n$enddefinitions $end\n")
}

func (d *dump) changes(events []event, end, scale exact.Number) {
	now := exact.Int(-1)
	advance := func(to signal.Cut) {
		stamp := to.Time.Mul(scale).Floor()
		if to.Index == signal.After {
			stamp = stamp.Add(exact.Int(1))
		}
		now = exact.Max(stamp, now.Add(exact.Int(1)))
		d.printf("#%s\n", now)
	}
	for i, e := range events {
		if i == 0 || e.At.Compare(events[i-1].At) != 0 {
			advance(e.At)
		}
		if e.isBool {
			d.printf("%c%s\n", "x01"[e.Value-Unknown], code(e.wire))
		} else {
			d.printf("b%b %s\n", uint64(e.Value), code(e.wire))
		}
	}
	advance(signal.Cut{Time: end})
}

// code is the short name by which changes refer to a wire.
func code(wire int) string { return "w" + strconv.FormatInt(int64(wire), 36) }

// names is the names that a scope has given out.
type names map[string]bool

// unique makes a name one word that a viewer takes for neither a keyword, a path nor a range of bits.
func (taken names) unique(name string) string {
	word := strings.Map(func(r rune) rune {
		switch {
		case r == '[':
			return '('
		case r == ']':
			return ')'
		case r <= ' ' || r > '~' || strings.ContainsRune(`$.\`, r):
			return '_'
		}
		return r
	}, name)
	if word == "" {
		word = "_"
	}
	for base, n := word, 2; taken[word]; n++ {
		word = fmt.Sprintf("%s_%d", base, n)
	}
	taken[word] = true
	return word
}
