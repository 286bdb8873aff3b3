package uppaal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// template is one that the file draws, or an instantiation of another, whose body it shares.
type template struct {
	home   env
	params []*ast.Variable
	body   *ast.Template
	of     *template
	call   *ast.Instantiation
}

// argument is what a template's parameter is bound to: a place, or else constant values.
type argument struct {
	typ    *dataType
	place  *place
	values []int64
}

// process is one automaton, as a query sees it.
type process struct {
	automaton int
	template  *ast.Template
	args      []argument
	scope     *scope // of its parameters, declarations and locations
}

// family is the processes that one name on the system line stands for.
type family struct {
	domains []model.Range
	members []*process // the last parameter varies fastest
}

func (b *builder) addTemplate(name ast.Name, t *template) {
	if earlier := b.templates[name.Text]; earlier != nil && earlier != t.of {
		ast.Fail(name.Pos, "there is already a template or process %s; rename one of the two", name.Text)
	}
	b.templates[name.Text] = t
}

func (b *builder) template(name ast.Name) *template {
	if b.templates[name.Text] == nil {
		ast.Fail(name.Pos, "there is no template or process %s%s", name.Text, ast.Suggest(name.Text, b.templates))
	}
	return b.templates[name.Text]
}

// system builds the automata, and returns an environment that has their names.
func (e env) system() env {
	top := e.nested()
	var groups [][]*process
	singles := map[*ast.Template]int{}
	for _, entry := range e.file.System {
		f := e.instances(entry)
		if len(f.domains) > 0 {
			top.define(entry.Name, f)
			groups = append(groups, f.members)
			continue
		}
		p := f.members[0]
		top.define(entry.Name, p)
		if _, seen := singles[p.template]; !seen {
			singles[p.template], groups = len(groups), append(groups, nil)
		}
		groups[singles[p.template]] = append(groups[singles[p.template]], p)
	}
	taken := map[string]bool{}
	for _, group := range groups {
		if name := group[0].template.Text; !taken[name] {
			taken[name] = e.markInstances(group)
		}
	}
	return top
}

// instances builds one process for each combination of the values of a template's free parameters.
func (e env) instances(entry ast.Process) *family {
	t, f, total := e.template(entry.Name), &family{}, int64(1)
	ast.Rethrow(t.body.Unusable)
	for _, param := range t.params {
		if typ := t.home.resolve(param.Type); param.Ref || !typ.isNumber() || !typ.bounded {
			ast.Fail(entry.Pos, "the parameter %s of %s has no range to go through; give it one, as in int[0,3], or bind it, as in %[2]s1 = %[2]s(...)", param.Text, entry.Text)
		}
		f.domains = append(f.domains, t.home.domain(param.Type))
		total = min(total*count(f.domains[len(f.domains)-1]), maxProcesses+1)
	}
	if int64(len(e.net.Automata))+total > maxProcesses {
		ast.Fail(entry.Pos, "the system has more than %d processes; make the ranges of their parameters smaller", maxProcesses)
	}
	for n := range total {
		args, texts := make([]argument, len(t.params)), make([]string, len(t.params))
		for i, domain := range slices.Backward(f.domains) {
			value := domain.Min + n%count(domain)
			args[i], texts[i] = argument{typ: t.home.resolve(t.params[i].Type), values: []int64{value}}, fmt.Sprint(value)
			n /= count(domain)
		}
		name := entry.Text
		if len(args) > 0 {
			name += "(" + strings.Join(texts, ",") + ")"
		}
		p := t.instantiate(name, args)
		e.net.Automata[p.automaton].Priority = entry.Priority
		f.members = append(f.members, p)
	}
	return f
}

func (t *template) instantiate(name string, args []argument) *process {
	for ; t.of != nil; t = t.of {
		args = t.arguments(args)
	}
	e := t.home.nested()
	e.owner, e.prefix = len(e.net.Automata), name+"."
	for i, param := range t.params {
		if arg := args[i]; arg.place != nil {
			e.define(param.Name, *arg.place)
		} else {
			// A value parameter that nothing assigns is as good as a constant, and costs no state.
			fixed := arg.typ.constant || !e.writes.Assigns(t.body, param.Text)
			e.spend(declarationWork*arg.typ.cells, param.Pos)
			e.define(param.Name, e.data(param.Text, arg.typ, arg.values, fixed))
		}
	}
	return &process{automaton: e.owner, template: t.body, args: args, scope: e.automaton(name, t.body)}
}

