package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// A network is built in two steps for each automaton. instance declares its names, and behaviour
// then elaborates its invariants and transitions. A dialect that reads in order takes the second
// step at once. The native one waits until all automata have taken the first, so that each can
// read any other.

// system builds the automata, and returns an environment that has their names.
func (e env) system() env {
	top := e
	if e.inOrder {
		top = e.nested() // Only questions can name a process.
	}
	instances := make([][]*process, len(e.file.System))
	for i, entry := range e.file.System {
		first := len(e.processes)
		if entry.Template != nil {
			e.admitAll(entry.Template.Inputs)
			top.declareName(entry.Name, func() entity { return e.replicate(entry) })
		} else {
			top.declareName(entry.Name, func() entity { return e.instantiateAll(entry) })
		}
		instances[i] = e.processes[first:]
	}
	if e.inOrder {
		e.markTemplates(instances)
		return top
	}
	e.declareLabels()
	for i, entry := range e.file.System {
		e.behaviour(entry.Template, instances[i])
	}
	e.deliverMail()
	for _, f := range e.functions {
		e.try(func() { e.checkNames(f) })
	}
	return top
}

// replicate declares an automaton that brings its own template, once for each value of its `for`.
func (e env) replicate(entry ast.Process) entity {
	t := entry.Template
	if len(t.Locations) == 0 {
		return broken{}
	}
	if entry.ForInput == nil {
		return e.inside(t.Text).instance(t, model.Automaton{Name: t.Text, Priority: entry.Priority})
	}
	values := e.parameterValues(entry)
	parameter := entry.For[0].Text
	f := &family{low: values.Min}
	mistakes := e.mistakes.Count()
	for i := values.Min; i <= values.Max; i++ {
		a := model.Automaton{Name: indexed(t.Text, i), Template: t.Text, Index: i, Priority: entry.Priority}
		p := e.bind(parameter, i).inside(a.Name).instance(t, a)
		if e.mistakes.Count() > mistakes || e.stopped() {
			return broken{}
		}
		if _, hidden := p.inside.scope.names[parameter]; hidden {
			source.Fail(entry.ForInput.Pos, "%s names both the parameter and a clock or variable of %s; rename one", parameter, t.Text)
		}
		f.items = append(f.items, p)
	}
	return f
}

func (e env) parameterValues(entry ast.Process) model.Range {
	e.require(entry.ForInput)
	values, pos := e.domain(entry.For[0].Type), entry.ForInput.Pos
	switch {
	case len(entry.For) > 1:
		source.Fail(entry.For[1].Pos, "an automaton has one parameter; number the instances with one, and compute the others from it")
	case count(values) > maxProcesses:
		source.Fail(pos, "this makes %d automata, more than the limit of %d; use a smaller range", count(values), maxProcesses)
	case count(values) <= 0:
		e.warn(pos, "the range %d..%d is empty, so this makes no automaton", values.Min, values.Max)
	}
	return values
}

// declareLabels makes each label true while some automaton is in a location that has it.
func (e env) declareLabels() {
	done := map[string]bool{}
	for _, entry := range e.file.System {
		for _, l := range entry.Template.Locations {
			for _, label := range l.Labels {
				if !done[label.Text] {
					done[label.Text] = true
					e.declareName(label, func() entity { return scalar(model.Any(e.labels[label.Text]...), true) })
				}
			}
		}
	}
}

// markTemplates tells the engines which processes are alike: those of one name on the system line,
// or else those that are made from one template under several names.
func (e env) markTemplates(instances [][]*process) {
	var groups [][]*process
	singles := map[*ast.Template]int{}
	for i, entry := range e.file.System {
		if len(e.templates[entry.Text].params) > 0 {
			groups = append(groups, instances[i])
			continue
		}
		p := instances[i][0]
		if _, seen := singles[p.template]; !seen {
			singles[p.template] = len(groups)
			groups = append(groups, nil)
		}
		groups[singles[p.template]] = append(groups[singles[p.template]], p)
	}
	taken := map[string]bool{}
	for _, group := range groups {
		name := group[0].template.Text
		varying, ok := varyingArgument(group)
		if taken[name] || !ok {
			continue
		}
		taken[name] = true
		for _, p := range group {
			a := &e.net.Automata[p.inside.owner]
			a.Template = name
			a.Index = p.args[varying].values[0]
		}
	}
}

// varyingArgument finds the one whole number in which the processes differ, each from every other.
func varyingArgument(group []*process) (varying int, ok bool) {
	varying = -1
	for i, first := range group[0].args {
		if !slices.ContainsFunc(group, func(p *process) bool { return !p.args[i].equal(first) }) {
			continue
		}
		if varying >= 0 || first.typ.kind != ast.Int {
			return 0, false
		}
		varying = i
	}
	seen := map[int64]bool{}
	for _, p := range group {
		if varying < 0 || p.args[varying].shared != nil || seen[p.args[varying].values[0]] {
			return 0, false
		}
		seen[p.args[varying].values[0]] = true
	}
	return varying, true
}
