package slice

import (
	"strings"
	"unicode"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// analysis is the graph of a file, and where each part of the tree is in it. It leaves out the
// templates that are not on the system line, and the functions that nothing calls.
type analysis struct {
	graph
	oldSyntax bool
	effects   int // how many assignments, and calls that make some, the walk has met

	declared  map[*ast.Variable]*node
	reals     map[ast.Decl]bool // fields and named types
	functions map[*ast.Function]*function
	inOrder   []*function
	templates map[ast.Decl]*template
	values    map[*ast.Expr]*node
	targets   map[*ast.Expr]meaning // of assignments
	calls     map[*ast.Expr]*function
	rates     map[*ast.Expr]*node      // the clock, or nil if the rate is plainly 1
	lists     map[*ast.Expr][]listItem // that initialise a struct with real fields
	controls  map[*ast.Stmt]*node
}

func newAnalysis(file *ast.File) *analysis {
	return &analysis{
		oldSyntax: file.OldSyntax,
		declared:  map[*ast.Variable]*node{}, reals: map[ast.Decl]bool{},
		functions: map[*ast.Function]*function{}, templates: map[ast.Decl]*template{},
		values: map[*ast.Expr]*node{}, targets: map[*ast.Expr]meaning{}, calls: map[*ast.Expr]*function{},
		rates: map[*ast.Expr]*node{}, lists: map[*ast.Expr][]listItem{}, controls: map[*ast.Stmt]*node{},
	}
}

// walk is the context in which a piece of the tree is analysed. It is passed by value.
type walk struct {
	*analysis
	scope   *scope
	control *node     // decides whether this piece runs, once its edge is taken or its function called
	inside  *function // or nil
	tests   bool      // clocks can be compared here
}

func (w walk) nested() walk {
	w.scope = w.scope.nested()
	return w
}

// template is one that the file draws, or an instantiation of another.
type template struct {
	decl ast.Decl
	home *scope
	of   *template

	params []meaning
	names  *scope // nil until it is analysed
}

// file analyses a model, and returns the context of its queries.
func (a *analysis) file(file *ast.File) walk {
	w := walk{analysis: a}.nested()
	byName := map[string]*template{}
	for _, decl := range file.Decls {
		t := &template{decl: decl, home: w.scope.soFar()}
		switch decl := decl.(type) {
		case *ast.Instantiation:
			t.of = byName[decl.Of.Text]
		case *ast.Template:
		default:
			w.declare(decl)
			continue
		}
		byName[decl.Declared().Text] = t
		a.templates[decl] = t
	}
	top := w.nested()
	for _, entry := range file.System {
		if t := byName[entry.Text]; t != nil {
			a.template(t)
			top.scope.define(entry.Text, meaning{process: t.names})
			for _, free := range t.params {
				a.addRoot(free.node, entry.Pos) // It decides how many processes there are.
			}
		}
	}
	return top
}

func (a *analysis) template(t *template) {
	if t.names != nil {
		return
	}
	w := walk{analysis: a, scope: t.home}.nested()
	t.names = w.scope
	switch decl := t.decl.(type) {
	case *ast.Template:
		t.params = w.parameters(decl.Params)
		w.behaviour(decl)
	case *ast.Instantiation:
		t.params = w.parameters(decl.Params)
		if t.of == nil {
			return
		}
		a.template(t.of)
		t.names = t.of.names
		for i, arg := range decl.Args[:min(len(decl.Args), len(t.of.params))] {
			param := t.of.params[i]
			w.pass(param, arg, true, !param.private || a.oldSyntax)
		}
	}
}

func (w walk) parameters(params []*ast.Variable) (all []meaning) {
	for _, v := range params {
		all = append(all, w.variable(v, local))
	}
	return all
}

func (w walk) declare(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.Variable:
		role := plain
		if w.inside != nil {
			role = local
		}
		w.variable(decl, role)
	case *ast.Typedef:
		s := w.shapeOf(decl.Type)
		if s.real != nil {
			w.reals[decl] = true
		}
		w.scope.define(decl.Text, meaning{shape: s})
	case *ast.Function:
		f := &function{decl: decl}
		w.scope.define(decl.Text, meaning{function: f})
		f.home = w.scope.soFar()
		w.functions[decl] = f
		w.inOrder = append(w.inOrder, f)
	case *ast.Priorities:
		for _, level := range decl.Levels {
			for _, channel := range level {
				w.label(channel)
			}
		}
	}
}

func (w walk) variable(v *ast.Variable, r role) meaning {
	m := w.cell(v.Name, w.shapeOf(v.Type), r)
	m.private = r == local && !v.Ref && !m.shape.isClock() && m.shape.kind != ast.Chan
	if v.Init != nil {
		m.node.dependOn(w.initial(m.shape, v.Init), w.control)
	}
	w.declared[v] = m.node
	w.scope.define(v.Text, m)
	return m
}

