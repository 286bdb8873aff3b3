package convert

import (
	"fmt"
	"slices"
	"strings"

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
// a query. A template with one free parameter keeps it if it can, and any other is written out.
func (t translator) processes(of *template, entry ast.Process, name string) phrase {
	if len(of.params) == 1 {
		family, err := source.Try(func() phrase { return t.family(of, entry, name) })
		if err == nil {
			return family
		}
	}
	all := map[string]phrase{}
	for values, p := range t.model.Instances(entry.Text) {
		a := &Automaton{Name: name, Priority: entry.Priority}
		var args []phrase
		for _, value := range values {
			args = append(args, literal(value))
		}
		if len(args) > 0 {
			a.Name = t.freshGlobal(name + suffix(values))
		}
		all[suffix(values)] = process(ident(a.Name), t.nested().automaton(a, of, p, args), "", nil)
	}
	return writtenOut(all, nil, len(of.params))
}

func suffix(values []int64) (text string) {
	for _, value := range values {
		text += strings.ReplaceAll(fmt.Sprint("_", value), "-", "minus")
	}
	return text
}

// writtenOut returns the processes whose parameters start with the chosen values.
func writtenOut(all map[string]phrase, chosen []int64, params int) phrase {
	if len(chosen) == params {
		return all[suffix(chosen)]
	}
	return phrase{instance: func(t translator, arg *ast.Expr) phrase {
		if _, r := t.watch(arg); r.bound {
			cannot(arg.Pos, "a choice among processes that are written out")
		}
		return writtenOut(all, append(slices.Clip(chosen), t.scope.Constant(arg)), params)
	}}
}

// family translates a template as one automaton with a parameter.
func (t translator) family(of *template, entry ast.Process, name string) phrase {
	inner, v := t.bind(of.params[0], reads{stage: localConstants, varies: true})
	parameter, _ := inner.phrases.find(of.params[0].Text)
	inner.phrases = t.inner().phrases
	inner.isFamily = true
	var members map[string]member
	for _, first := range t.model.Instances(entry.Text) {
		members = inner.automaton(&Automaton{Name: name, For: binderText(v), Priority: entry.Priority}, of, first, []phrase{parameter})
		break
	}
	return phrase{instance: func(t translator, arg *ast.Expr) phrase {
		index := t.as(number, arg)
		return process(node(ast.Index, ident(name), index), members, v.Text, index)
	}}
}

// member is a name of a template.
type member struct {
	phrase
	own bool // the automaton declares it, and otherwise it stands for something outside
}

// process returns an automaton as a query sees it. If it has a parameter, index is the value of that.
func process(name *ast.Expr, members map[string]member, parameter string, index *ast.Expr) phrase {
	return phrase{member: func(text string) phrase {
		m := members[text]
		switch {
		case m.x == nil:
		case m.own:
			m.x = node(ast.Member, name, m.x)
		case index != nil:
			m.x = substituted(m.x, parameter, index)
		}
		return m.phrase
	}}
}

// automaton translates a template with these arguments. The process p is one of its instances.
func (t translator) automaton(a *Automaton, of *template, p elab.Instance, args []phrase) map[string]member {
	for ; of.of != nil; of = of.of {
		args = t.inner().arguments(of, args)
	}
	t.into = &a.Declarations
	members := map[string]member{}
	locations := locationNames(of.body)
	for _, l := range of.body.Locations {
		members[l.Text] = member{phrase{x: ident(locations[l]), typ: boolean, reads: reads{stored: true}}, true}
	}
	names := t.localNames(of.body, locations)
	for i, param := range of.params {
		t.scope = p.Before(param.Text)
		m := member{phrase: args[i]}
		if !p.Shares(i) {
			m = t.declaring().valueParameter(param, args[i], of.body)
		}
		t.define(param.Text, m.phrase)
		members[param.Text] = m
	}
	for i, decl := range of.body.Decls {
		name := decl.Declared().Text
		t.scope = p.Before(name)
		t.declare(decl, names[i])
		meaning, _ := t.phrases.find(name)
		members[name] = member{meaning, meaning.x != nil && !t.globals[meaning.x.Name]}
	}
	t.scope = p.Scope
	t.behaviour(a, of.body, locations)
	t.Automata = append(t.Automata, a)
	return members
}

func locationNames(body *ast.Template) map[*ast.Location]string {
	taken := map[string]bool{}
	for _, l := range body.Locations {
		taken[l.Text] = true
	}
	names := map[*ast.Location]string{}
	for _, l := range body.Locations {
		names[l] = l.Text
		if spelt(l.Text) != l.Text {
			names[l] = unlike(l.Text, func(name string) bool { return taken[name] })
			taken[names[l]] = true
		}
	}
	return names
}

// localNames claims the names of a template's declarations, none of which may be that of a location.
func (t translator) localNames(body *ast.Template, locations map[*ast.Location]string) []string {
	outer := t.taken.outer
	t.taken.outer = &taken{outer, map[string]bool{}}
	defer func() { t.taken.outer = outer }()
	for _, name := range locations {
		t.taken.outer.names[name] = true
	}
	names := make([]string, len(body.Decls))
	for i, decl := range body.Decls {
		names[i] = t.nameOf(decl)
	}
	return names
}

// arguments translates what an instantiation passes on.
func (t translator) arguments(of *template, own []phrase) (args []phrase) {
	for i, param := range of.params {
		t.define(param.Text, own[i])
	}
	for i, x := range of.args {
		p, r := t.watch(x)
		if l := t.numberType(of.of.params[i].Type); l != nil && !p.variable {
			p = phrase{x: t.converted(p, l), typ: l}
		}
		p.reads = r
		args = append(args, p)
	}
	return args
}

// numberType tells a Boolean from a number, without translating a range. It is nil for other types.
func (t translator) numberType(written *ast.Type) *layout {
	kind := written.Kind
	if p, _ := t.phrases.find(written.Name); p.typedef != nil {
		kind = p.typ.kind
	}
	switch kind {
	case ast.Bool:
		return boolean
	case ast.Int, ast.Scalar, ast.Named:
		return number
	}
	return nil
}

// valueParameter makes a constant of a parameter, or a variable if the template assigns it.
func (t translator) valueParameter(param *ast.Variable, arg phrase, body *ast.Template) member {
	assigned := t.scope.Assigns(body, param.Text)
	l := t.numberType(param.Type)
	if l == nil || assigned {
		l = t.layout(param.Type, param.Text)
	}
	declared := *l
	declared.constant = l.constant || !assigned
	sameTable := l.kind == ast.Array && l.base().isNumber() && l.base().kind == arg.typ.base().kind
	if declared.constant && (sameTable || arg.x.Kind == ast.Ident && arg.reads.varies) {
		return member{phrase: arg}
	}
	// The name must be new to the whole automaton, whose locations come later in the file.
	name := t.fresh(unlike(param.Text, func(name string) bool {
		return t.taken.has(name) || slices.ContainsFunc(body.Locations, func(l *ast.Location) bool { return spelt(l.Text) == name })
	}))
	return member{t.data(param, name, &declared, t.converted(arg, l), arg.reads), true}
}
