package random

import (
	"fmt"
	"slices"
	"strings"
)

// Protocol is the instances of one template, Node, which exchange the messages A and B.
type Protocol struct {
	Nodes, Capacity   int
	Shortest, Longest int
	Loss              string
	Duplicates, FIFO  bool
	Places            [3]Place
	Rules             []Rule
}

// Place is a location of a Protocol.
type Place struct {
	Deadline int // of the clock x, or 0
	Defers   []string
}

// Rule is a transition of a Protocol. In its texts, $v is the field of the message that it receives,
// and $from is the sender.
type Rule struct {
	From, To         int
	Receive          string
	Guard, Statement string
	Resets           bool
	Send, Value      string
	Addressee        string // empty for all others
}

// PlaceNames are those of Protocol.Places.
var PlaceNames = [3]string{"a", "b", "c"}

// Protocol returns one in which the event of the k-th rule is called e0, e1 and so on.
func (s Source) Protocol() Protocol {
	p := Protocol{
		Nodes: OneOf(s, 2, 2, 2, 2, 2, 2, 2, 3), Capacity: OneOf(s, 2, 2, 1, 3), Shortest: OneOf(s, 1, 0, 2),
		Loss: OneOf(s, "false", "false", "true", "from == 1", "Node[to].b"), Duplicates: s.chance(4), FIFO: s.chance(3),
	}
	p.Longest = p.Shortest + OneOf(s, 2, 1, 0)
	if p.Nodes > 2 { // The plain translation would be too large.
		p.Capacity = min(p.Capacity, 2)
		p.Duplicates = false
	}
	for i := range p.Places {
		p.Places[i] = Place{OneOf(s, 0, 2, 3, 3), OneOf(s, nil, nil, nil, []string{"A"}, []string{"B"}, []string{"A", "B"})}
	}
	for k := range 5 {
		p.Rules = append(p.Rules, s.rule(k))
	}
	return p
}

// rule makes the first two rules spontaneous, so that something is sent.
func (s Source) rule(k int) Rule {
	r := Rule{From: k % 3, To: OneOf(s, (k+1)%3, s.below(3)), Resets: !s.chance(4)}
	sends := OneOf(s, "A", "B")
	if k < 2 {
		r.Guard = OneOf(s, "sent < 1", "sent < 2 && x >= 1", "sent < 2", "x >= 3 && i == 1")
		r.Statement = OneOf(s, "n = 1", "peer = 0")
		r.Send = sends
	} else {
		r.From = s.below(3)
		r.Receive = OneOf(s, "A", "B")
		r.Guard = OneOf(s, "true", "true", "$v == 1", "x >= 2", "x < 2", "peer != $from", "n == 0 || x > 1")
		r.Statement = OneOf(s, "n = min(n + 1, 2)", "peer = $from", map[string]string{"A": "n = $v", "B": "peer = $v"}[r.Receive])
		r.Send = OneOf(s, "", sends)
		r.Addressee = OneOf(s, "$from", "$from", "peer", "")
	}
	r.Value = map[string]string{"A": OneOf(s, "1", "n % 2"), "B": "i"}[r.Send]
	return r
}

const nodeHeader = `  Node:
    for: i in 1..N
    clocks: [x]
    variables: {n: 0..2, sent: 0..2, peer: 0..N}
    locations:
`

func (p Protocol) location(i int, more string) string {
	invariant := "true"
	if p.Places[i].Deadline > 0 {
		invariant = fmt.Sprint("x <= ", p.Places[i].Deadline)
	}
	return fmt.Sprintf("      %s: {invariant: %s%s}\n", PlaceNames[i], invariant, more)
}

// statements puts a rule's together. A node that receives sends only so often.
func (r Rule) statements(send string) string {
	all := r.Statement
	if r.Resets {
		all += "; x = 0"
	}
	condition := "true"
	if r.Receive != "" {
		condition = "sent < 2"
	}
	if r.Addressee == "peer" {
		condition += " && peer != 0"
	}
	if r.Send != "" {
		all += "; if " + condition + " { sent = min(sent + 1, 2); " + send + " }"
	}
	return all
}

// String returns the protocol as YAML, with a network.
func (p Protocol) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "constants: {N: %d}\nnetworks:\n  net: {delay: %d..%d, loss: %q, duplicates: %t, order: %s, capacity: %d, messages: {A: {v: 0..1}, B: {v: 1..N}}}\n",
		p.Nodes, p.Shortest, p.Longest, p.Loss, p.Duplicates, map[bool]string{false: "any", true: "fifo"}[p.FIFO], p.Capacity)
	b.WriteString("automata:\n" + nodeHeader)
	for i, place := range p.Places {
		b.WriteString(p.location(i, ", defers: ["+strings.Join(place.Defers, ", ")+"]"))
	}
	b.WriteString("    transitions:\n")
	for k, r := range p.Rules {
		to := "Node"
		if r.Addressee != "" {
			to += "[" + r.Addressee + "]"
		}
		line := fmt.Sprintf("      - {name: e%d, from: %s, to: %s, receive: %q, guard: %q, do: %q}\n",
			k, PlaceNames[r.From], PlaceNames[r.To], r.Receive, r.Guard, r.statements("send "+r.Send+"("+r.Value+") to "+to))
		b.WriteString(strings.NewReplacer("$v", r.Receive+".v", "$from", r.Receive+".from").Replace(line))
	}
	return b.String()
}

