package convert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// function is a function of the file.
type function struct {
	params []parameter
	result *layout

	// copying returns the name of a variant that takes some reference parameters by value. Uppaal
	// passes any number to a const reference, but only a variable has an address.
	copying func(params []int) string
}

type parameter struct {
	typ     *layout
	pointer bool
}

// function translates a function. Nothing checks one that is never called, so it is left out if it
// makes no sense.
func (t translator) function(decl *ast.Function, name string) phrase {
	p := phrase{x: ident(name)}
	stage := t.stage + 1
	t.stage = 0
	p.obstacle = source.Catch(func() { p.function = t.variant(decl, name, nil) })
	if p.obstacle != nil {
		t.note("The function %s is left out: %v", decl.Text, p.obstacle)
		return p
	}
	p.reads = reads{stage: stage, stored: t.reads.stored, varies: t.reads.varies, assigns: t.reads.writes, writes: t.reads.writes}

	t.phrases = t.phrases.soFar()
	variants := map[string]string{}
	p.function.copying = func(params []int) string {
		key := fmt.Sprint(params)
		if variants[key] == "" {
			variants[key] = t.freshGlobal(name + "ByValue")
			t.variant(decl, variants[key], params)
		}
		return variants[key]
	}
	return p
}

// variant declares a function, in which some reference parameters are copied instead.
func (t translator) variant(decl *ast.Function, name string, copied []int) *function {
	f := &function{result: t.layout(decl.Result, decl.Text)}
	written := &ast.Function{Name: ast.Name{Text: name}, Result: f.result.written}
	t = t.nested()
	t.result = f.result
	for i, v := range decl.Params {
		l := t.layout(v.Type, v.Text)
		if l.base().kind == ast.Chan {
			cannot(v.Pos, "the channel %s as the parameter of a function", v.Text)
		}
		param := parameter{l, (v.Ref || !l.isData()) && !slices.Contains(copied, i)}
		p := t.local(v, l)
		written.Params = append(written.Params, &ast.Variable{Name: ast.Name{Text: p.x.Name}, Type: l.written, Ref: param.pointer})
		if param.pointer {
			t.define(v.Text, pointedTo(p))
		}
		f.params = append(f.params, param)
	}
	written.Body = block(t.statements(decl.Body))
	t.into.Functions = append(t.into.Functions, written.Format(spacedCall))
	return f
}

// local defines a parameter or a variable of a function.
func (t translator) local(v *ast.Variable, l *layout) phrase {
	p := phrase{x: ident(t.fresh(v.Text)), typ: l, variable: !l.constant}
	t.define(v.Text, p)
	return p
}

// pointedTo returns what a pointer stands for. As in Go, an index or a field needs no star.
func pointedTo(p phrase) phrase {
	if p.typ.kind != ast.Array && p.typ.kind != ast.Struct {
		p.x = ident("*" + p.x.Name)
	}
	p.variable = true
	p.reads.stored = true
	return p
}

func isPointer(x *ast.Expr) bool { return x.Kind == ast.Ident && strings.HasPrefix(x.Name, "*") }

// address returns p as the argument for a pointer.
func address(p phrase) *ast.Expr {
	switch {
	case isPointer(p.x):
		return ident(p.x.Name[1:])
	case !p.variable:
		return p.x
	}
	return node(ast.Address, p.x)
}

// apply translates a call of a function.
func (t translator) apply(callee phrase, x *ast.Expr) phrase {
	f := callee.function
	if len(f.params) != len(x.Args)-1 {
		cannot(x.Pos, "%.80s, which has the wrong number of arguments", x)
	}
	result := node(ast.Call, callee.x)
	var copied []int
	for i, param := range f.params {
		if !param.pointer {
			result.Args = append(result.Args, t.as(param.typ, x.Args[i+1]))
			continue
		}
		arg := t.value(x.Args[i+1])
		if !arg.variable && param.typ.isNumber() {
			copied = append(copied, i)
			arg.x = t.converted(arg, param.typ)
		}
		result.Args = append(result.Args, address(arg))
	}
	if copied != nil {
		result.Args[0] = ident(f.copying(copied))
		if callee.x.Kind == ast.Member {
			result.Args[0] = node(ast.Member, callee.x.Args[0], result.Args[0])
		}
	}
	return phrase{x: result, typ: f.result}
}