// arguments computes what an instantiation passes on, given its own arguments.
func (t *template) arguments(own []argument) (args []argument) {
	caller, callee := t.home.nested().observing("an argument of a template"), t.of.home.nested()
	for i, param := range t.params {
		caller.define(param.Name, own[i].meaning(param))
	}
	expectArguments(t.call.Of.Pos, t.call.Of.Text, len(t.of.params), len(t.call.Args))
	caller.spend(1, t.call.Pos)
	for i, param := range t.of.params {
		arg := caller.argument(param, callee.resolve(param.Type), t.call.Args[i])
		callee.define(param.Name, arg.meaning(param))
		args = append(args, arg)
	}
	return args
}

func (a argument) meaning(param *ast.Variable) entity {
	if a.place != nil {
		return *a.place
	}
	return constantOf(param.Text, a.typ, a.values)
}

func (e env) argument(param *ast.Variable, t *dataType, x *ast.Expr) argument {
	defer e.release(len(e.held))
	meaning := e.operand(x)
	p, isPlace := meaning.(place)
	isVariable := isPlace && !p.readOnly
	if t.isData() && (t.constant && !isVariable || !param.Ref && (!isVariable || !e.file.OldSyntax)) {
		return argument{typ: t, values: e.initialValues(t, x, true)}
	}
	if p = e.reference(meaning, t, x); p.offset != nil || p.before != nil {
		ast.Fail(x.Pos(), "the indices of %.80s must be constants within their ranges, since a process is bound to it for good", x)
	}
	return argument{typ: t, place: &p}
}

// markInstances tells the engines of processes that differ in one whole number and nothing else.
func (e env) markInstances(group []*process) bool {
	varying := -1
	for i, first := range group[0].args {
		if !slices.ContainsFunc(group, func(p *process) bool { return !p.args[i].equal(first) }) {
			continue
		}
		if varying >= 0 || first.typ.kind != ast.Int {
			return false
		}
		varying = i
	}
	seen := map[int64]bool{}
	for _, p := range group {
		if varying < 0 || p.args[varying].place != nil || seen[p.args[varying].values[0]] {
			return false
		}
		seen[p.args[varying].values[0]] = true
	}
	for _, p := range group {
		a := &e.net.Automata[p.automaton]
		a.Template, a.Index = p.template.Text, p.args[varying].values[0]
	}
	return true
}

func (a argument) equal(b argument) bool {
	if a.place != nil && b.place != nil {
		return a.place.name == b.place.name
	}
	return slices.Equal(a.values, b.values)
}

func (p *process) member(x *ast.Expr) entity {
	found, ok := p.scope.names[x.Name]
	if !ok {
		ast.Fail(x.Pos(), "%s has no location or variable %s%s", x.Args[0], x.Name, ast.Suggest(x.Name, p.scope.names))
	}
	return found.entity
}

// pick narrows a family down by the values of its first parameters.
func (e env) pick(f *family, x *ast.Expr, args []*ast.Expr) entity {
	if x.Kind == ast.Call {
		expectArguments(x.Pos(), x.Args[0].String(), len(f.domains), len(args))
	}
	for _, arg := range args {
		value, known := e.number(arg).expr.(model.Const)
		if !known {
			ast.Refuse(arg.Pos(), "processes picked by a variable", "write forall (i : range) i == "+arg.String()+" imply ...")
		}
		if domain := f.domains[0]; int64(value) < domain.Min || int64(value) > domain.Max {
			ast.Fail(arg.Pos(), "there is no process %s; the parameter ranges over %d..%d", e.quote(x.Span), domain.Min, domain.Max)
		}
		f = f.part(int64(value))
	}
	if len(f.domains) > 0 {
		return f
	}
	return f.members[0]
}

func (f *family) part(value int64) *family {
	size := int64(len(f.members)) / count(f.domains[0])
	return &family{f.domains[1:], f.members[(value-f.domains[0].Min)*size:][:size]}
}
