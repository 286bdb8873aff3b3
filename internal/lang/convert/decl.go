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

// declare translates a declaration. One that YAML cannot express is an obstacle only if it is used.
func (t translator) declare(decl ast.Decl, into *Declarations) {
	switch decl := decl.(type) {
	case *ast.Variable:
		t.phrases[decl.Text] = deferred(func() phrase { return t.variable(decl, into) })
	case *ast.Typedef:
		t.phrases[decl.Text] = deferred(func() phrase { return phrase{layout: t.layout(decl.Type, decl.Name)} })
	case *ast.Function:
		t.phrases[decl.Text] = phrase{obstacle: source.Errorf(decl.Pos, "YAML cannot express the function %s", decl.Text)}
	case *ast.Priorities:
		t.try(func() { cannot(decl.Pos, "the priorities of channels") })
	}
}

// deferred keeps an obstacle until the name that has it is used.
func deferred(translate func() phrase) (p phrase) {
	if err := source.Catch(func() { p = translate() }); err != nil {
		return phrase{obstacle: err}
	}
	return p
}

// layout is a type as YAML would declare it.
type layout struct {
	kind          ast.TypeKind // of the elements
	values, index string
}

func (t translator) layout(written *ast.Type, name ast.Name) (l layout) {
	l.kind = written.Kind
	switch written.Kind {
	case ast.Int:
		l.values = fmt.Sprintf("%d..%d", math.MinInt16, math.MaxInt16)
		if written.Low != nil {
			l.values = t.fixed(written.Low, ast.Int).text + ".." + t.fixed(written.High, ast.Int).text
		}
	case ast.Scalar:
		l.kind = ast.Int
		l.values = t.upTo(written.Size)
	case ast.Bool:
		l.values = "bool"
	case ast.Struct:
		cannot(name.Pos, "the struct %s", name.Text)
	case ast.Named:
		typedef, found := t.phrases[written.Name]
		if !found {
			values := t.scope.Resolve(written).Values
			return layout{kind: ast.Int, values: fmt.Sprintf("%d..%d", values.Min, values.Max)}
		}
		source.Throw(typedef.obstacle)
		return typedef.layout
	case ast.Array:
		l = t.layout(written.Elem, name)
		if l.index != "" {
			cannot(name.Pos, "%s, an array of arrays", name.Text)
		}
		if l.kind == ast.Clock {
			cannot(name.Pos, "%s, an array of clocks", name.Text)
		}
		l.index = t.indices(written, name)
	}
	if written.Payload != nil {
		cannot(name.Pos, "the values that the channel %s carries", name.Text)
	}
	return l
}

func (t translator) indices(array *ast.Type, name ast.Name) string {
	if index := t.scope.IndexType(array); index != nil {
		return t.domain(index, name)
	}
	return t.upTo(array.Size)
}

func (t translator) domain(written *ast.Type, name ast.Name) string {
	l := t.layout(written, name)
	if l.kind == ast.Bool {
		return "0..1"
	}
	return l.values
}

func (t translator) upTo(size *ast.Expr) string {
	if size.Kind == ast.Number {
		return fmt.Sprintf("0..%d", size.Int()-1)
	}
	return "0.." + t.fixed(size, ast.Int).at(additive) + " - 1"
}

func (t translator) variable(v *ast.Variable, into *Declarations) phrase {
	l := t.layout(v.Type, v.Name)
	init := t.scope.Initial(v)
	local := into != &t.Declarations
	typ := t.scope.Resolve(v.Type)
	if typ.Const && l.index == "" {
		return t.constant(v, t.fixed(init, l.kind))
	}
	if l.kind == ast.Chan && local {
		cannot(v.Pos, "the channel %s inside a template", v.Text)
	}
	initial := t.initial(init, l)
	name := t.fresh(v.Text)
	switch l.kind {
	case ast.Clock:
		into.Clocks = append(into.Clocks, name)
	case ast.Chan:
		t.Channels = append(t.Channels, Channel{name, l.index, typ.Channel, typ.Urgent})
	default:
		if values := typ.Values; typ.Const && !typ.Bounded {
			if !local {
				table := t.scope.Table(v.Text)
				values = model.Range{Min: slices.Min(table), Max: slices.Max(table)}
			}
			l.values = fmt.Sprintf("%d..%d", values.Min, values.Max)
		}
		into.Variables = append(into.Variables, Variable{name, l.values, l.index, initial})
	}
	return phrase{text: name, kind: l.kind, isArray: l.index != "", stored: true}
}

func (t translator) initial(init *ast.Expr, l layout) string {
	switch {
	case init == nil || l.kind == ast.Clock:
		return ""
	case l.index == "":
		return t.fixed(init, l.kind).text
	case init.Kind != ast.List:
		cannot(init.Pos, "one array as the initial value of another")
	}
	values := make([]string, len(init.Args))
	for i, item := range init.Args {
		values[i] = t.fixed(item, l.kind).text
	}
	return strings.Join(values, ", ")
}

// constant declares a constant. YAML has only global ones, so a template's is moved out,
// or written in place if it depends on a parameter.
func (t translator) constant(v *ast.Variable, value phrase) phrase {
	if value.varies {
		return value
	}
	if _, done := t.hoisted[v]; !done {
		name := t.fresh(v.Text)
		t.globals[name] = true
		t.Constants = append(t.Constants, Constant{name, value.text})
		t.hoisted[v] = phrase{text: name, kind: value.kind}
	}
	return t.hoisted[v]
}
