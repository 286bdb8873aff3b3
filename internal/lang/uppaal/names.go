package uppaal

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// export adds the names of some scopes to those that MITL formulas can use.
func (e env) export(names model.Scope, scopes ...*scope) model.Scope {
	for _, s := range scopes {
		for name, b := range s.names {
			if symbol := e.symbol(b.entity); symbol != nil {
				names[name] = symbol
			}
		}
	}
	return names
}

func (e env) symbol(meaning entity) model.Symbol {
	switch meaning := meaning.(type) {
	case number:
		return model.Value{Expr: meaning.expr, Bool: meaning.isBool}
	case place:
		return e.placeSymbol(meaning)
	case *dataType:
		if meaning.isNumber() && meaning.bounded {
			return model.RangeName(meaning.values)
		}
	case *function:
		return model.Function(func(args []model.Expr) (model.Value, error) { return e.apply(meaning, args) })
	case *process:
		return e.export(model.Scope{}, meaning.scope)
	case *family:
		if len(meaning.domains) == 0 {
			return e.symbol(meaning.members[0])
		}
		array := model.Array{Low: meaning.domains[0].Min}
		for value := array.Low; value <= meaning.domains[0].Max; value++ {
			array.Items = append(array.Items, e.symbol(meaning.part(value)))
		}
		return array
	}
	return nil
}

func (e env) placeSymbol(p place) model.Symbol {
	switch p.typ.kind {
	case ast.Clock:
		return model.ClockName(p.id())
	case ast.Chan:
		return model.ChannelName(p.id())
	case ast.Int, ast.Bool:
		value := model.Value{Expr: p.variable(), Bool: p.typ.kind == ast.Bool}
		if table := p.lanes[0].values; table != nil {
			value.Expr = model.Const(table[p.position])
		}
		return value
	}
	parts := p.parts()
	e.spend(2*len(parts), source.Pos{File: e.file.Name})
	array, fields := model.Array{Low: p.typ.values.Min}, model.Scope{}
	for i, part := range parts {
		if p.typ.kind == ast.Array {
			array.Items = append(array.Items, e.placeSymbol(part))
		} else {
			fields[p.typ.fields[i].name] = e.placeSymbol(part)
		}
	}
	if p.typ.kind == ast.Array {
		return array
	}
	return fields
}

// apply inlines a call in an MITL formula. The arguments may hold calls that were inlined before,
// so no later call may reuse the variables of this one.
func (e env) apply(f *function, args []model.Expr) (model.Value, error) {
	if len(args) != len(f.Params) {
		return model.Value{}, fmt.Errorf("%s takes %d arguments, but is given %d", f.Text, len(f.Params), len(args))
	}
	var result number
	err := e.aside(func() {
		clear(e.idle)
		meaning := e.observing("a formula").inline(f, f.Pos, func(inner env, i int) model.Expr {
			t := inner.resolve(f.Params[i].Type)
			if !t.isNumber() {
				ast.Fail(f.Params[i].Pos, "a formula can pass only numbers, and %s is of type %.100s; add a function that passes it", f.Params[i].Text, t)
			}
			return inner.local(f.Params[i], t, []model.Expr{number{expr: args[i]}.as(t)})
		})
		var ok bool
		if result, ok = meaning.(number); !ok {
			ast.Fail(f.Pos, "%s returns no number, so a formula cannot use it", f.Text)
		}
	})
	return model.Value{Expr: result.expr, Bool: result.isBool}, err
}
