package elab

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// template is one that the file draws, or an instantiation of another, whose body it shares.
// After `Q(id_t i) = P(i, 5);`, Q has one parameter, and passes two arguments on to P.
type template struct {
	home   env
	params []*ast.Variable
	body   *ast.Template
	of     *template
	call   *ast.Instantiation
}

// argument is what a template's parameter is bound to: shared storage, or else constant values.
type argument struct {
	typ    *dataType
	shared *storage
	values []int64
}

func (b *builder) addTemplate(name ast.Name, t *template) {
	if earlier := b.templates[name.Text]; earlier != nil && earlier != t.of {
		source.Fail(name.Pos, "there is already a template or process %s; rename one of the two", name.Text)
	}
	b.templates[name.Text] = t
}

func (b *builder) template(name ast.Name) *template {
	if b.templates[name.Text] == nil {
		source.Fail(name.Pos, "there is no template or process %s%s", name.Text, source.SuggestKey(name.Text, b.templates))
	}
	return b.templates[name.Text]
}

// instantiateAll builds one process for each combination of the values of a template's free parameters.
func (e env) instantiateAll(entry ast.Process) entity {
	t := e.template(entry.Name)
	source.Throw(t.body.Unusable)
	var domains []model.Range
	total := int64(1)
	for _, param := range t.params {
		if typ := t.home.resolve(param.Type); param.Ref || !typ.isRange() {
			source.Fail(entry.Pos, "the parameter %s of %s has no range to go through; give it one, as in int[0,3], or bind it, as in %[2]s1 = %[2]s(...)", param.Text, entry.Text)
		}
		domain := t.home.domain(param.Type)
		domains = append(domains, domain)
		total = min(total*count(domain), maxProcesses+1)
	}
	if int64(len(e.net.Automata))+total > maxProcesses {
		source.Fail(entry.Pos, "the system has more than %d processes; make the ranges of their parameters smaller", maxProcesses)
	}
	return t.combinations(entry, domains, nil)
}

// combinations instantiates t with the chosen values and then each of the remaining domains'.
func (t *template) combinations(entry ast.Process, domains []model.Range, chosen []int64) entity {
	if len(domains) > 0 {
		f := &family{low: domains[0].Min}
		for value := f.low; value <= domains[0].Max; value++ {
			f.items = append(f.items, t.combinations(entry, domains[1:], append(chosen, value)))
		}
		return f
	}
	args, texts := make([]argument, len(chosen)), make([]string, len(chosen))
	for i, value := range slices.Backward(chosen) {
		args[i] = argument{typ: t.home.resolve(t.params[i].Type), values: []int64{value}}
		texts[i] = strconv.FormatInt(value, 10)
	}
	a := model.Automaton{Name: entry.Text, Priority: entry.Priority}
	if len(args) > 0 {
		a.Name += "(" + strings.Join(texts, ",") + ")"
	}
	return t.instantiate(a, args)
}

func (t *template) instantiate(a model.Automaton, args []argument) *process {
	for ; t.of != nil; t = t.of {
		args = t.arguments(args)
	}
	e := t.home.inside(a.Name)
	for i, param := range t.params {
		arg := args[i]
		if arg.shared != nil {
			e.define(param.Name, *arg.shared)
			continue
		}
		// A value parameter that nothing assigns is as good as a constant, and costs no state.
		constant := arg.typ.constant || !e.writes.Assigns(t.body, param.Text)
		e.spend(declarationParts*arg.typ.cells, param.Pos)
		e.define(param.Name, e.data(param.Text, arg.typ, arg.values, constant))
	}
	p := e.instance(t.body, a)
	p.args = args
	return p
}

// arguments computes what an instantiation passes on, given its own arguments.
func (t *template) arguments(own []argument) (args []argument) {
	caller := t.home.nested().observing("an argument of a template")
	for i, param := range t.params {
		caller.define(param.Name, own[i].meaning(param))
	}
	expectArguments(t.call.Of.Pos, t.call.Of.Text, len(t.of.params), len(t.call.Args))
	caller.spend(1, t.call.Pos)
	callee := t.of.home.nested()
	for i, param := range t.of.params {
		arg := caller.argument(param, callee.resolve(param.Type), t.call.Args[i])
		callee.define(param.Name, arg.meaning(param))
		args = append(args, arg)
	}
	return args
}

func (e env) argument(param *ast.Variable, t *dataType, x *ast.Expr) argument {
	defer e.release(len(e.held))
	expectReference(param, t)
	meaning := e.operand(x)
	p, isStorage := meaning.(storage)
	isVariable := isStorage && !p.readOnly
	byReference := param.Ref || isVariable && e.file.OldSyntax
	if t.isData() && (!byReference || t.constant && !isVariable) {
		return argument{typ: t, values: e.initialValues(t, x, true)}
	}
	p = referent(meaning, t, x)
	if p.offset != nil || p.before != nil {
		source.Fail(x.Pos, "the indices of %.80s must be constants within their ranges, since a process is bound to it for good", x)
	}
	return argument{typ: t, shared: &p}
}

func (a argument) meaning(param *ast.Variable) entity {
	if a.shared != nil {
		return *a.shared
	}
	return constantOf(param.Text, a.typ, a.values)
}

func (a argument) equal(b argument) bool {
	if a.shared != nil && b.shared != nil {
		return a.shared.name == b.shared.name
	}
	return slices.Equal(a.values, b.values)
}
