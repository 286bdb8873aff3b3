package native

import (
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// habits are the cures for symbols that other languages have.
var habits = map[string]string{
	"=":   `"=" assigns; write "==" to compare`,
	"~":   `"~" is no operator; write "!"`,
	"=>":  `"=>" is no operator; write "->" for implication, or ">=" to compare`,
	"=<":  `"=<" is no operator; write "<="`,
	"<>":  `"<>" is no operator; write "!=" to compare, "F p" for "A<> p", or a reach property for "E<> p"`,
	"W":   `there is no weak until; for a W b, write "(a U b) || G a"`,
	"-->": `"-->" is no operator; write "G (a -> F b)" for Uppaal's "a --> b"`,
	"&^":  `there is no "&^"; for a &^ b, write a - (a & b)`,
	"&^=": `there is no "&^="; for a &^= b, write a -= a & b`,
	"^":   `"^" stands only between two numbers; to flip the bits of a, write a ^ mask`,
	`"`:   "a quote has no meaning inside an expression; remove it",
	"'":   "a quote has no meaning inside an expression; remove it",
}

// absentStatements are the cures for the words that start a statement or a declaration only in Go.
var absentStatements = map[string]string{
	"fallthrough": `list several values in one case, as in "case 1, 2:", or write the switch with "if"`,
	"goto":        `write a loop, or an "if"`,
	"defer":       "put the call at the end",
	"go":          `what runs by itself is an automaton, so add one under "automata"`,
	"select":      "a location is one, so write a transition for each case",
	"const":       `declare the name under "constants"`,
	"type":        `declare the name under "types"`,
	"while":       `write "for"`,
}

// refuseAbsent explains a word that was to start a statement.
func refuseAbsent(name string, pos source.Pos) {
	if cure := absentStatements[name]; cure != "" {
		source.Fail(pos, "there is no %q here; %s", name, cure)
	}
}

// NoNext is the cure for the X of LTL.
const NoNext = `there is no next operator, since time is continuous; write "F(0,1s] p" for p within some time after now, or "a U p" for a until then`

// refuseNext explains `X p`.
func (p *parser) refuseNext() {
	t, after := p.peek(), p.at(p.next+1)
	if t.text != "X" && t.text != "next" || p.timeless || slices.Contains(p.bound, t.text) || p.declared(t.text) {
		return
	}
	_, isInfix := infixWords[after.text]
	isCall := after.text == "(" && !after.spaced
	if p.startsInterval(p.next+1) && !isCall || p.startsOperand(p.next+1) && !isCall && !isInfix && after.text != "implies" && after.text != "iff" {
		source.Fail(t.pos, "%s is no temporal operator; %s", t.text, NoNext)
	}
}

// refuseSeveral explains the comma in `a, b = b, a` and `var a, b int`.
func (p *parser) refuseSeveral() {
	if t := p.peek(); t.text == "," {
		source.Fail(t.pos, `a statement sets one variable; write one for each, and to swap two, "old := a; a = b; b = old"`)
	}
}

// unexpected reports the next token, with the cure if it is a common slip.
func (p *parser) unexpected(wanted string) {
	t, before := p.peek(), p.at(p.next-1)
	switch {
	case len(p.tokens) == 1:
		source.Fail(t.pos, "this is empty; expected %s", wanted)
	case t.kind == end && before.text == "%" && p.at(p.next-2).kind == number:
		source.Fail(before.pos, "there are no percentages; a drift is a fraction such as 0.01, and a loss is a condition such as true")
	case t.kind == end:
		source.Fail(t.pos, "the text ends after %q; expected %s", before.text, wanted)
	case t.text == `"` && p.at(p.next-2).text == "panic":
		source.Fail(p.at(p.next-2).pos, "there is no panic; write assert(c), which is a fault unless c holds")
	case t.text == `"` && p.timeless:
		source.Fail(t.pos, "there are no strings; remove this one, or use the values of an enum")
	case t.text == "&" && p.timeless && before.text == "=":
		source.Fail(t.pos, "only a parameter can be a pointer; use the variable itself, or pass it to a function, as in f(&s)")
	case habits[t.text] != "":
		source.Fail(t.pos, "%s", habits[t.text])
	case p.atDecimalComma():
		source.Fail(t.pos, "a decimal has a point, not a comma; write %s.%s", before.text, p.at(p.next+1).text)
	case t.text == ",":
		source.Fail(t.pos, `unexpected ","; expected %s (conditions are joined with "&&")`, wanted)
	case before.kind == number && units[t.text] != 0:
		source.Fail(t.pos, "a duration has no space before its unit; write %s%s", before.text, t.text)
	case (t.text == "!" || t.text == "?") && p.next > 0 && p.at(p.next+1).kind == end && endsOperand(before):
		source.Fail(t.pos, `remove the %q: a channel is used with "send: go" or "receive: go"`, t.text)
	case t.text == "?" && !p.timeless:
		source.Fail(t.pos, `a "?" stands only for the whole upper bound of an interval, as in F[0,?] or G[0,?); `+
			"for any other number, name a constant and vary it with `tatest tune`")
	case t.text == "[" && t.closer == p.next+1:
		source.Fail(t.pos, `"[]" is no operator; write "G"`)
	}
	source.Fail(t.pos, "unexpected %q; expected %s%s", t.text, wanted, p.misspeltOperator())
}

func (p *parser) atDecimalComma() bool {
	after := p.at(p.next + 1)
	return p.peek().text == "," && p.at(p.next-1).kind == number && after.kind == number && !after.spaced
}

// misspeltOperator looks at the two words that could not be joined.
func (p *parser) misspeltOperator() string {
	if p.next == 0 || !p.startsOperand(p.next) {
		return ""
	}
	before := p.at(p.next - 1)
	if before.kind == word && len(before.text) > 1 && strings.Trim(before.text, "GFHO") == "" {
		return `; for two operators, write "` + strings.Join(strings.Split(before.text, ""), " ") + `"`
	}
	if cure := SuggestOperator(before.text); before.kind == word && cure != "" {
		return cure
	}
	return SuggestOperator(p.peek().text)
}

// SuggestOperator returns a suggestion for a word that is nearly an operator, or nothing.
func SuggestOperator(name string) string {
	words := slices.Concat(slices.Collect(maps.Keys(prefixWords)), slices.Collect(maps.Keys(infixWords)),
		[]string{"forall", "exists", "implies", "iff", "not", "and", "or"})
	if slices.Contains(words, name) {
		return ""
	}
	// Every short word is near every other.
	return source.Suggest(name, slices.DeleteFunc(words, func(w string) bool {
		return min(len(w), len(name)) < 5 && !strings.EqualFold(w, name)
	}))
}
