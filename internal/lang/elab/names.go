package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// The later layers know no entities. They look names up as symbols in model.Network.Names, and a
// recording, which has no tree, gives its names in that form too.

// isPublic reports whether a native formula can use a name with this meaning.
func isPublic(meaning entity) bool {
	t, isType := meaning.(*dataType)
	return (!isType || t.isRange()) && !is[*message](meaning)
}

// publicScope returns the names of some scopes that a native formula can use. Later ones win.
func publicScope(scopes ...*scope) *scope {
	public := env{}.nested().scope
	for _, s := range scopes {
		for name, b := range s.names {
			if isPublic(b.entity) {
				public.names[name] = b
			}
		}
	}
	return public
}

func (e env) export(names model.Scope, s *scope) {
	for name, b := range s.names {
		if isPublic(b.entity) && !is[omitted](b.entity) {
			names[name] = e.symbol(b.entity)
		}
	}
}

func (e env) symbol(meaning entity) model.Symbol {
	switch meaning := meaning.(type) {
	case value:
		return meaning.symbol()
	case storage:
		return e.storageSymbol(meaning.unnamed())
	case *dataType:
		return model.RangeName(meaning.values)
	case *function:
		return model.FunctionName{}
	case *process:
		names := make(model.Scope, len(meaning.inside.scope.names)+len(meaning.parts))
		e.export(names, meaning.inside.scope)
		for name, part := range meaning.parts {
			names[name] = e.symbol(part)
		}
		return names
	case *family:
		array := model.Array{Low: meaning.low}
		for _, item := range meaning.items {
			array.Items = append(array.Items, e.symbol(item))
		}
		return array
	}
	return nil
}

func (v value) symbol() model.Symbol {
	if v.kind == ast.Whole {
		return model.Value{Expr: v.expr, Bool: v.isBool, Rounded: v.truncated != nil}
	}
	number, _ := v.constant()
	return model.Number{Value: number, Duration: v.kind == ast.Duration}
}

func (e env) storageSymbol(p storage) model.Symbol {
	switch {
	case p.typ.kind == ast.Clock:
		return model.ClockName(p.id())
	case p.typ.kind == ast.Chan:
		return model.ChannelName(p.id())
	case p.typ.isNumber() && p.isTable():
		return model.Value{Expr: model.Const(p.lanes[0].values[p.position]), Bool: p.typ.kind == ast.Bool}
	case p.typ.isNumber():
		return model.Value{Expr: p.variable(), Bool: p.typ.kind == ast.Bool}
	case p.typ.kind == ast.Struct:
		e.spend(e.costs.symbol*len(p.typ.fields), source.Pos{File: e.file.Name})
		fields := model.Scope{}
		for _, f := range p.typ.fields {
			fields[f.name] = e.storageSymbol(p.field(f))
		}
		return fields
	}
	array := model.Array{Low: p.typ.values.Min, Items: make([]model.Symbol, count(p.typ.values))}
	e.spend(e.costs.symbol*len(array.Items), source.Pos{File: e.file.Name})
	for i := range array.Items {
		array.Items[i] = e.storageSymbol(p.element(array.Low + int64(i)))
	}
	return array
}

// entityOf is the reverse of symbol, for the symbols that a recording has.
func entityOf(symbol model.Symbol) entity {
	switch symbol := symbol.(type) {
	case model.Value:
		v := scalar(symbol.Expr, symbol.Bool)
		if symbol.Rounded {
			v.truncated = inConstant
		}
		return v
	case model.Number:
		if symbol.Duration {
			return fixed(ast.Duration, symbol.Value, source.Pos{})
		}
		return fixed(ast.Decimal, symbol.Value, source.Pos{})
	case model.Scope:
		p := &process{parts: map[string]entity{}}
		for name, part := range symbol {
			p.parts[name] = entityOf(part)
		}
		return p
	case model.Array:
		f := &family{low: symbol.Low, items: make([]entity, len(symbol.Items))}
		for i, item := range symbol.Items {
			f.items[i] = entityOf(item)
		}
		return f
	}
	return broken{}
}
