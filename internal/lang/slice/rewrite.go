package slice

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// The second walk copies the tree without what is gone. A variable of the model or of a template
// leaves its name behind, so that any use of it is an error, and never a use of an outer one.

func (a *analysis) keptDecls(decls []ast.Decl) (kept []ast.Decl) {
	for _, decl := range decls {
		if !a.reals[decl] {
			kept = append(kept, a.keptDecl(decl))
		}
	}
	return kept
}

func (a *analysis) keptDecl(decl ast.Decl) ast.Decl {
	if t := a.templates[decl]; t != nil && t.names == nil {
		return decl
	}
	switch decl := decl.(type) {
	case *ast.Variable:
		return a.keptVariable(decl)
	case *ast.Typedef:
		return &ast.Typedef{Name: decl.Name, Type: a.keptType(decl.Type)}
	case *ast.Function:
		return a.keptFunction(a.functions[decl])
	case *ast.Template:
		return a.keptTemplate(decl)
	case *ast.Instantiation:
		kept := *decl
		kept.Params = a.keptParams(decl.Params)
		if of := a.templates[decl].of; of != nil {
			kept.Args = a.keptArgs(decl.Args, of.params)
		}
		return &kept
	}
	return decl
}

func (a *analysis) keptVariable(v *ast.Variable) *ast.Variable {
	kept := *v
	switch n := a.declared[v]; {
	case !n.isGone():
		kept.Type = a.keptType(v.Type)
		kept.Init = a.keptValue(v.Init)
	case n.cause != nil:
		kept.Omitted = n.cause.refusal(v.Pos)
	default:
		kept.Omitted = source.Errorf(v.Pos, "%s is left out, since it only serves meta variables that nothing depends on", v.Text)
	}
	return &kept
}

func (a *analysis) keptType(t *ast.Type) *ast.Type {
	kept := *t
	if t.Elem != nil {
		kept.Elem = a.keptType(t.Elem)
	}
	kept.Fields = nil
	for _, f := range t.Fields {
		if !a.reals[f] {
			kept.Fields = append(kept.Fields, a.keptVariable(f))
		}
	}
	return &kept
}

func (a *analysis) keptParams(params []*ast.Variable) (kept []*ast.Variable) {
	for _, v := range params {
		if !a.declared[v].isGone() {
			kept = append(kept, a.keptVariable(v))
		}
	}
	return kept
}

func (a *analysis) keptArgs(args []*ast.Expr, params []meaning) (kept []*ast.Expr) {
	for i, arg := range args {
		if i >= len(params) || !params[i].node.gone {
			kept = append(kept, a.keptValue(arg))
		}
	}
	return kept
}

func (a *analysis) keptTemplate(t *ast.Template) *ast.Template {
	kept := *t
	kept.Params = a.keptParams(t.Params)
	kept.Decls, kept.Locations, kept.Edges = nil, nil, nil
	for _, v := range t.Params {
		if a.declared[v].isGone() {
			kept.Decls = append(kept.Decls, a.keptVariable(v))
		}
	}
	kept.Decls = append(kept.Decls, a.keptDecls(t.Decls)...)
	copies := map[*ast.Location]*ast.Location{}
	for _, l := range t.Locations {
		location := *l
		location.Invariant = a.keptInvariant(l.Invariant)
		copies[l] = &location
		kept.Locations = append(kept.Locations, &location)
	}
	kept.Initial = copies[t.Initial]
	for _, e := range t.Edges {
		edge := a.keptEdge(e)
		edge.From, edge.To = copies[e.From], copies[e.To]
		kept.Edges = append(kept.Edges, edge)
	}
	return &kept
}

func (a *analysis) keptEdge(e *ast.Edge) *ast.Edge {
	kept := *e
	kept.Guard = a.keptValue(e.Guard)
	if e.Sync != nil {
		sync := *e.Sync
		sync.Channel = a.keptValue(sync.Channel)
		sync.Payload = slices.Clone(sync.Payload)
		for i, carried := range sync.Payload {
			sync.Payload[i].Expr = a.keptValue(carried.Expr)
		}
		kept.Sync = &sync
	}
	kept.Do = nil
	for _, s := range e.Do {
		if rest := a.keptAction(s.Expr); rest.Kind == ast.Do {
			kept.Do = append(kept.Do, rest)
		}
	}
	return &kept
}