// plainNetwork has an automaton for each copy of each message that may be on its way. It offers its
// message in a broadcast, and then looks whether that was taken. A link has one place to spare, for
// a node that sends to itself while it takes a message.
const plainNetwork = `semantics: interleaved
constants: {N: %d, CAPACITY: %d, LOW: %d, HIGH: %d, COPIES: %d, FIFO: %t, SPARE: %d, PER: (CAPACITY + SPARE) * COPIES}
types: {S: 0..N * N * PER - 1}
variables:
  kind: {range: 0..2, index: S}
  value: {range: 0..N, index: S}
  live: {range: bool, index: S}
  lossy: {range: bool, index: S}
  waits: {range: bool, index: S}
  behind: {range: bool, index: [S, 0..PER - 1]}
  taken: bool
channels: {offer: {kind: broadcast, index: S}, hurry: {kind: broadcast, urgent: true}}
functions: |
  func deferred(s, to int) bool { return %s }
  func inOrder(s int) bool {
    for k := range PER {
      if behind[s][k] && live[s/PER*PER + k] && !(waits[s/PER*PER + k] && deferred(s/PER*PER + k, s/PER%%N + 1)) { return false }
    }
    return true
  }
  func free(s int) {
    kind[s] = 0; value[s] = 0; live[s] = false; lossy[s] = false; waits[s] = false
    for k := range PER { behind[s][k] = false; behind[s/PER*PER + k][s%%PER] = false }
  }
  func post(from, to, message, v int) {
    link := ((from-1)*N + to-1) * PER
    assert(count (k in 0..PER/COPIES - 1) (live[link + k*COPIES] || live[link + k*COPIES + COPIES-1]) < CAPACITY)
    for k := range PER/COPIES {
      if kind[link + k*COPIES] != 0 || kind[link + k*COPIES + COPIES-1] != 0 { continue }
      for c := range COPIES {
        s := link + k*COPIES + c
        kind[s] = message; value[s] = v; live[s] = true; lossy[s] = c > 0 || (%s)
        for older := range PER { behind[s][older] = FIFO && older/COPIES != k && kind[link + older] != 0 }
      }
      return
    }
  }
automata:
  Slot:
    for: s in S
    clocks: [y]
    locations: {empty: , flying: {invariant: y <= HIGH}, offered: {committed: true}, waiting: , due: {urgent: true}}
    transitions:
      - {from: empty, to: flying, guard: "kind[s] != 0", send: hurry, do: y = 0}
      - {from: flying, to: empty, guard: "lossy[s]", do: free(s)}
      - {from: flying, to: offered, guard: y >= LOW && inOrder(s), send: "offer[s]", do: "live[s] = false"}
      - {from: offered, to: empty, guard: "taken || !deferred(s, s/PER%%N + 1)", do: free(s); taken = false}
      - {from: offered, to: waiting, guard: "!taken && deferred(s, s/PER%%N + 1)", do: "live[s] = true; waits[s] = true"}
      - {from: waiting, to: due, guard: "!deferred(s, s/PER%%N + 1)", send: hurry}
      - {from: due, to: waiting, guard: "deferred(s, s/PER%%N + 1)"}
      - {from: due, to: offered, guard: "!deferred(s, s/PER%%N + 1) && inOrder(s)", send: "offer[s]", do: "live[s] = false"}
`

// Plain returns the same protocol without a network, as its author would have had to write it.
func (p Protocol) Plain() string {
	kinds := map[string]string{"A": "1", "B": "2"}
	deferred := []string{"false"}
	for i, place := range p.Places {
		for _, message := range place.Defers {
			deferred = append(deferred, fmt.Sprintf("kind[s] == %s && Node[to].%s", kinds[message], PlaceNames[i]))
		}
	}
	copies, spare := 1, 0
	if p.Duplicates {
		copies = 2
	}
	if slices.ContainsFunc(p.Rules, func(r Rule) bool { return r.Send != "" && r.Addressee == "peer" }) {
		spare = 1
	}
	var b strings.Builder
	fmt.Fprintf(&b, plainNetwork+nodeHeader, p.Nodes, p.Capacity, p.Shortest, p.Longest, copies, p.FIFO, spare, strings.Join(deferred, " || "), p.Loss)
	for i := range p.Places {
		b.WriteString(p.location(i, ""))
	}
	b.WriteString("    transitions:\n")
	for k, r := range p.Rules {
		send := fmt.Sprintf("post(i, %s, %s, %s)", r.Addressee, kinds[r.Send], r.Value)
		if r.Addressee == "" {
			send = fmt.Sprintf("for j in 1..N { if j != i { post(i, j, %s, %s) } }", kinds[r.Send], r.Value)
		}
		guard, do, sync := r.Guard, r.statements(send), ""
		if r.Receive != "" {
			guard = fmt.Sprintf("kind[$s] == %s && (%s)", kinds[r.Receive], guard)
			do += "; taken = true"
			sync = `, for: "f in 1..N, k in 0..PER-1", receive: "offer[$s]"`
		}
		if deadline := p.Places[r.To].Deadline; deadline > 0 && !r.Resets {
			guard += fmt.Sprint(" && x <= ", deadline)
		}
		line := fmt.Sprintf("      - {name: e%d, from: %s, to: %s, guard: %q, do: %q%s}\n", k, PlaceNames[r.From], PlaceNames[r.To], guard, do, sync)
		line = strings.NewReplacer("$v", "value[$s]", "$from", "f").Replace(line)
		b.WriteString(strings.ReplaceAll(line, "$s", "((f-1)*N + i-1)*PER + k"))
	}
	return b.String()
}
