package ast

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

var simpleTypes = map[string]TypeKind{"bool": Bool, "clock": Clock, "void": Void}

var typeWords = []string{
	"int", "bool", "clock", "chan", "void", "scalar", "struct", "const", "meta", "urgent", "broadcast", "double",
}

func refuseDynamic(pos source.Pos) {
	Refuse(pos, "dynamic processes", "put a fixed number of them on the system line")
}

// baseType reads a type, up to the name that it declares.
func (p *parser) baseType() *Type {
	p.descend()
	defer p.ascend()
	t := &Type{Pos: p.pos()}
	for p.is("const", "meta", "urgent", "broadcast") {
		switch p.take().text {
		case "const":
			t.Const, p.sawNew = true, true
		case "urgent":
			t.Urgent = true
		case "broadcast":
			t.Channel = model.Broadcast
		}
	}
	switch {
	case p.is("double"):
		Refuse(p.pos(), "doubles", "scale the model to whole numbers")
	case p.is("string") && t.Const:
		Refuse(p.pos(), "strings", "remove this one")
	case p.startsWith("hybrid", "clock"):
		Refuse(p.pos(), "hybrid clocks", "every clock must run at rate 1")
	case p.is("bool", "clock", "void"):
		t.Kind = simpleTypes[p.take().text]
	case p.accept("int"):
		p.bounds(t)
	case p.accept("chan"):
		t.Kind, t.Payload = Chan, p.payloadTypes()
	case p.accept("scalar"):
		p.expect("[")
		t.Kind, t.Size = Scalar, p.expr()
		p.expect("]")
	case p.accept("struct"):
		t.Kind, t.Fields = Struct, p.fields()
	case p.peek(0).kind == word:
		t.Kind, t.Name = Named, p.name().Text
	default:
		p.unexpected("a type")
	}
	return t
}

func (p *parser) bounds(t *Type) {
	if p.accept("[") {
		t.Low = p.expr()
		p.expect(",")
		t.High = p.expr()
		p.expect("]")
	}
}

func (p *parser) payloadTypes() (types []*Type) {
	if p.accept("(") {
		p.commas(func() { types = append(types, p.dimensions(p.baseType())) })
		p.expect(")")
	}
	return types
}

func (p *parser) fields() (fields []*Variable) {
	p.expect("{")
	for len(fields) == 0 || !p.accept("}") {
		base := p.baseType()
		p.commas(func() { fields = append(fields, &Variable{Name: p.name(), Type: p.dimensions(base)}) })
		p.expect(";")
	}
	return fields
}

// dimensions reads the sizes that follow a declared name.
func (p *parser) dimensions(base *Type) *Type {
	pos := p.pos()
	if !p.accept("[") {
		return base
	}
	p.descend()
	defer p.ascend()
	var size *Expr
	if start := p.at; p.is("int", "scalar", "bool") {
		size = p.node(start, Expr{Kind: TypeSize, Bound: &Variable{Type: p.baseType()}})
	} else {
		size = p.expr()
	}
	p.expect("]")
	return &Type{Kind: Array, Pos: pos, Size: size, Elem: p.dimensions(base)}
}

// startsDeclaration tells a declaration from a statement, without knowing which names are types.
func (p *parser) startsDeclaration() bool {
	if p.is("typedef") || p.is(typeWords...) {
		return true
	}
	_, isOperator := operators[p.peek(1).text]
	return p.peek(0).kind == word && p.peek(1).kind == word && !isOperator && !p.is(reserved...) && !p.is("assert", "spawn")
}