// keptInvariant returns x without the rates of the clocks that are gone, or nil if nothing is left.
func (a *analysis) keptInvariant(x *ast.Expr) *ast.Expr {
	if clock, isRate := a.rates[x]; x == nil || isRate && (clock == nil || clock.gone) {
		return nil
	}
	if !x.Is(mitl.And) && !x.Is(mitl.Implies) && (x.Kind != ast.Quantifier || x.Logic != mitl.And) {
		return a.keptValue(x)
	}
	kept := *x
	kept.Args = nil
	if x.Is(mitl.And) {
		kept.Args = append(kept.Args, a.keptInvariant(x.Args[0]))
	} else if x.Is(mitl.Implies) {
		kept.Args = append(kept.Args, a.keptValue(x.Args[0]))
	}
	last := a.keptInvariant(x.Args[len(x.Args)-1])
	switch {
	case x.Is(mitl.And) && last == nil:
		return kept.Args[0]
	case last == nil, x.Is(mitl.And) && kept.Args[0] == nil:
		return last
	}
	kept.Args = append(kept.Args, last)
	return &kept
}

func (a *analysis) keptQuery(q *ast.Query, refusal error) *ast.Query {
	kept := *q
	if refusal != nil {
		kept.Err = refusal
		return &kept
	}
	kept.Formula = a.keptValue(q.Formula)
	kept.Then = a.keptValue(q.Then)
	kept.Terms = a.keptArgs(q.Terms, nil)
	return &kept
}

func (a *analysis) keptFunction(f *function) *ast.Function {
	if f.called == nil {
		return f.decl
	}
	kept := *f.decl
	kept.Params = a.keptParams(kept.Params)
	kept.Result = a.keptType(kept.Result)
	if f.result.node.gone {
		kept.Result = &ast.Type{Kind: ast.Void, Pos: kept.Result.Pos}
	}
	kept.Body = a.keptStatement(kept.Body, f)
	return &kept
}

func (a *analysis) keptStatement(s *ast.Stmt, f *function) *ast.Stmt {
	v, _ := s.Decl.(*ast.Variable)
	switch {
	case a.controls[s].isGone(), a.reals[s.Decl], a.declared[v].isGone() && v.Init == nil:
		return ast.BlockOf(s.Pos)
	case a.declared[v].isGone():
		return doing(v.Init, a.leftovers(v.Init))
	case s.Kind == ast.Do:
		return a.keptAction(s.Expr)
	case s.Kind == ast.If && a.values[s.Expr].isGone():
		return doing(s.Expr, a.leftovers(s.Expr))
	case s.Kind == ast.Return && s.Expr != nil && f.result.node.gone:
		return ast.BlockOf(s.Pos, doing(s.Expr, a.leftovers(s.Expr)), &ast.Stmt{Kind: ast.Return, Pos: s.Pos})
	}
	kept := *s
	kept.Expr = a.keptValue(s.Expr)
	if s.Kind == ast.Declare {
		kept.Decl = a.keptDecl(s.Decl)
	}
	kept.Body = nil
	for _, inner := range s.Body {
		kept.Body = append(kept.Body, a.keptStatement(inner, f))
	}
	return &kept
}

// keptAction returns what stays of an expression that is a statement.
func (a *analysis) keptAction(x *ast.Expr) *ast.Stmt {
	if a.values[x].isGone() || a.targets[x].node.isGone() {
		return doing(x, a.leftovers(x))
	}
	return &ast.Stmt{Kind: ast.Do, Pos: x.Pos, Expr: a.keptValue(x)}
}

// doing returns a statement that evaluates some parts of x.
func doing(x *ast.Expr, parts []*ast.Expr) *ast.Stmt {
	if len(parts) == 0 {
		return ast.BlockOf(x.Pos)
	}
	return &ast.Stmt{Kind: ast.Do, Pos: x.Pos, Expr: sequence(x, parts)}
}

// sequence evaluates some parts of x, and yields 0. Runs show it as x.
func sequence(x *ast.Expr, parts []*ast.Expr) *ast.Expr {
	return &ast.Expr{Kind: ast.Comma, Pos: x.Pos, Span: x.Span, Args: append(parts, ast.Literal(0, x.Pos))}
}

// keptValue copies an expression whose value stays. It may be nil.
func (a *analysis) keptValue(x *ast.Expr) *ast.Expr {
	if x == nil || len(x.Args) == 0 {
		return x
	}
	if a.targets[x].node.isGone() { // a clock, as in x = h = 0
		return a.keptValue(x.Args[1])
	}
	kept := *x
	if f := a.calls[x]; f != nil {
		kept.Args = slices.Concat(x.Args[:1], a.keptArgs(x.Args[1:], f.params))
		return &kept
	}
	kept.Args = a.keptArgs(x.Args, nil)
	if items := a.lists[x]; items != nil {
		values := kept.Args
		kept.Args, kept.Fields = nil, nil
		for i, item := range items {
			if !item.real {
				kept.Args = append(kept.Args, values[i])
				kept.Fields = append(kept.Fields, item.field)
			}
		}
	}
	return &kept
}
