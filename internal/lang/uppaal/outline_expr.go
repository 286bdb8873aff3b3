package uppaal

import (
	"fmt"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// phrase is a name or an expression in YAML's language, which keeps Booleans and numbers apart.
type phrase struct {
	text      string
	looseness looseness
	kind      ast.TypeKind // Int, Bool, Clock or Chan
	isArray   bool
	stored    bool // it reads the state
	varies    bool // it reads a parameter or a bound name

	layout    layout                     // of a typedef
	members   map[string]phrase          // of a process
	instances func(args []phrase) phrase // of a set of processes
	obstacle  error
}

// looseness orders YAML's operators from the tightest.
type looseness int

const (
	atomic looseness = iota
	multiplicative
	additive
	comparing
	conjunctive
	disjunctive
	quantifying
)

var loosenesses = map[model.Op]looseness{
	model.Mul: multiplicative, model.Div: multiplicative, model.Mod: multiplicative, model.Add: additive, model.Sub: additive,
	model.Less: comparing, model.AtMost: comparing, model.Greater: comparing, model.AtLeast: comparing,
	model.Equal: comparing, model.Unequal: comparing, model.And: conjunctive, model.Or: disjunctive,
}

// at writes p as an operand that may be no looser than limit.
func (p phrase) at(limit looseness) string {
	if p.looseness > limit {
		return "(" + p.text + ")"
	}
	return p.text
}

// made returns a phrase that reads whatever its parts read.
func made(text string, l looseness, kind ast.TypeKind, parts ...phrase) phrase {
	p := phrase{text: text, looseness: l, kind: kind}
	for _, part := range parts {
		p.stored, p.varies = p.stored || part.stored, p.varies || part.varies
	}
	return p
}

func literal(value int64, kind ast.TypeKind) phrase {
	switch {
	case kind == ast.Bool:
		return phrase{text: strconv.FormatBool(value != 0), kind: kind}
	case value < 0:
		return phrase{text: strconv.FormatInt(value, 10), looseness: multiplicative}
	}
	return phrase{text: strconv.FormatInt(value, 10)}
}

func infix(a phrase, op model.Op, b phrase) phrase {
	l, kind := loosenesses[op], max(a.kind, b.kind)
	left, right := l, l-1
	if l >= comparing {
		kind = ast.Bool
	}
	switch l {
	case comparing:
		left = additive
	case conjunctive, disjunctive:
		right = l
	}
	return made(a.at(left)+" "+op.String()+" "+b.at(right), l, kind, a, b)
}

// negated is as loose as a comparison, since `!a == b` means `!(a == b)` in YAML.
func negated(p phrase) phrase { return made("!"+p.at(atomic), comparing, ast.Bool, p) }

// phrase translates x. What YAML cannot say is computed, if it is the same in all states and instances.
func (t translator) phrase(x *ast.Expr) (p phrase) {
	t.env.spend(1, x.Pos())
	err := ast.Catch(func() { p = t.literally(x) })
	if err != nil && ast.Catch(func() { p = t.computed(x) }) != nil {
		ast.Rethrow(err)
	}
	return p
}

func (t translator) computed(x *ast.Expr) phrase {
	readsName := false
	x.Fill(func(name string) string {
		p, known := t.phrases[name]
		if readsName = readsName || known; p.varies || p.instances != nil {
			cannot(x.Pos(), "%.80s where a constant is needed", x)
		}
		return name
	})
	kind := map[bool]ast.TypeKind{true: ast.Bool}[t.env.observing("a constant").number(x).isBool]
	p := literal(t.env.constant(x), kind)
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
		cannot(x.Pos(), "the whole array %.80s as one value", x)
	case (p.kind == ast.Bool) == (kind == ast.Bool):
		return p
	case x.Kind == ast.Number || x.Kind == ast.Truth:
		return literal(x.Value, kind)
	case kind == ast.Bool:
		return infix(p, model.Unequal, literal(0, ast.Int))
	case p.stored || p.varies:
		cannot(x.Pos(), "the Boolean %.80s as a number", x)
	}
	return literal(int64(model.Bool(t.computed(x).text == "true")), kind)
}

// fixed translates what must be a constant. A constant array is a variable in YAML.
func (t translator) fixed(x *ast.Expr, kind ast.TypeKind) phrase {
	p := t.phrase(x)
	if p.stored && ast.Catch(func() { p = t.computed(x) }) != nil {
		cannot(x.Pos(), "%.80s where a constant is needed", x)
	}
	return t.converted(p, x, kind)
}

