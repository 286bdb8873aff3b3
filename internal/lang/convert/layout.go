package convert

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// layout is a type of the file, with the way that the native language writes it.
type layout struct {
	kind    ast.TypeKind // Int, Bool, Clock, Chan, Void, Struct or Array
	written *ast.Type
	elem    *layout
	fields  []field

	constant bool
	plain    bool // it is an int without a range

	channel model.ChannelKind
	urgent  bool
	payload []*ast.Type // as the file has them
}

type field struct {
	name, spelling string
	typ            *layout
}

// The types of values that are computed.
var (
	number  = &layout{kind: ast.Int, written: typeName("int")}
	boolean = &layout{kind: ast.Bool, written: typeName("bool")}
)

func typeName(name string) *ast.Type { return &ast.Type{Kind: ast.Named, Name: name} }

func between(low, high *ast.Expr) *ast.Type {
	return &ast.Type{Kind: ast.Int, Low: within(additive, low), High: within(additive, high)}
}

func below(size *ast.Expr) *ast.Type {
	if size.Kind == ast.Number {
		return between(literal(0).x, literal(size.Int()-1).x)
	}
	if size.Kind == ast.Binary && size.Op == model.Add && size.Args[1].Kind == ast.Number && size.Args[1].Int() == 1 {
		return between(literal(0).x, size.Args[0])
	}
	return between(literal(0).x, infix(size, model.Sub, literal(1).x))
}

func (l *layout) isNumber() bool { return l.kind == ast.Int || l.kind == ast.Bool }

func (l *layout) isData() bool { return l.base().isNumber() || l.base().kind == ast.Struct }

func (l *layout) base() *layout {
	for l.kind == ast.Array {
		l = l.elem
	}
	return l
}

// field declares a name of this type in YAML, which lists the indices apart from the range.
func (l *layout) field(name string) Field {
	var indices []string
	t := l.written
	for ; t.Kind == ast.Array; t = t.Elem {
		index := t.Index
		if index == nil {
			index = below(t.Size)
		}
		indices = append(indices, index.Format(spacedCall))
	}
	return Field{name, t.Format(spacedCall), strings.Join(indices, ", ")}
}

// layout translates a type. A struct needs a name in YAML, and one that has none is given title.
func (t translator) layout(written *ast.Type, title string) *layout {
	t.scope.Spend(written.Pos)
	l := layout{kind: written.Kind, written: written, payload: written.Payload}
	switch written.Kind {
	case ast.Int:
		l.plain = written.Low == nil
		if !l.plain {
			l.written = between(t.bound(written.Low), t.bound(written.High))
		} else if !written.Const {
			l.written = t.rangeNamed("int16", model.Range{Min: math.MinInt16, Max: math.MaxInt16})
		}
	case ast.Scalar:
		l = layout{kind: ast.Int, written: below(t.bound(written.Size))}
	case ast.Bool:
		l = *boolean
	case ast.Clock:
		l.written = typeName("clock")
	case ast.Chan:
		l.written = typeName("chan")
	case ast.Double, ast.Hybrid:
		cannot(written.Pos, "a double or a hybrid clock")
	case ast.Named:
		l = t.namedType(written)
	case ast.Array:
		l = t.arrayType(written, title)
	case ast.Struct:
		l = t.structType(written, t.freshGlobal(title+"_t"))
	}
	l.constant = l.constant || written.Const
	l.urgent = l.urgent || written.Urgent
	l.channel = max(l.channel, written.Channel)
	if l.plain && l.constant {
		l.written = number.written
	}
	return &l
}

// storable returns l with a range in the place of int, which only a function can write.
func (t translator) storable(l *layout) *layout {
	result := *l
	switch l.written.Kind {
	case ast.Named:
		if l.written == number.written {
			result.written = t.rangeNamed("int32", model.Range{Min: math.MinInt32, Max: math.MaxInt32})
		}
	case ast.Array:
		array := *l.written
		array.Elem = t.storable(l.elem).written
		result.written = &array
	}
	return &result
}

func (t translator) rangeNamed(title string, values model.Range) *ast.Type {
	return typeName(t.generate(title, func(name string) {
		t.Types = slices.Insert(t.Types, 0, Type{Field: Field{Name: name, Range: fmt.Sprintf("%d..%d", values.Min, values.Max)}})
	}))
}

func (t translator) namedType(written *ast.Type) layout {
	p, found := t.phrases.find(written.Name)
	switch {
	case !found: // one such as int8_t
		t.reads.add(reads{stage: globalOthers})
		return layout{kind: ast.Int, written: t.rangeNamed(written.Name, t.model.Globals().Values(typeName(written.Name)))}
	case p.typedef == nil:
		source.Throw(p.obstacle)
		cannot(written.Pos, "%s as a type", written.Name)
	case t.stage == globalOthers && p.reads.stage > globalOthers: // for what is moved out of a template
		return *t.layout(p.typedef, written.Name)
	}
	return *t.read(p).typ
}

func (t translator) arrayType(written *ast.Type, title string) layout {
	elem := t.layout(written.Elem, title)
	array := &ast.Type{Kind: ast.Array, Elem: elem.written}
	switch size := written.Size; {
	case size == nil:
		array.Index = t.domain(written.Index)
	case size.Kind == ast.Ident && t.isType(size.Name):
		array.Index = t.domain(&ast.Type{Kind: ast.Named, Pos: size.Pos, Name: size.Name})
	default:
		array.Size = within(additive, t.bound(size))
	}
	return layout{kind: ast.Array, written: array, elem: elem, constant: elem.constant}
}

func (t translator) isType(name string) bool {
	p, found := t.phrases.find(name)
	return p.typedef != nil || !found && strings.HasSuffix(name, "_t")
}

// structType declares a struct under a name that is claimed already.
func (t translator) structType(written *ast.Type, name string) layout {
	l := layout{kind: ast.Struct, written: typeName(name)}
	declared := Type{Field: Field{Name: name}}
	taken := map[string]bool{}
	for _, v := range written.Fields {
		f := field{v.Text, unlike(v.Text, func(name string) bool { return taken[name] }), t.layout(v.Type, v.Text)}
		taken[f.spelling] = true
		l.fields = append(l.fields, f)
		declared.Struct = append(declared.Struct, t.storable(f.typ).field(f.spelling))
	}
	t.into.Types = append(t.into.Types, declared)
	return l
}

// domain translates a type whose values are indices, or are gone through. Those are always numbers.
func (t translator) domain(written *ast.Type) *ast.Type {
	l := t.layout(written, "")
	if l.kind == ast.Bool {
		return below(literal(2).x)
	}
	return l.written
}

// bind returns t with a name that ranges over a type, and the declaration of that name.
func (t translator) bind(v *ast.Variable, r reads) (translator, *ast.Variable) {
	t.stage = 0
	values := t.domain(v.Type)
	t = t.nested()
	p := named(t.fresh(v.Text), number)
	p.reads = r
	t.define(v.Text, p)
	return t, &ast.Variable{Name: ast.Name{Text: p.x.Name}, Type: values}
}

func binderText(v *ast.Variable) string { return v.Text + " in " + v.Type.Format(spacedCall) }
