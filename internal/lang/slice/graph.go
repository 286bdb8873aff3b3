package slice

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// node is a variable, a value, or the decision that a statement runs. A nil one depends on nothing.
type node struct {
	reads, readers []*node

	role      role
	name      ast.Name // of a variable
	cause     *cause   // why it cannot be computed, if it cannot
	stopwatch *cause   // the first rate that it is given
	optional  bool     // it holds a meta value, and is no plain variable
	needed    bool
	gone      bool
}

type role int

const (
	computed role = iota // no variable
	plain                // a variable of the model or of a template
	meta
	local // a parameter, a function's variable or its result
)

// cause is something that no engine can compute.
type cause struct {
	construct
	text string
	pos  source.Pos
}

// construct is a kind of cause, in the plural, and what to do without it.
type construct struct{ name, remedy string }

var (
	doubles       = construct{"doubles", "scale the model to whole numbers"}
	hybridClocks  = construct{"hybrid clocks", "use an ordinary clock"}
	stopwatches   = construct{"stopwatches and clock rates", "let the clock run at rate 1"}
	randomNumbers = construct{"random numbers", "choose among whole numbers with a select label"}
	clockValues   = construct{"clocks used as doubles", "only set a clock to a whole number, and compare it in a guard, an invariant or a query"}
)

// refusal is the error for what depends on c and is written at pos.
func (c *cause) refusal(pos source.Pos) error {
	remedy := c.remedy
	if pos.File != c.pos.File || pos.Line != c.pos.Line {
		remedy = fmt.Sprintf("this depends on the one at %s:%d, so %s", c.pos.File, c.pos.Line, remedy)
	}
	return source.Unsupported(pos, c.name+" ("+c.text+")", remedy)
}

// root is a value that must be computed.
type root struct {
	*node
	pos source.Pos
}

// graph is the dependence graph of a model.
type graph struct {
	variables []*node
	sources   []*node // that have a cause of their own
	roots     []root
}

func (n *node) dependOn(others ...*node) *node {
	for _, other := range others {
		if other != nil {
			n.reads = append(n.reads, other)
			other.readers = append(other.readers, n)
		}
	}
	return n
}

// alias makes two variables stay or go together.
func (n *node) alias(other *node) {
	if other != nil {
		other.dependOn(n.dependOn(other))
	}
}

func (n *node) isGone() bool { return n != nil && n.gone }

// join returns a node that depends on a and b.
func join(a, b *node) *node {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	}
	return new(node).dependOn(a, b)
}

func (g *graph) newVariable(name ast.Name, r role) *node {
	n := &node{role: r, name: name}
	g.variables = append(g.variables, n)
	return n
}

func (g *graph) newSource(c construct, text string, pos source.Pos) *node {
	n := &node{cause: &cause{c, text, pos}}
	g.sources = append(g.sources, n)
	return n
}

func (g *graph) addRoot(n *node, pos source.Pos) {
	if n != nil {
		g.roots = append(g.roots, root{n, pos})
	}
}

func (g *graph) takeRoots() []root {
	roots := g.roots
	g.roots = nil
	return roots
}

// flood visits what next leads to from start, and goes on from each node for which enter returns true.
func flood(start *node, next func(*node) []*node, enter func(*node) bool) {
	for queue := []*node{start}; len(queue) > 0; queue = queue[1:] {
		for _, n := range next(queue[0]) {
			if enter(n) {
				queue = append(queue, n)
			}
		}
	}
}

func readers(n *node) []*node { return n.readers }

// mark sets a flag, and reports whether it was clear.
func mark(flag *bool) bool {
	was := *flag
	*flag = true
	return !was
}

func spreadCause(from *node) {
	flood(from, readers, func(n *node) bool {
		if n.cause != nil {
			return false
		}
		n.cause = from.cause
		return true
	})
}

func (g *graph) spreadCauses() {
	for _, n := range g.sources {
		spreadCause(n)
	}
}

// spreadStopwatches leaves out those that the model needs, since their rates may yet come to 1.
func (g *graph) spreadStopwatches() {
	for _, n := range g.variables {
		if n.stopwatch != nil && n.cause == nil && !n.needed {
			n.cause = n.stopwatch
			spreadCause(n)
		}
	}
}

func need(n *node) {
	if mark(&n.needed) {
		flood(n, func(n *node) []*node { return n.reads }, func(n *node) bool { return mark(&n.needed) })
	}
}

// require keeps all that some roots depend on, or says why one of them cannot be computed.
func require(roots []root) error {
	for _, r := range roots {
		if r.cause != nil {
			return r.cause.refusal(r.pos)
		}
	}
	for _, r := range roots {
		need(r.node)
	}
	return nil
}

func needIfKnown(nodes []*node) {
	for _, n := range nodes {
		if n.cause == nil {
			need(n)
		}
	}
}

// needPlainVariables keeps every variable that can be computed, except for the meta ones and for
// the parameters and local variables that their values pass through.
func (g *graph) needPlainVariables() {
	for _, n := range g.variables {
		if n.role == meta && mark(&n.optional) {
			flood(n, readers, func(n *node) bool { return n.role != plain && mark(&n.optional) })
		}
	}
	for _, n := range g.variables {
		if n.cause == nil && !n.optional {
			need(n)
		}
	}
}

func (g *graph) metaWarnings() (warnings []*source.Error) {
	for _, n := range g.variables {
		if n.role == meta && n.needed && len(warnings) < source.MaxMistakes {
			warnings = append(warnings, source.Errorf(n.name.Pos, "the model or the query depends on the meta variable %s, so it is part of the state here; "+
				`Uppaal takes states that differ only in it for the same, and may answer differently; remove "meta"`, n.name.Text))
		}
	}
	return warnings
}

// drop marks n and all that depends on it as gone.
func drop(n *node) {
	if mark(&n.gone) {
		flood(n, readers, func(n *node) bool { return mark(&n.gone) })
	}
}

// dropTheRest drops what is not needed, and reports whether the tree will change.
func (a *analysis) dropTheRest() (changes bool) {
	for _, n := range a.sources {
		drop(n)
	}
	for _, n := range a.variables {
		if !n.needed {
			drop(n)
			changes = true
		}
	}
	return changes || len(a.sources)+len(a.rates)+len(a.reals) > 0
}
