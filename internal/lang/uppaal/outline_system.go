package uppaal

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// processes translates one name on the system line, and returns what it means in a query.
// A template with one free parameter keeps it, and one with several is written out.
func (t translator) processes(of *template, meaning entity, name string) (result phrase) {
	f, isFamily := meaning.(*family)
	t.try(func() {
		switch {
		case !isFamily:
			result = t.nested().automaton(Automaton{Name: name}, of, meaning.(*process), nil)
		case len(f.domains) == 1:
			inner, binder := t.bind(of.params[0])
			parameter := inner.phrases[of.params[0].Text]
			inner.phrases = t.nested().phrases
			each := inner.automaton(Automaton{Name: name, For: binder}, of, f.members[0], []phrase{parameter})
			result.instances = func(args []phrase) phrase {
				return phrase{text: name + "[" + args[0].text + "]", members: each.members}
			}
		default:
			all := map[string]phrase{}
			t.writeOut(name, of, f, nil, all)
			result.instances = func(args []phrase) phrase { return all[suffix(args)] }
		}
	})
	return result
}

func (t translator) writeOut(name string, of *template, f *family, args []phrase, all map[string]phrase) {
	if len(f.domains) == 0 {
		a := Automaton{Name: t.fresh(name + suffix(args))}
		all[suffix(args)] = t.nested().automaton(a, of, f.members[0], args)
		return
	}
	for value := f.domains[0].Min; value <= f.domains[0].Max; value++ {
		t.writeOut(name, of, f.part(value), append(args, literal(value, ast.Int)), all)
	}
}

func suffix(args []phrase) (text string) {
	for _, arg := range args {
		text += "_" + strings.ReplaceAll(arg.text, "-", "minus")
	}
	return text
}

// automaton translates a template with these arguments. The process p is one of its instances.
func (t translator) automaton(a Automaton, of *template, p *process, args []phrase) phrase {
	for ; of.of != nil; of = of.of {
		args = t.nested().arguments(of, args)
	}
	members := map[string]phrase{}
	for i, param := range of.params {
		meaning := args[i]
		t.env.scope = p.scope.before(param.Text)
		if _, assigned := p.scope.find(param.Text).(place); assigned && p.args[i].place == nil && meaning.obstacle == nil {
			meaning = t.assignedParameter(param, meaning, &a)
		} else {
			meaning.varies, members[param.Text] = true, phrase{varies: true}
		}
		t.phrases[param.Text] = meaning
	}
	for _, decl := range of.body.Decls {
		name := decl.Declared().Text
		t.env.scope = p.scope.before(name)
		t.declare(decl, &a.Declarations)
		if v, _ := decl.(*ast.Variable); t.hoisted[v].text == "" {
			meaning := t.phrases[name]
			meaning.varies = true // It may read a parameter, so what it is in p says nothing of the others.
			t.phrases[name] = meaning
		}
	}
	t.env.scope = p.scope.before(of.body.Locations[0].Text)
	for name := range p.scope.names {
		if _, isArgument := members[name]; !isArgument {
			members[name] = t.phrases[name]
		}
	}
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
	for i, x := range of.call.Args {
		param := of.of.params[i]
		args = append(args, deferred(func() phrase {
			p, l := t.phrase(x), t.layout(param.Type, param.Name)
			if l.index != "" && (param.Ref || !t.env.writes.Assigns(of.body, param.Text)) || l.kind >= ast.Clock {
				return p
			}
			if p.stored && !t.env.resolve(param.Type).constant && (param.Ref || t.env.file.OldSyntax) {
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
	for _, update := range edge.Updates {
		t.try(func() { statements = append(statements, t.statement(update)) })
	}
	result.Do = strings.Join(statements, "; ")
	return result
}

func (t translator) statement(x *ast.Expr) string {
	if !x.IsAssignment() {
		t.literally(x)
		cannot(x.Pos(), "an update that is no assignment (%.80s)", x)
	}
	target, value := t.literally(x.Args[0]), x.Args[1]
	switch {
	case target.isArray:
		cannot(x.Pos(), "an assignment to the whole array %.80s", x.Args[0])
	case x.Kind != ast.Assign:
		value = &ast.Expr{Span: x.Span, Kind: ast.Binary, Op: x.Op, Args: x.Args}
	case value.Kind == ast.Assign && value.Args[1].Kind == ast.Number && value.Args[1].Value == 0 && x.Args[0].Kind == ast.Ident:
		return fmt.Sprintf("%s; %s = %s", t.statement(value), target.text, literal(0, target.kind).text)
	case target.kind == ast.Clock:
		t.timed = true
		return target.text + " = " + t.fixed(value, ast.Int).text
	}
	return target.text + " = " + t.typed(value, target.kind).text
}

// property translates the queries that speak of reachable states, which mean the same in MITL.
func (t translator) property(written ast.Span) (p Property) {
	err := ast.Catch(func() {
		_, err := t.env.question(written)
		ast.Rethrow(err)
		q, err := ast.ParseQuery(written)
		ast.Rethrow(err)
		switch x := q.Formula; {
		case q.Kind == query.Possibly:
			p.Reach = t.typed(x, ast.Bool).text
		case q.Kind == query.Invariantly && x.Kind == ast.Not && x.Args[0].Kind == ast.Deadlock:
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
