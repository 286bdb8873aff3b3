package slice

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// realNames are Uppaal's functions and constants that take or give doubles.
var realNames = strings.Fields(`fabs fmod fma fmax fmin fdim exp exp2 expm1 ln log log10 log2 log1p pow sqrt cbrt
	hypot sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma ceil floor trunc
	round fint ldexp ilogb logb nextafter copysign signbit fpclassify isfinite isinf isnan isnormal isunordered
	FLT_MIN FLT_MAX DBL_MIN DBL_MAX M_PI M_PI_2 M_PI_4 M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_1_PI M_2_PI
	M_2_SQRTPI M_SQRT2 M_SQRT1_2`)

// value returns what the value of x depends on.
func (w walk) value(x *ast.Expr) *node { return w.read(w.operand(x), x) }

func (w walk) read(m meaning, x *ast.Expr) *node {
	n := join(m.node, m.index)
	if m.shape.kind == ast.Clock && !w.tests {
		n = join(n, w.newSource(clockValues, x.Quote(), x.Pos))
	}
	w.note(x, n)
	return n
}

// note records a dependence of x. The edges through a branchpoint share their labels, so it may have others.
func (a *analysis) note(x *ast.Expr, n *node) {
	if n != nil {
		a.values[x] = join(a.values[x], n)
	}
}

// removable is value for an expression that may be left out whole, which one with an effect cannot be.
func (w walk) removable(x *ast.Expr) *node {
	before := w.effects
	n := w.value(x)
	if w.effects > before {
		w.addRoot(n, x.Pos)
	}
	return n
}

// operand analyses any expression, and does not yet read what it refers to.
func (w walk) operand(x *ast.Expr) (m meaning) {
	switch {
	case x.Kind == ast.Ident:
		return w.name(x)
	case x.Kind == ast.Member:
		return w.member(x)
	case x.Kind == ast.Index:
		m = w.operand(x.Args[0])
		m.index = join(m.index, w.value(x.Args[1]))
		m.shape.dimensions--
	case x.Kind == ast.Call:
		return w.call(x)
	case x.IsAssignment():
		return w.assignment(x)
	case x.Kind == ast.Choice:
		return w.choice(x)
	case x.Kind == ast.Number && x.Number == ast.Decimal:
		m.node = w.newSource(doubles, x.Name, x.Pos)
	case x.Kind == ast.Rate:
		m.node = w.newSource(stopwatches, x.Quote(), x.Pos)
	case x.Bound != nil:
		m.node = w.bind(x.Bound...).removable(x.Args[0])
	default:
		m.node = w.operands(x)
	}
	return m
}

func (w walk) operands(x *ast.Expr) (n *node) {
	for _, arg := range x.Args {
		m := w.operand(arg)
		n = join(n, w.read(m, arg))
		if m.shape.partlyReal && x.IsComparison() {
			n = join(n, w.newSource(doubles, "in "+arg.Quote(), arg.Pos))
		}
		if x.Kind == ast.Logic && !x.Is(mitl.Not) {
			w.control = join(w.control, n)
		}
	}
	return n
}

func (w walk) name(x *ast.Expr) meaning {
	m, found := w.scope.find(x.Name)
	switch {
	case found:
	case x.Name == "random" || strings.HasPrefix(x.Name, "random_"):
		m.node = w.newSource(randomNumbers, x.Name, x.Pos)
	case slices.Contains(realNames, x.Name):
		m.node = w.newSource(doubles, x.Name, x.Pos)
	}
	return m
}

func (w walk) member(x *ast.Expr) meaning {
	m, name := w.operand(x.Args[0]), x.Args[1].Name
	if m.process != nil {
		part := m.process.names[name].meaning
		part.index = m.index
		return part
	}
	m.shape = m.shape.field(name)
	if m.shape.real != nil { // It goes, and the other fields stay.
		m.node = w.newSource(*m.shape.real, x.Quote(), x.Pos)
		m.choices = nil
	}
	return m
}

// choice may be assigned to, so it stands for both of its variables.
func (w walk) choice(x *ast.Expr) meaning {
	test := w.value(x.Args[0])
	w.control = join(w.control, test)
	a, b := w.operand(x.Args[1]), w.operand(x.Args[2])
	w.tests = true // A clock is read only if the choice is.
	w.read(a, x.Args[1])
	w.read(b, x.Args[2])
	either := meaning{node: join(a.node, b.node), shape: a.shape}
	if b.shape.kind == ast.Clock {
		either.shape = b.shape
	}
	either.index = join(test, join(a.index, b.index))
	either.choices = slices.Concat(a.variables(), b.variables())
	return either
}

// variables lists what is written when m is assigned.
func (m meaning) variables() []*node {
	if m.choices != nil || m.node == nil {
		return m.choices
	}
	return []*node{m.node}
}

func (w walk) assignment(x *ast.Expr) meaning {
	before := w.effects
	target := w.operand(x.Args[0])
	hasEffects := w.effects > before
	right := w.value(x.Args[1])
	value := right
	if target.shape.kind == ast.Clock && x.Kind != ast.Assign {
		value = w.newSource(clockValues, x.Quote(), x.Pos)
	}
	w.write(target, value, x)
	w.targets[x] = target
	if target.shape.isClock() {
		target.shape = shape{}
		if x.Kind == ast.Assign && !hasEffects { // In x = h = 0, x does not depend on h.
			return meaning{node: right}
		}
	}
	return target
}

// write makes a target depend on a value, and on all that decides whether and where it is stored.
func (w walk) write(target meaning, value *node, x *ast.Expr) {
	w.effects++
	value = join(value, join(target.index, w.control))
	if w.inside != nil && !target.private {
		w.inside.impure = true
		value = join(value, w.inside.called)
	}
	variables := target.variables()
	for _, n := range variables {
		n.dependOn(value).alias(variables[0])
	}
	if len(variables) == 0 { // It is a mistake, which must not be dropped.
		w.addRoot(value, x.Pos)
	}
}