func (t translator) literally(x *ast.Expr) phrase {
	switch x.Kind {
	case ast.Number:
		return literal(x.Value, ast.Int)
	case ast.Truth:
		return literal(x.Value, ast.Bool)
	case ast.Ident:
		return known(t.phrases, x)
	case ast.Member:
		return t.member(x)
	case ast.Index, ast.Call:
		return t.applied(x)
	case ast.Not:
		p := t.phrase(x.Args[0])
		if p.kind != ast.Bool {
			return infix(p, model.Equal, literal(0, ast.Int))
		}
		return negated(p)
	case ast.Negative:
		p := t.typed(x.Args[0], ast.Int)
		return made("-"+p.at(atomic), multiplicative, p.kind, p)
	case ast.Binary:
		return t.binary(x)
	case ast.Imply: // `->` would make a property vacuous if its left side never holds, and in Uppaal nothing is.
		return infix(negated(t.typed(x.Args[0], ast.Bool)), model.Or, t.typed(x.Args[1], ast.Bool))
	case ast.Forall, ast.Exists:
		inner, binder := t.bind(x.Bound)
		body := inner.typed(x.Args[0], ast.Bool)
		word := map[ast.ExprKind]string{ast.Forall: "forall", ast.Exists: "exists"}[x.Kind]
		return made(fmt.Sprintf("%s (%s) %s", word, binder, body.text), quantifying, ast.Bool, body)
	case ast.Choice:
		if test, a, b := t.typed(x.Args[0], ast.Bool), t.phrase(x.Args[1]), t.phrase(x.Args[2]); a.kind == ast.Bool && b.kind == ast.Bool {
			return infix(infix(test, model.And, a), model.Or, infix(negated(test), model.And, b))
		}
	}
	cannot(x.Pos(), "%s (%.80s)", inexpressible[x.Kind], x)
	return phrase{}
}

var inexpressible = map[ast.ExprKind]string{
	ast.Choice: "a choice between numbers", ast.Sum: "a sum over a range", ast.List: "a list inside a list",
	ast.Assign: "an assignment inside an expression", ast.Update: "an assignment inside an expression",
	ast.PostUpdate: "an assignment inside an expression", ast.Deadlock: "deadlock inside a larger formula",
}

func known(phrases map[string]phrase, x *ast.Expr) phrase {
	p, found := phrases[x.Name]
	if !found {
		cannot(x.Pos(), "%.80s", x)
	}
	ast.Rethrow(p.obstacle)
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
	p := known(owner.members, x)
	if !p.stored && p.varies {
		cannot(x.Pos(), "%.80s outside its automaton", x)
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
		cannot(x.Pos(), "%.80s, which picks among processes that have several parameters", x)
	case len(args) == 0:
		return base
	}
	return made(base.text+"["+args[0].text+"]", atomic, base.kind, base, args[0])
}

func (t translator) binary(x *ast.Expr) phrase {
	op, left, right := x.Op, x.Args[0], x.Args[1]
	switch {
	case op >= model.And:
		return infix(t.typed(left, ast.Bool), op, t.typed(right, ast.Bool))
	case op >= model.Less:
		return t.comparison(x)
	case op == model.Min || op == model.Max:
		a, b := t.typed(left, ast.Int), t.typed(right, ast.Int)
		return made(fmt.Sprintf("%s(%s, %s)", map[model.Op]string{model.Min: "min", model.Max: "max"}[op], a.text, b.text), atomic, ast.Int, a, b)
	case op > model.Max:
		cannot(x.Pos(), "the operator %s (%.80s)", op, x)
	case op == model.Div && t.timed:
		cannot(x.Pos(), "a division that may drop a remainder in the bound of a clock (%.80s)", x)
	}
	return infix(t.typed(left, ast.Int), op, t.typed(right, ast.Int))
}

func (t translator) comparison(x *ast.Expr) phrase {
	a, b := t.phrase(x.Args[0]), t.phrase(x.Args[1])
	if t.timed = a.kind == ast.Clock || b.kind == ast.Clock; t.timed {
		a, b = t.phrase(x.Args[0]), t.phrase(x.Args[1])
	}
	kind := ast.Int
	if x.Op >= model.Equal && isTruth(a, x.Args[0]) && isTruth(b, x.Args[1]) && max(a.kind, b.kind) == ast.Bool {
		kind = ast.Bool
	}
	return infix(t.converted(a, x.Args[0], kind), x.Op, t.converted(b, x.Args[1], kind))
}

func isTruth(p phrase, x *ast.Expr) bool {
	return p.kind == ast.Bool || x.Kind == ast.Number && x.Value <= 1
}
