package uppaal

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var simpleTypes = map[string]ast.TypeKind{"bool": ast.Bool, "clock": ast.Clock, "void": ast.Void, "double": ast.Double}

var typeWords = []string{
	"int", "bool", "clock", "chan", "void", "scalar", "struct", "const", "meta", "urgent", "broadcast", "double",
}

func refuseDynamic(pos source.Pos) {
	source.Refuse(pos, "dynamic processes", "put a fixed number of them on the system line")
}

// baseType reads a type, up to the name that it declares.
func (p *parser) baseType() *ast.Type {
	p.descend()
	defer p.ascend()
	t := &ast.Type{Pos: p.pos()}
	for p.is("const", "meta", "urgent", "broadcast") {
		switch p.take().Text {
		case "const":
			t.Const = true
			p.sawNew = true
		case "meta":
			t.Meta = true
		case "urgent":
			t.Urgent = true
		case "broadcast":
			t.Channel = model.Broadcast
		}
	}
	switch {
	case t.Const && p.accept("string"):
		t.Kind = ast.Int // Strings can only be compared, so each stands for a number of its own.
	case p.startsWith("hybrid", "clock"):
		p.at += 2
		t.Kind = ast.Hybrid
	case p.is("bool", "clock", "void", "double"):
		t.Kind = simpleTypes[p.take().Text]
	case p.accept("int"):
		p.bounds(t)
	case p.accept("chan"):
		t.Kind = ast.Chan
		t.Payload = p.payloadTypes()
	case p.accept("scalar"):
		p.expect("[")
		t.Kind = ast.Scalar
		t.Size = p.expr()
		p.expect("]")
	case p.accept("struct"):
		t.Kind = ast.Struct
		t.Fields = p.fields()
	case p.peek(0).Kind == ast.WordToken:
		t.Kind = ast.Named
		t.Name = p.name().Text
	default:
		p.unexpected("a type")
	}
	return t
}

func (p *parser) bounds(t *ast.Type) {
	if p.accept("[") {
		t.Low = p.expr()
		p.expect(",")
		t.High = p.expr()
		p.expect("]")
	}
}

func (p *parser) payloadTypes() (types []*ast.Type) {
	if p.accept("(") {
		p.commas(func() { types = append(types, p.dimensions(p.baseType())) })
		p.expect(")")
	}
	return types
}

func (p *parser) fields() (fields []*ast.Variable) {
	p.expect("{")
	for len(fields) == 0 || !p.accept("}") {
		base := p.baseType()
		p.commas(func() { fields = append(fields, &ast.Variable{Name: p.name(), Type: p.dimensions(base)}) })
		p.expect(";")
	}
	return fields
}

// dimensions reads the sizes that follow a declared name.
func (p *parser) dimensions(base *ast.Type) *ast.Type {
	pos := p.pos()
	if !p.accept("[") {
		return base
	}
	p.descend()
	defer p.ascend()
	array := &ast.Type{Kind: ast.Array, Pos: pos}
	if p.is("int", "scalar", "bool") {
		array.Index = p.baseType()
	} else {
		array.Size = p.expr()
	}
	p.expect("]")
	array.Elem = p.dimensions(base)
	return array
}

// startsDeclaration tells a declaration from a statement, without knowing which names are types.
func (p *parser) startsDeclaration() bool {
	if p.is("typedef") || p.is(typeWords...) {
		return true
	}
	_, isOperator := operators[p.peek(1).Text]
	return p.peek(0).Kind == ast.WordToken && p.peek(1).Kind == ast.WordToken && !isOperator && !p.is(reserved...) && !p.is("assert", "spawn")
}

// declaration reads a function, or the types or variables up to one semicolon.
func (p *parser) declaration() (decls []ast.Decl) {
	switch {
	case p.accept(";"):
		return nil
	case p.is("import"):
		source.Refuse(p.pos(), "external functions", "write them in Uppaal's own language")
	case p.is("dynamic") && p.peek(2).Text == "(":
		refuseDynamic(p.pos())
	case p.is("before_update", "after_update"):
		source.Refuse(p.pos(), p.peek(0).Text+" blocks", "move the statements to the edges")
	case p.accept("typedef"):
		p.sawNew = true
		base := p.baseType()
		p.commas(func() { decls = append(decls, &ast.Typedef{Name: p.name(), Type: p.dimensions(base)}) })
	case p.startsOldConstant():
		base := p.oldConst()
		p.commas(func() {
			decls = append(decls, &ast.Variable{Name: p.name(), Type: p.dimensions(base), Init: p.initialValue()})
		})
	default:
		base := p.baseType()
		if p.peek(1).Text == "(" {
			return []ast.Decl{p.function(base)}
		}
		p.commas(func() { decls = append(decls, p.variable(base)) })
	}
	p.expect(";")
	return decls
}

