package convert

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
)

// template is one that the file draws, or an instantiation of another, whose body it shares.
type template struct {
	params []*ast.Variable
	body   *ast.Template
	of     *template
	args   []*ast.Expr
}

func templatesOf(file *ast.File) map[string]*template {
	all := map[string]*template{}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.Template:
			all[decl.Text] = &template{params: decl.Params, body: decl}
		case *ast.Instantiation:
			of := all[decl.Of.Text]
			all[decl.Text] = &template{params: decl.Params, body: of.body, of: of, args: decl.Args}
		}
	}
	return all
}

// processes translates one entry of the system line under a new name, and returns what it means in
// a query. A template with one free parameter keeps it, and one with several is written out.
func (t translator) processes(of *template, entry, name string) (result phrase) {
	t.try(func() {
		if len(of.params) > 1 {
			result = t.writeOut(of, entry, name)
			return
		}
		for _, first := range t.model.Instances(entry) {
			result = t.keep(of, first, name)
			break
		}
	})
	return result
}

func (t translator) keep(of *template, p elab.Instance, name string) phrase {
	if len(of.params) == 0 {
		return t.nested().automaton(Automaton{Name: name}, of, p, nil)
	}
	inner, binder := t.bind(of.params[0])
	parameter := inner.phrases[of.params[0].Text]
	inner.phrases = t.nested().phrases
	each := inner.automaton(Automaton{Name: name, For: binder}, of, p, []phrase{parameter})
	return phrase{instances: func(args []phrase) phrase {
		return phrase{text: name + "[" + args[0].text + "]", members: each.members}
	}}
}

func (t translator) writeOut(of *template, entry, name string) phrase {
	all := map[string]phrase{}
	for values, p := range t.model.Instances(entry) {
		var args []phrase
		for _, value := range values {
			args = append(args, literal(value, ast.Int))
		}
		key := suffix(args)
		a := Automaton{Name: t.fresh(name + key)}
		all[key] = t.nested().automaton(a, of, p, args)
	}
	return phrase{instances: func(args []phrase) phrase { return all[suffix(args)] }}
}

func suffix(args []phrase) (text string) {
	for _, arg := range args {
		text += "_" + strings.ReplaceAll(arg.text, "-", "minus")
	}
	return text
}

// automaton translates a template with these arguments. The process p is one of its instances.
func (t translator) automaton(a Automaton, of *template, p elab.Instance, args []phrase) phrase {
	for ; of.of != nil; of = of.of {
		args = t.nested().arguments(of, args)
	}
	members := map[string]phrase{}
	for i, param := range of.params {
		meaning := args[i]
		t.scope = p.Before(param.Text)
		if p.Copies(i, param.Text) && meaning.obstacle == nil {
			meaning = t.assignedParameter(param, meaning, &a)
			members[param.Text] = meaning
		} else {
			meaning.varies = true
			members[param.Text] = phrase{varies: true}
		}
		t.phrases[param.Text] = meaning
	}
	for _, decl := range of.body.Decls {
		name := decl.Declared().Text
		t.scope = p.Before(name)
		t.declare(decl, &a.Declarations)
		if v, _ := decl.(*ast.Variable); t.hoisted[v].text == "" {
			meaning := t.phrases[name]
			meaning.varies = true // It may read a parameter, so what it is in p says nothing of the others.
			t.phrases[name] = meaning
		}
		members[name] = t.phrases[name]
	}
	t.scope = p.Scope
	t.behaviour(&a, of.body)
	for _, l := range of.body.Locations {
		members[l.Text] = phrase{text: l.Text, kind: ast.Bool, stored: true}
	}
	t.Automata = append(t.Automata, a)
	return phrase{text: a.Name, members: members}
}

// arguments translates what an instantiation passes on.
func (t translator) arguments(of *template, own []phrase) (args []phrase) {
	for i, param := range of.params {
		own[i].varies = true
		t.phrases[param.Text] = own[i]
	}
	for i, x := range of.args {
		param := of.of.params[i]
		args = append(args, deferred(func() phrase {
			p, l := t.phrase(x), t.layout(param.Type, param.Name)
			if l.index != "" && (param.Ref || !t.scope.Assigns(of.body, param.Text)) || l.kind >= ast.Clock {
				return p
			}
			if p.stored && !t.scope.Resolve(param.Type).Const && (param.Ref || t.file.OldSyntax) {
				return p
			}
			return t.fixed(x, l.kind)
		}))
	}
	return args
}

