package convert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

func (t translator) isGlobal() bool { return t.into == &t.Declarations }

// declaring returns t for a declaration of the network or of an automaton.
func (t translator) declaring() translator {
	t = t.apart()
	t.stage = localConstants
	if t.isGlobal() {
		t.stage = globalConstants
	}
	return t
}

// declare translates a declaration of the network or of an automaton, whose name is claimed already.
func (t translator) declare(decl ast.Decl, name string) {
	t = t.declaring()
	written := decl.Declared().Text
	if reason := t.scope.Omission(written); reason != nil {
		t.define(written, phrase{obstacle: reason}) // so that any use of it is an error
		t.note("%s is left out, since no guard, invariant or property depends on it.", written)
		return
	}
	switch decl := decl.(type) {
	case *ast.Variable:
		t.define(decl.Text, t.variable(decl, name))
	case *ast.Typedef:
		t.define(decl.Text, t.typedef(decl, name))
	case *ast.Function:
		t.define(decl.Text, t.function(decl, name))
	case *ast.Priorities:
		t.priorities(decl)
	}
}

func (t translator) typedef(decl *ast.Typedef, name string) phrase {
	var l layout
	if decl.Type.Kind == ast.Struct {
		l = t.structType(decl.Type, name)
		l.constant = decl.Type.Const
	} else {
		l = *t.layout(decl.Type, decl.Text)
	}
	if decl.Type.Kind != ast.Struct && l.isData() { // YAML has no types of clocks or channels.
		t.into.Types = append(t.into.Types, Type{Field: t.storable(&l).field(name)})
		l.written = typeName(name)
	}
	return phrase{typ: &l, typedef: decl.Type, reads: reads{stage: t.stage + 1, varies: t.reads.varies}}
}

func (t translator) variable(v *ast.Variable, name string) phrase {
	l := t.layout(v.Type, v.Text)
	if l.base().kind == ast.Chan {
		return t.channel(v, name)
	}
	var value *ast.Expr
	inner := t.apart()
	if init := t.scope.Initial(v); init != nil {
		value = inner.initial(l, init)
	}
	return t.data(v, name, l, value, *inner.reads)
}

func stored(name string, l *layout) phrase {
	return phrase{x: ident(name), typ: l, variable: true, reads: reads{stored: true}}
}

// data declares a constant or a variable. Its value may be nil, and depends on r.
func (t translator) data(v *ast.Variable, name string, l *layout, value *ast.Expr, r reads) phrase {
	isConstant := l.constant && l.isNumber()
	if value != nil && (r.stored || isConstant && r.stage > t.stage || !isSpeltOut(l, value)) {
		t.expectUniform(r, v.Pos, v.Text)
		value = t.initial(l, t.scope.Computed(v.Name))
		t.note("The value of %s is written out, and no longer follows what it was computed from.", v.Text)
		r = reads{stage: t.stage}
	}
	if isConstant {
		return t.constant(v, name, phrase{x: value, typ: l, reads: r})
	}
	declared := Variable{Field: t.storable(l).field(name), Const: l.constant}
	switch {
	case value == nil:
	case l.kind == ast.Array:
		declared.Initial = strings.Join(texts(value.Args), ", ")
	default:
		declared.Initial = text(value)
	}
	if l.base().kind == ast.Clock {
		declared.Range = ""
		t.into.Clocks = append(t.into.Clocks, declared)
		return stored(name, l)
	}
	t.into.Variables = append(t.into.Variables, declared)
	if l.constant {
		return phrase{x: ident(name), typ: l, reads: reads{stage: t.stage + 1, varies: r.varies || t.reads.varies}}
	}
	return stored(name, l)
}

// isSpeltOut reports whether value lists the numbers of l, as an initial value in YAML must.
func isSpeltOut(l *layout, value *ast.Expr) bool {
	if l.kind == ast.Array && value.Kind == ast.List {
		return !slices.ContainsFunc(value.Args, func(x *ast.Expr) bool { return !isSpeltOut(l.elem, x) })
	}
	return l.isNumber() || l.kind == ast.Clock || value.Kind == ast.List
}