// cell returns a new variable.
func (w walk) cell(name ast.Name, s shape, r role) meaning {
	if s.meta && !s.constant && r == plain {
		r = meta
	}
	n := w.newVariable(name, r)
	if s.real != nil {
		n.dependOn(w.newSource(*s.real, name.Text, name.Pos))
	}
	return meaning{node: n, shape: s}
}

// listItem is one value in the initialiser of a struct.
type listItem struct {
	field ast.Name
	real  bool
}

// initial returns what the value of a variable depends on, apart from its real fields.
func (w walk) initial(s shape, x *ast.Expr) (n *node) {
	if x.Kind != ast.List || !s.partlyReal || s.real != nil {
		return w.value(x)
	}
	if s.dimensions > 0 {
		s.dimensions--
		for _, arg := range x.Args {
			n = join(n, w.initial(s, arg))
		}
		return n
	}
	for i, name := range x.FieldNames(s.names) {
		f := s.field(name.Text)
		w.lists[x] = append(w.lists[x], listItem{name, f.real != nil})
		if f.real == nil {
			n = join(n, w.initial(f, x.Args[i]))
		} else {
			w.removable(x.Args[i])
		}
	}
	return n
}

// bind returns w with the names that a select, a quantifier or a loop binds.
func (w walk) bind(bound ...*ast.Variable) walk {
	w = w.nested()
	for _, v := range bound {
		w.shapeOf(v.Type)
		w.scope.define(v.Text, meaning{})
	}
	return w
}

func (w walk) behaviour(t *ast.Template) {
	for _, decl := range t.Decls {
		w.declare(decl)
	}
	for _, l := range t.Locations {
		if l.Invariant != nil {
			w.invariant(l.Invariant)
		}
	}
	for _, edge := range t.Edges {
		w := w.bind(edge.Select...)
		w.label(edge.Guard)
		if edge.Sync != nil {
			w.sync(edge.Sync)
		}
		for _, s := range edge.Do {
			w.value(s.Expr)
		}
	}
}

// label analyses something that must be computed, and may be nil.
func (w walk) label(x *ast.Expr) {
	if x != nil {
		w.tests = true
		w.addRoot(w.value(x), x.Pos)
	}
}

func (w walk) sync(s *ast.Sync) {
	w.label(s.Channel)
	for _, carried := range s.Payload {
		if carried.Meta {
			w.scope.define(carried.Expr.Name, meaning{})
		} else {
			w.label(carried.Expr)
		}
	}
}

// invariant takes the rates out of an invariant. It reports whether there is more to it, and only
// then does a premise matter.
func (w walk) invariant(x *ast.Expr) (constrains bool) {
	w.tests = true
	switch clock, speed := x.Rate(); {
	case clock != nil:
		return w.rate(x, clock, speed)
	case x.Is(mitl.And):
		first := w.invariant(x.Args[0])
		return w.invariant(x.Args[1]) || first
	case x.Kind == ast.Quantifier && x.Logic == mitl.And:
		return w.bind(x.Bound...).invariant(x.Args[0])
	case x.Is(mitl.Implies):
		premise := w.value(x.Args[0])
		constrains = w.invariant(x.Args[1])
		if constrains {
			w.addRoot(premise, x.Pos)
		}
		return constrains
	}
	w.label(x)
	return true
}

// rate analyses x, which is clock' == speed. The elaborator refuses it if the clock stays, unless the speed is 1.
func (w walk) rate(x, clock, speed *ast.Expr) (mistaken bool) {
	m := w.operand(clock)
	w.value(speed)
	if m.node == nil || m.choices != nil || m.shape.kind != ast.Clock && m.shape.real == nil {
		return true
	}
	w.rates[x] = m.node
	switch {
	case speed.Kind == ast.Number && speed.Number == ast.Whole && speed.Int() == 1:
		w.rates[x] = nil
	case m.node.stopwatch == nil && clock.Kind != ast.Member: // The rest of a struct must stay.
		m.node.stopwatch = &cause{stopwatches, clock.Quote() + "'", clock.Pos}
	}
	return false
}

func (w walk) query(q *ast.Query) {
	if q.Err != nil || q.Language != ast.Uppaal {
		return
	}
	w.label(q.Formula)
	w.label(q.Then)
	for _, x := range q.Terms {
		w.label(x)
	}
}

// spelt returns the variables and results of functions, in any scope, whose names are words of text.
func (a *analysis) spelt(text string) (nodes []*node) {
	words := map[string]bool{}
	for _, word := range strings.FieldsFunc(text, func(r rune) bool {
		return r != '_' && !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
	}) {
		words[ast.Normal(word)] = true
	}
	for _, f := range a.inOrder {
		if words[f.decl.Text] {
			a.function(f)
		}
	}
	for _, r := range a.takeRoots() {
		nodes = append(nodes, r.node)
	}
	for _, n := range a.variables {
		if words[n.name.Text] {
			nodes = append(nodes, n)
		}
	}
	return nodes
}