// declaration reads a function, or the types or variables up to one semicolon.
func (p *parser) declaration() (decls []Decl) {
	switch {
	case p.accept(";"):
		return nil
	case p.is("import"):
		Refuse(p.pos(), "external functions", "write them in Uppaal's own language")
	case p.is("dynamic") && p.peek(2).text == "(":
		refuseDynamic(p.pos())
	case p.is("before_update", "after_update"):
		Refuse(p.pos(), p.peek(0).text+" blocks", "move the statements to the edges")
	case p.accept("typedef"):
		p.sawNew = true
		base := p.baseType()
		p.commas(func() { decls = append(decls, &Typedef{p.name(), p.dimensions(base)}) })
	case p.startsOldConstant():
		base := p.oldConst()
		p.commas(func() {
			decls = append(decls, &Variable{Name: p.name(), Type: p.dimensions(base), Init: p.initialValue()})
		})
	default:
		base := p.baseType()
		if p.peek(1).text == "(" {
			return []Decl{p.function(base)}
		}
		p.commas(func() { decls = append(decls, p.variable(base)) })
	}
	p.expect(";")
	return decls
}

// startsOldConstant tells `const N 5` and `const N M + 1` from `const T n = 5`.
func (p *parser) startsOldConstant() bool {
	if !p.is("const") || p.peek(1).kind != word || p.isTypeAhead(1) {
		return false
	}
	if p.peek(2).kind != word {
		return p.peek(2).text != "=" && p.peek(2).text != ":="
	}
	return !strings.Contains("= := [ (", p.peek(3).text) && !p.sawNew
}

func (p *parser) isTypeAhead(ahead int) bool {
	p.at += ahead
	defer func() { p.at -= ahead }()
	return p.is(typeWords...)
}

func (p *parser) oldConst() *Type {
	p.sawOld = true
	t := &Type{Kind: Int, Const: true, Pos: p.pos()}
	p.take()
	return t
}

func (p *parser) variable(base *Type) *Variable {
	v := &Variable{Name: p.name(), Type: p.dimensions(base)}
	if p.accept("{") {
		p.commas(func() { v.Values = append(v.Values, p.number()) })
		p.expect("}")
	}
	if p.accept("=", ":=") {
		v.Init = p.initialValue()
	}
	return v
}

func (p *parser) initialValue() *Expr {
	start := p.at
	if !p.accept("{") {
		return p.expr()
	}
	p.descend()
	defer p.ascend()
	var items []*Expr
	p.commas(func() {
		if p.peek(1).text == ":" {
			Refuse(p.pos(), "initial values by field name", "list the values in the order of the fields")
		}
		items = append(items, p.initialValue())
	})
	p.expect("}")
	return p.node(start, Expr{Kind: List}, items...)
}

func (p *parser) function(result *Type) *Function {
	p.sawNew = true
	f := &Function{Name: p.name(), Result: result}
	if f.Text == "__ON_CONSTRUCT__" || f.Text == "__ON_BEGIN__" {
		Refuse(f.Pos, "functions that run before a query ("+f.Text+")", "give the variables initial values instead")
	}
	outer := p.origin
	defer func() { p.origin = outer }()
	p.within(strings.TrimPrefix(strings.TrimSuffix(outer.path, "declarations")+"function "+f.Text, ", "))
	f.Params = p.parenthesisedParameters()
	f.Body = p.block()
	return f
}

func (p *parser) parenthesisedParameters() (params []*Variable) {
	p.expect("(")
	if !p.is(")") {
		params = p.parameters()
	}
	p.expect(")")
	return params
}

// parameters reads `int &a, const int b`, or the old syntax's `int a, b; const c`.
func (p *parser) parameters() (params []*Variable) {
	var base *Type
	for {
		hasType := p.is(typeWords...) || p.peek(1).kind == word || p.peek(1).text == "&"
		switch {
		case p.is("const") && !p.isTypeAhead(1) && p.peek(2).kind != word && p.peek(2).text != "&":
			base = p.oldConst()
		case hasType || base == nil:
			base = p.baseType()
		default:
			p.sawOld = true
		}
		ref := p.accept("&")
		p.sawNew = p.sawNew || ref
		params = append(params, &Variable{Ref: ref, Name: p.name(), Type: p.dimensions(base)})
		p.sawOld = p.sawOld || p.is(";")
		if !p.accept(",", ";") {
			return params
		}
	}
}
