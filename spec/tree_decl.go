package spec

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

func declaration(name string, kind ast.TypeKind, pos source.Pos) *ast.Variable {
	return &ast.Variable{Name: native.ParseName(name, pos), Type: &ast.Type{Kind: kind, Pos: pos}}
}

// unread returns a declaration that only reports a mistake.
func unread(pos source.Pos, format string, args ...any) *ast.Unread {
	return &ast.Unread{Input: mistake(pos, format, args...)}
}

// definitions puts functions and enums first, so that a constant can use them, and the other
// types last, so that they can use constants.
func (b *treeBuilder) definitions(functions string, constants []Constant, types []Type, owner site) []ast.Decl {
	first := b.functions(owner.text("Functions", functions))
	var last []ast.Decl
	for i, c := range constants {
		last = append(last, b.constant(c, owner.item("Constants", i, c.at)))
	}
	for i, t := range types {
		decl := b.typedef(t, owner.item("Types", i, t.at))
		if len(t.Enum) > 0 {
			first = append(first, decl)
		} else {
			last = append(last, decl)
		}
	}
	return append(first, last...)
}

func (b *treeBuilder) functions(text native.Text) []ast.Decl {
	if text.Value == "" {
		return nil
	}
	functions, input := parse(b, b.parseFunctions, text)
	whole := &ast.Unread{Input: *input}
	if input.Err != nil {
		whole.Names = native.FunctionNames(text)
	}
	decls := []ast.Decl{whole}
	for _, f := range functions {
		decls = append(decls, f)
	}
	return decls
}

func (b *treeBuilder) constant(c Constant, at site) *ast.Variable {
	v := declaration(c.Name, ast.Inferred, at.pos())
	v.Type.Const = true
	v.Init = b.expr(b.parseExpr, at.text("Value", c.Value))
	v.Incomplete = at.flawed()
	return v
}

func (b *treeBuilder) typedef(t Type, at site) ast.Decl {
	name := native.ParseName(t.Name, at.pos())
	refuse := func(cause error) ast.Decl {
		whole := &ast.Unread{Input: ast.Input{Pos: at.pos(), Err: cause}, Names: []ast.Name{name}}
		for _, value := range t.Enum {
			whole.Names = append(whole.Names, native.ParseName(value, at.pos()))
		}
		return whole
	}
	written := &ast.Type{Kind: ast.Enum, Pos: at.pos()}
	switch forms := min(len(t.Range), 1) + min(len(t.Enum), 1) + min(len(t.Struct), 1); {
	case at.flawed():
		return refuse(source.ErrReported)
	case forms != 1:
		return refuse(source.Errorf(at.pos(), `the type %s needs one of a range such as 1..N, an "enum" with its values, and a "struct" with its fields`, t.Name))
	case len(t.Enum) > 0 && t.Index != "":
		return refuse(source.Errorf(at.field("Index"), "an enum has no index; declare a second type, with this one as its range"))
	case len(t.Enum) > 0:
		for i, value := range t.Enum {
			written.Values = append(written.Values, native.ParseName(value, at.field(indexed("Enum", i))))
		}
	case len(t.Struct) > 0:
		written = b.structOf(t.Struct, "Struct", at)
	default:
		written = b.typ(b.parseType, at.text("Range", t.Range))
	}
	return &ast.Typedef{Name: name, Type: b.arrayOf(written, at.text("Index", t.Index))}
}

func (b *treeBuilder) structOf(fields []Field, key string, owner site) *ast.Type {
	t := &ast.Type{Kind: ast.Struct, Pos: owner.pos()}
	for i, f := range fields {
		at := owner.item(key, i, f.at)
		typ := b.arrayOf(b.typ(b.parseType, at.text("Range", f.Range)), at.text("Index", f.Index))
		t.Fields = append(t.Fields, &ast.Variable{Name: native.ParseName(f.Name, at.pos()), Type: typ})
	}
	return t
}

// arrayOf returns elem alone if there is no index.
func (b *treeBuilder) arrayOf(elem *ast.Type, index native.Text) *ast.Type {
	if index.Value == "" {
		return elem
	}
	ranges, input := parse(b, b.parseRanges, index)
	if ranges == nil {
		ranges = []*ast.Type{{Pos: index.Pos}}
	}
	for _, written := range slices.Backward(ranges) {
		indices := *written // Aliases share the tree.
		indices.Input = input
		elem = &ast.Type{Kind: ast.Array, Pos: index.Pos, Elem: elem, Index: &indices}
	}
	return elem
}

