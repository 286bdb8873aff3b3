package convert

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// phrase translates x. What YAML cannot say is computed, if it is the same in all states and instances.
func (t translator) phrase(x *ast.Expr) (p phrase) {
	t.scope.Spend(x.Pos)
	err := source.Catch(func() { p = t.literally(x) })
	if err != nil && source.Catch(func() { p = t.computed(x) }) != nil {
		source.Throw(err)
	}
	return p
}

func (t translator) computed(x *ast.Expr) phrase {
	readsName := false
	x.Span.Fill(func(name string) string {
		p, known := t.phrases[name]
		readsName = readsName || known
		if p.varies || p.instances != nil {
			cannot(x.Pos, "%.80s where a constant is needed", x)
		}
		return name
	})
	value, isBool := t.scope.Constant(x)
	p := literal(value, ast.Int)
	if isBool {
		p = literal(value, ast.Bool)
	}
	if note := fmt.Sprintf("%.80s is written as %s, and no longer follows the constants.", x, p.text); readsName && t.isNew(note) {
		t.Notes = append(t.Notes, note)
	}
	return p
}

// typed translates a single value, and converts it as Uppaal would.
func (t translator) typed(x *ast.Expr, kind ast.TypeKind) phrase {
	return t.converted(t.phrase(x), x, kind)
}

func (t translator) converted(p phrase, x *ast.Expr, kind ast.TypeKind) phrase {
	switch {
	case p.isArray:
		cannot(x.Pos, "the whole array %.80s as one value", x)
	case (p.kind == ast.Bool) == (kind == ast.Bool):
		return p
	case x.Kind == ast.Number || x.Kind == ast.Truth:
		return literal(x.Int(), kind)
	case kind == ast.Bool:
		return infix(p, model.Unequal, literal(0, ast.Int))
	case p.stored || p.varies:
		cannot(x.Pos, "the Boolean %.80s as a number", x)
	}
	return literal(int64(model.Bool(t.computed(x).text == "true")), kind)
}

// fixed translates what must be a constant. A constant array is a variable in YAML.
func (t translator) fixed(x *ast.Expr, kind ast.TypeKind) phrase {
	p := t.phrase(x)
	if p.stored && source.Catch(func() { p = t.computed(x) }) != nil {
		cannot(x.Pos, "%.80s where a constant is needed", x)
	}
	return t.converted(p, x, kind)
}

func (t translator) literally(x *ast.Expr) phrase {
	switch x.Kind {
	case ast.Number:
		return literal(x.Int(), ast.Int)
	case ast.Truth:
		return literal(x.Int(), ast.Bool)
	case ast.Ident:
		return known(t.phrases, x.Name, x)
	case ast.Member:
		return t.member(x)
	case ast.Index, ast.Call:
		return t.applied(x)
	case ast.Logic:
		return t.logic(x)
	case ast.Negative:
		p := t.typed(x.Args[0], ast.Int)
		return made("-"+p.at(atomic), multiplicative, p.kind, p)
	case ast.Binary:
		return t.binary(x)
	case ast.Quantifier:
		inner, binder := t.bind(x.Bound[0])
		body := inner.typed(x.Args[0], ast.Bool)
		word := map[mitl.Op]string{mitl.And: "forall", mitl.Or: "exists"}[x.Logic]
		return made(fmt.Sprintf("%s (%s) %s", word, binder, body.text), quantifying, ast.Bool, body)
	case ast.Choice:
		if test, a, b := t.typed(x.Args[0], ast.Bool), t.phrase(x.Args[1]), t.phrase(x.Args[2]); a.kind == ast.Bool && b.kind == ast.Bool {
			return infix(infix(test, model.And, a), model.Or, infix(negated(test), model.And, b))
		}
	}
	cannot(x.Pos, "%s (%.80s)", inexpressible[x.Kind], x)
	return phrase{}
}

var inexpressible = map[ast.ExprKind]string{
	ast.Choice: "a choice between numbers", ast.Sum: "a sum over a range", ast.List: "a list inside a list",
	ast.Assign: "an assignment inside an expression", ast.Update: "an assignment inside an expression",
	ast.PostUpdate: "an assignment inside an expression", ast.Deadlock: "deadlock inside a larger formula",
}

