package convert

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// phrase is what a name or an expression of the file comes to.
type phrase struct {
	x        *ast.Expr // in the native language; nil for a type
	typ      *layout
	variable bool      // it can be assigned, or is a clock or a channel
	mailbox  []mailbox // of a channel: the variables that hold what it carries

	// Of a name.
	reads    reads
	function *function
	typedef  *ast.Type // as the file has it
	obstacle error     // matters only if the name is used

	member   func(name string) phrase                 // of a process
	instance func(t translator, arg *ast.Expr) phrase // of a set of processes
}

// reads is what an expression depends on and does.
type reads struct {
	stage   stage
	stored  bool // the state, or what a pointer points to
	varies  bool // the parameter of an automaton
	bound   bool // the variable of a quantifier
	assigns bool // it changes something
	writes  bool // it changes something that is stored
}

func (r *reads) add(other reads) {
	r.stage = max(r.stage, other.stage)
	r.stored = r.stored || other.stored
	r.varies = r.varies || other.varies
	r.bound = r.bound || other.bound
	r.assigns = r.assigns || other.assigns
	r.writes = r.writes || other.writes
}

// stage is when YAML comes to know a name. Uppaal goes by the order of the file, and YAML by kind.
type stage int

const (
	globalConstants stage = iota + 1
	globalOthers
	localConstants
	localOthers
)

// apart returns t for a part whose reads are wanted on their own.
func (t translator) apart() translator {
	t.reads = &reads{}
	return t
}

// watch translates x, and also returns what it alone reads.
func (t translator) watch(x *ast.Expr) (phrase, reads) {
	inner := t.apart()
	p := inner.phrase(x)
	t.reads.add(*inner.reads)
	return p, *inner.reads
}

// text prints a native tree.
func text(x *ast.Expr) string { return x.Format(spacedCall) }

// spacedCall writes a call as gofmt would.
func spacedCall(x *ast.Expr) string {
	if x.Kind != ast.Call {
		return ""
	}
	return text(x.Args[0]) + "(" + strings.Join(texts(x.Args[1:]), ", ") + ")"
}

func texts(list []*ast.Expr) (all []string) {
	for _, x := range list {
		all = append(all, text(x))
	}
	return all
}

func node(kind ast.ExprKind, args ...*ast.Expr) *ast.Expr { return &ast.Expr{Kind: kind, Args: args} }

func ident(name string) *ast.Expr { return &ast.Expr{Kind: ast.Ident, Name: name} }

func named(name string, typ *layout) phrase { return phrase{x: ident(name), typ: typ} }

func call(name string, args ...*ast.Expr) *ast.Expr {
	return node(ast.Call, append([]*ast.Expr{ident(name)}, args...)...)
}

func literal(value int64) phrase {
	if value < 0 {
		return phrase{x: node(ast.Negative, literal(-value).x), typ: number}
	}
	return phrase{x: ast.Literal(value, source.Pos{}), typ: number}
}

func truth(value bool) *ast.Expr { return ast.Boolean(value, source.Pos{}) }

// looseness orders the native operators from the tightest.
type looseness int

const (
	atomic looseness = iota
	signed
	multiplicative
	additive
	comparing
	negating // !a == b means !(a == b)
	conjunctive
	disjunctive
	loosest
)

func loosenessOf(x *ast.Expr) looseness {
	switch {
	case x.Kind == ast.Negative:
		return signed
	case x.IsComparison():
		return comparing
	case x.Kind == ast.Binary && (x.Op == model.Add || x.Op == model.Sub || x.Op == model.BitOr || x.Op == model.BitXor):
		return additive
	case x.Kind == ast.Binary:
		return multiplicative
	case x.Is(mitl.Not):
		return negating
	case x.Is(mitl.And):
		return conjunctive
	case x.Is(mitl.Or):
		return disjunctive
	case x.Kind == ast.Logic, x.Kind == ast.Quantifier, x.Kind == ast.Sum, x.Kind == ast.Choice:
		return loosest
	}
	return atomic
}

// within returns x as an operand that may be no looser than limit.
func within(limit looseness, x *ast.Expr) *ast.Expr {
	if loosenessOf(x) > limit {
		return node(ast.Paren, x)
	}
	return x
}

func infix(a *ast.Expr, op model.Op, b *ast.Expr) *ast.Expr {
	x := &ast.Expr{Kind: ast.Binary, Op: op}
	left := min(loosenessOf(x), additive)
	right := loosenessOf(x) - 1
	if isBitwise(x) || isBitwise(a) || isBitwise(b) { // Few readers know how those bind.
		left, right = signed, signed
	}
	x.Args = []*ast.Expr{within(left, a), within(right, b)}
	return x
}

func isBitwise(x *ast.Expr) bool {
	return x.Kind == ast.Binary && model.BitAnd <= x.Op && x.Op <= model.ShiftRight
}

// connect applies a connective or a temporal operator.
func connect(op mitl.Op, args ...*ast.Expr) *ast.Expr {
	x := ast.Connect(op, source.Pos{})
	limit := min(loosenessOf(x), disjunctive)
	if op == mitl.Not || op.IsTemporal() {
		limit = atomic
	}
	for _, arg := range args {
		x.Args = append(x.Args, within(limit, arg))
	}
	return x
}

func negated(x *ast.Expr) *ast.Expr {
	switch {
	case x.Is(mitl.Not):
		return x.Args[0].Unparen()
	case x.IsComparison():
		return &ast.Expr{Kind: ast.Binary, Op: x.Op.Negated(), Args: x.Args}
	}
	return connect(mitl.Not, x)
}

func choice(test, then, otherwise *ast.Expr) *ast.Expr {
	return node(ast.Choice, within(disjunctive, test), within(disjunctive, then), within(disjunctive, otherwise))
}

// selected applies an index or a field to x. Only a name can have one, so a choice passes it on.
func selected(kind ast.ExprKind, x, part *ast.Expr) *ast.Expr {
	x = x.Unparen()
	if x.Kind == ast.Choice {
		return choice(x.Args[0], selected(kind, x.Args[1], part), selected(kind, x.Args[2], part))
	}
	return node(kind, x, part)
}

// substituted returns x with a value in the place of a name.
func substituted(x *ast.Expr, name string, value *ast.Expr) *ast.Expr {
	if x.Kind == ast.Ident && x.Name == name {
		return within(atomic, value)
	}
	result := *x
	result.Args = nil
	for i, arg := range x.Args {
		if x.Kind != ast.Member || i == 0 {
			arg = substituted(arg, name, value)
		}
		result.Args = append(result.Args, arg)
	}
	return &result
}