func (b *treeBuilder) variables(variables []Variable, owner site) (decls []ast.Decl) {
	for i, declared := range variables {
		at := owner.item("Variables", i, declared.at)
		v := declaration(declared.Name, ast.Bool, at.pos())
		v.Incomplete = at.flawed()
		if !v.Incomplete {
			elem := *b.typ(b.parseType, at.text("Range", declared.Range))
			elem.Const = declared.Const
			v.Type = b.arrayOf(&elem, at.text("Index", declared.Index))
			v.Init = b.optional(b.parseInitial, at.text("Initial", declared.Initial))
		}
		decls = append(decls, v)
	}
	return decls
}

func signals(names []string, at site) (decls []ast.Decl) {
	for i, name := range names {
		v := declaration(name, ast.Bool, at.field(indexed("Signals", i)))
		v.Signal = true
		decls = append(decls, v)
	}
	return decls
}

func (b *treeBuilder) clocks(names []string, settings []ClockSetting, owner site) (decls []ast.Decl) {
	unset := map[string]*ast.Variable{}
	for i, name := range names {
		unset[name] = declaration(name, ast.Clock, owner.field(indexed("Clocks", i)))
		decls = append(decls, unset[name])
	}
	for i, setting := range settings {
		at, v := owner.item("ClockSettings", i, setting.at), unset[setting.Name]
		if v == nil {
			decls = append(decls, unread(at.pos(), "%q is not among the clocks, or has a setting already; list it once in Clocks and once here", setting.Name))
			continue
		}
		delete(unset, setting.Name)
		v.Init = b.optional(b.parseInitial, at.text("Initial", setting.Initial))
		v.Drift = b.optional(b.parseExpr, at.text("Drift", setting.Drift))
		v.Type = b.arrayOf(v.Type, at.text("Index", setting.Index))
	}
	return decls
}

func (b *treeBuilder) channel(c Channel, at site) *ast.Variable {
	v := declaration(c.Name, ast.Chan, at.pos())
	kind, err := query.Choose("kind of channel", string(cmp.Or(c.Kind, Binary)), model.Binary, model.Broadcast, model.Multicast)
	if err != nil {
		v.Inputs = append(v.Inputs, mistake(at.field("Kind"), "%v", err))
	}
	v.Type.Channel = kind
	v.Type.Urgent = c.Urgent
	v.Type = b.arrayOf(v.Type, at.text("Index", c.Index))
	v.Incomplete = at.flawed()
	return v
}

func (b *treeBuilder) priorities(levels []string, at site) ast.Decl {
	decl := &ast.Priorities{Name: ast.Name{Pos: at.field(indexed("Priorities", 0))}}
	for i, level := range levels {
		channels, input := parse(b, native.ParseList, at.text(indexed("Priorities", i), level))
		if input.Err != nil {
			return &ast.Unread{Input: *input}
		}
		for j, x := range channels {
			if x.Kind == ast.Ident && x.Name == "default" {
				channels[j] = nil
			}
		}
		decl.Levels = append(decl.Levels, channels)
	}
	return decl
}

func (b *treeBuilder) network(n MessageNetwork, at site) *ast.Network {
	decl := &ast.Network{
		Name:       native.ParseName(n.Name, at.pos()),
		Loss:       b.optional(b.parseExpr, at.text("Loss", n.Loss)),
		Duplicates: b.optional(b.parseExpr, at.text("Duplicates", n.Duplicates)),
		Capacity:   b.optional(b.parseExpr, at.text("Capacity", n.Capacity)),
	}
	order, err := query.Choose("order", string(cmp.Or(n.Order, AnyOrder)), AnyOrder, FIFO)
	decl.FIFO = order == FIFO
	if err != nil {
		decl.Inputs = append(decl.Inputs, mistake(at.field("Order"), "%v", err))
	}
	switch {
	case at.flawed():
		decl.Inputs = append(decl.Inputs, ast.Input{Err: source.ErrReported})
	case n.Delay == "":
		decl.Inputs = append(decl.Inputs, mistake(at.pos(), `the network %s has no delay; give it one, as in "delay: 1ms..10ms"`, n.Name))
	case len(n.Messages) == 0:
		decl.Inputs = append(decl.Inputs, mistake(at.pos(), `the network %s has no messages; list them, as in "messages: {Ping: , Ask: {term: 0..3}}"`, n.Name))
	default:
		decl.Delay = b.typ(native.ParseDelay, at.text("Delay", n.Delay))
	}
	for i, m := range n.Messages {
		at := at.item("Messages", i, m.at)
		v := declaration(m.Name, ast.Struct, at.pos())
		v.Incomplete = at.flawed()
		if !v.Incomplete {
			v.Type = b.structOf(m.Fields, "Fields", at)
		}
		decl.Messages = append(decl.Messages, v)
	}
	return decl
}