func known(phrases map[string]phrase, name string, x *ast.Expr) phrase {
	p, found := phrases[name]
	if !found {
		cannot(x.Pos, "%.80s", x)
	}
	source.Throw(p.obstacle)
	return p
}

// bind returns t with a name that ranges over a type, and the `i in 1..N` that declares it.
func (t translator) bind(v *ast.Variable) (inner translator, binder string) {
	values, inner := t.domain(v.Type, v.Name), t.nested()
	name := inner.fresh(v.Text)
	inner.phrases[v.Text] = phrase{text: name, varies: true}
	return inner, name + " in " + values
}

func (t translator) member(x *ast.Expr) phrase {
	owner := t.phrase(x.Args[0])
	p := known(owner.members, x.Args[1].Name, x)
	if !p.stored && p.varies {
		cannot(x.Pos, "%.80s outside its automaton", x)
	}
	if p.stored {
		p.text = owner.text + "." + p.text
	}
	return p
}

func (t translator) applied(x *ast.Expr) phrase {
	t.timed = false
	if _, declared := t.phrases["abs"]; x.Kind == ast.Call && x.Args[0].Name == "abs" && !declared {
		p := t.typed(x.Args[1], ast.Int)
		return made(fmt.Sprintf("max(%s, -%s)", p.text, p.at(atomic)), atomic, ast.Int, p)
	}
	base := t.phrase(x.Args[0])
	var args []phrase
	for _, arg := range x.Args[1:] {
		args = append(args, t.typed(arg, ast.Int))
	}
	switch {
	case base.instances != nil:
		if p := base.instances(args); p.members != nil {
			return p
		}
		cannot(x.Pos, "%.80s, which picks among processes that have several parameters", x)
	case len(args) == 0:
		return base
	}
	return made(base.text+"["+args[0].text+"]", atomic, base.kind, base, args[0])
}

func (t translator) logic(x *ast.Expr) phrase {
	if x.Is(mitl.Not) {
		p := t.phrase(x.Args[0])
		if p.kind != ast.Bool {
			return infix(p, model.Equal, literal(0, ast.Int))
		}
		return negated(p)
	}
	a, b := t.typed(x.Args[0], ast.Bool), t.typed(x.Args[1], ast.Bool)
	switch x.Logic {
	case mitl.And:
		return infix(a, model.And, b)
	case mitl.Or:
		return infix(a, model.Or, b)
	}
	// `->` would make a property vacuous if its left side never holds, and in Uppaal nothing is.
	return infix(negated(a), model.Or, b)
}

func (t translator) binary(x *ast.Expr) phrase {
	op, left, right := x.Op, x.Args[0], x.Args[1]
	switch {
	case op >= model.Less:
		return t.comparison(x)
	case op == model.Min || op == model.Max:
		a, b := t.typed(left, ast.Int), t.typed(right, ast.Int)
		return made(fmt.Sprintf("%s(%s, %s)", map[model.Op]string{model.Min: "min", model.Max: "max"}[op], a.text, b.text), atomic, ast.Int, a, b)
	case op > model.Max:
		cannot(x.Pos, "the operator %s (%.80s)", op, x)
	case op == model.Div && t.timed:
		cannot(x.Pos, "a division that may drop a remainder in the bound of a clock (%.80s)", x)
	}
	return infix(t.typed(left, ast.Int), op, t.typed(right, ast.Int))
}

func (t translator) comparison(x *ast.Expr) phrase {
	a, b := t.phrase(x.Args[0]), t.phrase(x.Args[1])
	t.timed = a.kind == ast.Clock || b.kind == ast.Clock
	if t.timed {
		a, b = t.phrase(x.Args[0]), t.phrase(x.Args[1])
	}
	kind := ast.Int
	if x.Op >= model.Equal && isTruth(a, x.Args[0]) && isTruth(b, x.Args[1]) && max(a.kind, b.kind) == ast.Bool {
		kind = ast.Bool
	}
	return infix(t.converted(a, x.Args[0], kind), x.Op, t.converted(b, x.Args[1], kind))
}

func isTruth(p phrase, x *ast.Expr) bool {
	return p.kind == ast.Bool || x.Kind == ast.Number && x.Int() <= 1
}