// assignedParameter makes a local variable of a value parameter that the template assigns.
func (t translator) assignedParameter(param *ast.Variable, value phrase, a *Automaton) phrase {
	if value.isArray {
		return value
	}
	l, name := t.layout(param.Type, param.Name), t.fresh(param.Text)
	if l.kind == ast.Bool && value.kind != ast.Bool {
		value = infix(value, model.Unequal, literal(0, ast.Int))
	}
	a.Variables = append(a.Variables, Variable{Name: name, Range: l.values, Initial: value.text})
	return phrase{text: name, kind: l.kind, stored: true, varies: true}
}

func (t translator) behaviour(a *Automaton, body *ast.Template) {
	if body.Initial != body.Locations[0] {
		a.Initial = body.Initial.Text
	}
	for _, l := range body.Locations {
		a.Locations = append(a.Locations, Location{l.Text, t.condition(l.Invariant), l.Urgency})
	}
	for _, edge := range body.Edges {
		t.try(func() { a.Transitions = append(a.Transitions, t.transition(edge)) })
	}
}

func (t translator) condition(x *ast.Expr) (text string) {
	if x != nil {
		t.try(func() { text = t.typed(x, ast.Bool).text })
	}
	return text
}

func (t translator) transition(edge *ast.Edge) Transition {
	binders := make([]string, len(edge.Select))
	for i, v := range edge.Select {
		t, binders[i] = t.bind(v)
	}
	result := Transition{For: strings.Join(binders, ", "), From: edge.From.Text, To: edge.To.Text, Guard: t.condition(edge.Guard)}
	if sync := edge.Sync; sync != nil && sync.Direction == model.Send {
		t.try(func() { result.Send = t.phrase(sync.Channel).text })
	} else if sync != nil {
		t.try(func() { result.Receive = t.phrase(sync.Channel).text })
	}
	var statements []string
	for _, s := range edge.Do {
		t.try(func() { statements = append(statements, t.statement(s.Expr)) })
	}
	result.Do = strings.Join(statements, "; ")
	return result
}

func (t translator) statement(x *ast.Expr) string {
	if !x.IsAssignment() {
		t.literally(x)
		cannot(x.Pos, "an update that is no assignment (%.80s)", x)
	}
	target, value := t.literally(x.Args[0]), x.Args[1]
	switch {
	case target.isArray:
		cannot(x.Pos, "an assignment to the whole array %.80s", x.Args[0])
	case x.Kind != ast.Assign:
		value = &ast.Expr{Span: x.Span, Pos: x.Pos, Kind: ast.Binary, Op: x.Op, Args: x.Args}
	case value.Kind == ast.Assign && value.Args[1].Kind == ast.Number && value.Args[1].Int() == 0 && x.Args[0].Kind == ast.Ident:
		return fmt.Sprintf("%s; %s = %s", t.statement(value), target.text, literal(0, target.kind).text)
	case target.kind == ast.Clock:
		t.timed = true
		return target.text + " = " + t.fixed(value, ast.Int).text
	}
	return target.text + " = " + t.typed(value, target.kind).text
}

// property translates the queries that speak of reachable states, which mean the same in MITL.
func (t translator) property(q *ast.Query) (p Property) {
	t.scope = t.model.Queries()
	err := source.Catch(func() {
		question, err := t.model.Query(q)
		source.Throw(cmp.Or(err, q.Err))
		switch x := q.Formula; {
		case q.Language == ast.TACK: // It is MITL already, and needs only our notation.
			p.Formula = question.Formula.String()
		case q.Kind == query.Possibly:
			p.Reach = t.typed(x, ast.Bool).text
		case q.Kind == query.Invariantly && x.Is(mitl.Not) && x.Args[0].Kind == ast.Deadlock:
			p.Formula = "G !deadlock"
		case q.Kind == query.Invariantly:
			p.Formula = "G (" + t.typed(x, ast.Bool).text + ")"
		case q.Kind == query.Supremum || q.Kind == query.Infimum:
			p.Reason = "a property has a verdict, and no value"
		default:
			p.Reason = "Uppaal also counts paths that end in a deadlock or take finite time, and a formula does not"
		}
	})
	if err != nil {
		p.Reason = err.Error()
	}
	return p
}