// startsOldConstant tells `const N 5` and `const N M + 1` from `const T n = 5`.
func (p *parser) startsOldConstant() bool {
	if !p.is("const") || p.peek(1).Kind != ast.WordToken || p.isTypeAhead(1) {
		return false
	}
	if p.peek(2).Kind != ast.WordToken {
		return p.peek(2).Text != "=" && p.peek(2).Text != ":="
	}
	return !strings.Contains("= := [ (", p.peek(3).Text) && !p.sawNew
}

func (p *parser) isTypeAhead(ahead int) bool {
	p.at += ahead
	defer func() { p.at -= ahead }()
	return p.is(typeWords...)
}

func (p *parser) oldConst() *ast.Type {
	p.sawOld = true
	t := &ast.Type{Kind: ast.Int, Const: true, Pos: p.pos()}
	p.take()
	return t
}

func (p *parser) variable(base *ast.Type) *ast.Variable {
	v := &ast.Variable{Name: p.name(), Type: p.dimensions(base)}
	if p.accept("{") {
		p.commas(func() { v.Values = append(v.Values, p.number()) })
		p.expect("}")
	}
	if p.accept("=", ":=") {
		v.Init = p.initialValue()
	}
	return v
}

func (p *parser) initialValue() *ast.Expr {
	start := p.at
	if !p.accept("{") {
		return p.expr()
	}
	p.descend()
	defer p.ascend()
	var items []*ast.Expr
	list := ast.Expr{Kind: ast.List}
	p.commas(func() {
		if p.peek(1).Text == ":" {
			list.Fields = append(list.Fields, make([]ast.Name, len(items)-len(list.Fields))...)
			list.Fields = append(list.Fields, p.name())
			p.take()
		} else if list.Fields != nil {
			list.Fields = append(list.Fields, ast.Name{})
		}
		items = append(items, p.initialValue())
	})
	p.expect("}")
	return p.node(start, list, items...)
}

func (p *parser) function(result *ast.Type) *ast.Function {
	p.sawNew = true
	f := &ast.Function{Name: p.name(), Result: result}
	if f.Text == "__ON_CONSTRUCT__" || f.Text == "__ON_BEGIN__" {
		source.Refuse(f.Pos, "functions that run before a query ("+f.Text+")", "give the variables initial values instead")
	}
	outer := p.path
	defer func() { p.path = outer }()
	p.within(strings.TrimPrefix(strings.TrimSuffix(outer, "declarations")+"function "+f.Text, ", "))
	f.Params = p.parenthesisedParameters()
	f.Body = p.block()
	return f
}

func (p *parser) parenthesisedParameters() (params []*ast.Variable) {
	p.expect("(")
	if !p.is(")") {
		params = p.parameters()
	}
	p.expect(")")
	return params
}

// parameters reads `int &a, const int b`, or the old syntax's `int a, b; const c`.
func (p *parser) parameters() (params []*ast.Variable) {
	var base *ast.Type
	for {
		hasType := p.is(typeWords...) || p.peek(1).Kind == ast.WordToken || p.peek(1).Text == "&"
		switch {
		case p.is("const") && !p.isTypeAhead(1) && p.peek(2).Kind != ast.WordToken && p.peek(2).Text != "&":
			base = p.oldConst()
		case hasType || base == nil:
			base = p.baseType()
		default:
			p.sawOld = true
		}
		ref := p.accept("&")
		p.sawNew = p.sawNew || ref
		params = append(params, &ast.Variable{Ref: ref, Name: p.name(), Type: p.dimensions(base)})
		p.sawOld = p.sawOld || p.is(";")
		if !p.accept(",", ";") {
			return params
		}
	}
}
