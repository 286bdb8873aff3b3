package convert

import (
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// phrase is a name or an expression in YAML's language, which keeps Booleans and numbers apart.
type phrase struct {
	text      string
	looseness looseness
	kind      ast.TypeKind // Int, Bool, Clock or Chan
	isArray   bool
	stored    bool // it reads the state
	varies    bool // it reads a parameter or a bound name

	layout    layout                     // of a typedef
	members   map[string]phrase          // of a process
	instances func(args []phrase) phrase // of a set of processes
	obstacle  error
}

// looseness orders YAML's operators from the tightest.
type looseness int

const (
	atomic looseness = iota
	multiplicative
	additive
	comparing
	conjunctive
	disjunctive
	quantifying
)

var loosenesses = map[model.Op]looseness{
	model.Mul: multiplicative, model.Div: multiplicative, model.Mod: multiplicative, model.Add: additive, model.Sub: additive,
	model.Less: comparing, model.AtMost: comparing, model.Greater: comparing, model.AtLeast: comparing,
	model.Equal: comparing, model.Unequal: comparing, model.And: conjunctive, model.Or: disjunctive,
}

// at writes p as an operand that may be no looser than limit.
func (p phrase) at(limit looseness) string {
	if p.looseness > limit {
		return "(" + p.text + ")"
	}
	return p.text
}

// made returns a phrase that reads whatever its parts read.
func made(text string, l looseness, kind ast.TypeKind, parts ...phrase) phrase {
	p := phrase{text: text, looseness: l, kind: kind}
	for _, part := range parts {
		p.stored = p.stored || part.stored
		p.varies = p.varies || part.varies
	}
	return p
}

func literal(value int64, kind ast.TypeKind) phrase {
	switch {
	case kind == ast.Bool:
		return phrase{text: strconv.FormatBool(value != 0), kind: kind}
	case value < 0:
		return phrase{text: strconv.FormatInt(value, 10), looseness: multiplicative}
	}
	return phrase{text: strconv.FormatInt(value, 10)}
}

func infix(a phrase, op model.Op, b phrase) phrase {
	l, kind := loosenesses[op], max(a.kind, b.kind)
	left, right := l, l-1
	if l >= comparing {
		kind = ast.Bool
	}
	switch l {
	case comparing:
		left = additive
	case conjunctive, disjunctive:
		right = l
	}
	return made(a.at(left)+" "+op.String()+" "+b.at(right), l, kind, a, b)
}

// negated is as loose as a comparison, since `!a == b` means `!(a == b)` in YAML.
func negated(p phrase) phrase { return made("!"+p.at(atomic), comparing, ast.Bool, p) }