// initial translates the value that a variable of type l starts with.
func (t translator) initial(l *layout, x *ast.Expr) *ast.Expr {
	if x.Kind != ast.List {
		return t.assigned(phrase{typ: l}, x)
	}
	var declared []string
	for _, f := range l.fields {
		declared = append(declared, f.name)
	}
	names := x.FieldNames(declared)
	list := node(ast.List)
	for i, item := range x.Args {
		part := l.elem
		if at := slices.Index(declared, names[i].Text); at >= 0 {
			part = l.fields[at].typ
			list.Fields = append(list.Fields, ast.Name{Text: l.fields[at].spelling})
		}
		if part == nil {
			cannot(x.Pos, "the list %.80s here", x)
		}
		list.Args = append(list.Args, t.initial(part, item))
	}
	return list
}

// constant declares a constant. One that is the same in all instances is moved out of its
// template if its name is free, since only a global one can be set.
func (t translator) constant(v *ast.Variable, name string, value phrase) phrase {
	if p, done := t.hoisted[v]; done {
		return p
	}
	p := named(name, value.typ)
	p.reads = reads{stage: t.stage, varies: value.reads.varies}
	into := t.into
	if value.reads.stage <= globalConstants && t.isUnique(v) && name == v.Text {
		into = &t.Declarations
		p.reads.stage = globalConstants
		t.globals[name] = true
		t.hoisted[v] = p
	}
	into.Constants = append(into.Constants, Constant{name, text(t.time(value.x))})
	return p
}

// isUnique reports whether v is declared in a template, and no template has another of its name.
func (t translator) isUnique(v *ast.Variable) bool { return t.locals[v.Text] == ast.Decl(v) }

// localsOf maps each name that the templates declare to its declaration, or to nil if it has several.
func localsOf(file *ast.File) map[string]ast.Decl {
	all := map[string]ast.Decl{}
	for _, decl := range file.Decls {
		template, ok := decl.(*ast.Template)
		if !ok {
			continue
		}
		for _, param := range template.Params {
			all[param.Text] = nil
		}
		for _, local := range template.Decls {
			name := local.Declared().Text
			if _, seen := all[name]; seen {
				local = nil
			}
			all[name] = local
		}
	}
	return all
}

// bound translates an end of a range, or the size of an array.
func (t translator) bound(x *ast.Expr) *ast.Expr {
	p, r := t.watch(x)
	if t.stage == 0 || r.stage <= t.stage && !r.stored {
		return t.converted(p, number)
	}
	t.expectUniform(r, x.Pos, x.Quote())
	value := literal(t.scope.Constant(x)).x
	t.note("%s is written as %s, and no longer follows the constants.", x.Quote(), text(value))
	return value
}

// expectUniform makes sure that what is computed for one instance of an automaton goes for all.
func (t translator) expectUniform(r reads, pos source.Pos, what string) {
	if r.varies || r.stored && t.isFamily {
		cannot(pos, "%s for all instances at once", what)
	}
}

// channel declares a channel, and a variable for each value that it carries. YAML has only global
// channels, so one of a template is moved out.
func (t translator) channel(v *ast.Variable, name string) phrase {
	if !t.isGlobal() {
		t.expectUniform(reads{stored: true}, v.Pos, "the channel "+v.Text)
		name = t.freshGlobal(name)
		t.into = &t.Declarations
		t.stage = globalOthers
	}
	l := t.layout(v.Type, v.Text)
	base := l.base()
	t.Channels = append(t.Channels, Channel{name, l.field(name).Index, base.channel, base.urgent})
	p := stored(name, l)
	for i, carried := range base.payload {
		title := fmt.Sprintf("%s_value%d", name, i+1)
		box := stored(t.freshGlobal(title), t.layout(carried, title))
		t.Variables = append(t.Variables, Variable{Field: t.storable(box.typ).field(box.x.Name)})
		p.mailbox = append(p.mailbox, mailbox{box, t.zero(box.typ, carried)})
	}
	return p
}

// mailbox holds one value that a channel carries, from the sender's statements to the receiver's.
type mailbox struct {
	phrase
	empty *ast.Expr
}

// zero returns the default value of a type.
func (t translator) zero(l *layout, written *ast.Type) *ast.Expr {
	if !l.isNumber() {
		return node(ast.List)
	}
	if values := t.scope.Values(written); values.Min > 0 || values.Max < 0 {
		return literal(values.Min).x
	}
	return t.converted(literal(0), l)
}

func (t translator) priorities(decl *ast.Priorities) {
	for _, level := range decl.Levels {
		names := make([]string, len(level))
		for i, x := range level {
			names[i] = "default"
			if x != nil {
				names[i] = text(t.phrase(x).x)
			}
		}
		t.Priorities = append(t.Priorities, strings.Join(names, ", "))
	}
}
