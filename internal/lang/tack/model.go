// Package tack reads the models and formulas of TACK (Menghi, Bersani, Rossi, San Pietro, 2020).
// Its .ta format is a dialect of Uppaal's old syntax, so a model is parsed as one of Uppaal's,
// and what only TACK has is then rewritten to what both have.
package tack

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Adopt makes a parsed .ta file TACK's, in place.
func Adopt(file *ast.File) error {
	return source.Catch(func() {
		if _, foreign := Dialect(file); foreign.Text != "" {
			source.Fail(foreign.Pos, "this file has TACK's syntax, but TACK does not have %s; keep to one tool's syntax", foreign.Text)
		}
		var templates []*ast.Template
		for _, decl := range file.Decls {
			if t, ok := decl.(*ast.Template); ok {
				templates = append(templates, t)
				t.Decls = variables(t.Decls, []*ast.Template{t})
			}
		}
		file.Decls = slices.Concat(channels(templates), variables(file.Decls, templates))
		file.Queries = nil
		file.Language = ast.TACK
	})
}

// channels declares the channels that the edges use. In TACK a mark decides a channel's kind.
func channels(templates []*ast.Template) (decls []ast.Decl) {
	kinds := map[string]model.ChannelKind{}
	for _, t := range templates {
		for _, e := range t.Edges {
			if e.Sync == nil {
				continue
			}
			name := ast.Name{Text: e.Sync.Channel.Name, Pos: e.Sync.Pos}
			kind := e.Sync.Mark
			switch earlier, seen := kinds[name.Text]; {
			case e.Sync.Channel.Kind != ast.Ident:
				source.Fail(name.Pos, "a channel in TACK is a plain name; remove what follows it")
			case !seen:
				kinds[name.Text] = kind
				decls = append(decls, &ast.Variable{Name: name, Type: &ast.Type{Kind: ast.Chan, Channel: kind, Pos: name.Pos}})
			case earlier != kind:
				source.Fail(name.Pos, "%s is a %s channel here, and a %s one before; use one pair of marks for it: ! ?, # @ or & *", name.Text, kind, earlier)
			}
			e.Sync.Mark = model.Binary
		}
	}
	return decls
}

// variables drops the declarations of channels, and turns each set of values into a range.
func variables(decls []ast.Decl, users []*ast.Template) (kept []ast.Decl) {
	for _, decl := range decls {
		v, _ := decl.(*ast.Variable)
		if v != nil && v.Type.Kind == ast.Chan {
			continue
		}
		if v != nil && v.Values != nil {
			narrow(v, users)
		}
		kept = append(kept, decl)
	}
	return kept
}

func narrow(v *ast.Variable, users []*ast.Template) {
	values := slices.Compact(slices.Sorted(slices.Values(v.Values)))
	low, high := values[0], values[len(values)-1]
	if v.Type.Kind != ast.Int {
		source.Fail(v.Pos, "only an int can have a set of values; remove the set")
	}
	if high-low >= int64(len(values)) {
		expectMembers(v, users)
	}
	v.Type = &ast.Type{Kind: ast.Int, Pos: v.Pos, Low: ast.Literal(low, v.Pos), High: ast.Literal(high, v.Pos)}
	v.Values = nil
}

// expectMembers makes sure that a variable never takes a value that its range has and its set lacks.
func expectMembers(v *ast.Variable, users []*ast.Template) {
	expect := func(value *ast.Expr) {
		if value.Kind != ast.Number || !slices.Contains(v.Values, value.Int()) {
			source.Fail(value.Pos, "the set of %s has gaps, so it can only be given one of the set's numbers; do so, or fill the gaps", v.Text)
		}
	}
	var visit func(x *ast.Expr)
	visit = func(x *ast.Expr) {
		if x.IsAssignment() && x.Args[0].Span.Mentions(v.Text) {
			if x.Kind == ast.Assign {
				x = x.Args[1]
			}
			expect(x)
		}
		for _, arg := range x.Args {
			visit(arg)
		}
	}
	if v.Init != nil {
		expect(v.Init)
	}
	for _, t := range users {
		for _, e := range t.Edges {
			for _, s := range e.Do {
				visit(s.Expr)
			}
		}
	}
}
