package spec

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// templateBuilder makes the template of one automaton.
type templateBuilder struct {
	*treeBuilder
	name      string // as it is written
	template  *ast.Template
	locations map[string]*ast.Location
}

func (b *treeBuilder) automaton(a Automaton, at site) ast.Process {
	t := &ast.Template{Name: native.ParseName(a.Name, at.pos())}
	process := ast.Process{Name: t.Name, Template: t}
	if a.For != "" {
		process.For, process.ForInput = parse(b, b.parseBinders, at.text("For", a.For))
	}
	t.Decls = append(clocks(a.Clocks, at), b.variables(a.Variables, at)...)

	tb := templateBuilder{treeBuilder: b, name: a.Name, template: t, locations: map[string]*ast.Location{}}
	if len(a.Locations) == 0 && !at.flawed() {
		t.Inputs = append(t.Inputs, mistake(at.pos(), `the automaton %s has no locations; list them under "locations"`, a.Name))
	}
	for i, l := range a.Locations {
		tb.addLocation(l, at.item("Locations", i, l.at))
	}
	t.Initial = tb.first()
	if a.Initial != "" {
		t.Initial = tb.find(at.text("Initial", a.Initial), &t.Inputs)
	}
	for i, declared := range a.Transitions {
		if at := at.item("Transitions", i, declared.at); !at.flawed() {
			t.Edges = append(t.Edges, tb.edge(declared, at))
		}
	}
	return process
}

func (b templateBuilder) addLocation(declared Location, at site) {
	t := b.template
	l := &ast.Location{
		Name:      native.ParseLocationName(declared.Name, at.pos()),
		Invariant: b.optional(b.parseExpr, at.text("Invariant", declared.Invariant)),
	}
	if l.Err != nil {
		t.Inputs = append(t.Inputs, ast.Input{Pos: l.Pos, Err: l.Err})
	}
	if b.locations[l.Text] != nil {
		t.Inputs = append(t.Inputs, mistake(l.Pos, "the location %s is declared twice; rename one", l.Text))
	}
	switch {
	case declared.Committed:
		l.Urgency = model.Committed
	case declared.Urgent:
		l.Urgency = model.Urgent
	}
	for i, label := range declared.Labels {
		l.Labels = append(l.Labels, native.ParseName(label, at.field(indexed("Labels", i))))
	}
	b.locations[l.Text] = l
	t.Locations = append(t.Locations, l)
}

// first returns the first location, which also stands in for one that is missing.
func (b templateBuilder) first() *ast.Location {
	if len(b.template.Locations) == 0 {
		return nil
	}
	return b.template.Locations[0]
}

// find returns the location of this name, or else adds a mistake to inputs.
func (b templateBuilder) find(name native.Text, inputs *[]ast.Input) *ast.Location {
	l := b.locations[ast.Normal(name.Value)]
	if l != nil || len(b.locations) == 0 {
		return l
	}
	cure := `; add it to "locations"`
	if !b.unknownLocations.Full() {
		cure = cmp.Or(source.SuggestKey(name.Value, b.locations), cure)
	}
	unknown := mistake(name.Pos, "%s has no location %q%s", b.name, name.Value, cure)
	b.unknownLocations.Add(unknown.Err)
	*inputs = append(*inputs, unknown)
	return b.first()
}

func (b templateBuilder) edge(t Transition, at site) *ast.Edge {
	e := &ast.Edge{From: b.first(), To: b.first(), Pos: at.pos()}
	if t.From == "" || t.To == "" {
		e.Inputs = append(e.Inputs, mistake(e.Pos, `a transition needs both "from" and "to"`))
	} else {
		e.From = b.find(at.text("From", t.From), &e.Inputs)
		e.To = b.find(at.text("To", t.To), &e.Inputs)
	}
	if t.Guard != "" {
		e.Guard = b.expr(b.parseExpr, at.text("Guard", t.Guard))
		e.Inputs = append(e.Inputs, *e.Guard.Input)
	}
	switch {
	case t.Send != "" && t.Receive != "":
		e.Inputs = append(e.Inputs,
			mistake(at.field("Receive"), "a transition cannot both send and receive; split it in two, with a location between them"))
	case t.Send != "":
		b.addSync(e, model.Send, at.text("Send", t.Send))
	case t.Receive != "":
		b.addSync(e, model.Receive, at.text("Receive", t.Receive))
	}
	if t.Do != "" {
		statements, input := parse(b.treeBuilder, b.parseStatements, at.text("Do", t.Do))
		e.Do = statements
		e.Inputs = append(e.Inputs, *input)
	}
	if t.For != "" {
		bound, input := parse(b.treeBuilder, b.parseBinders, at.text("For", t.For))
		e.Select = bound
		e.Inputs = append(e.Inputs, *input)
		e.Incomplete = input.Err != nil
	}
	return e
}

func (b templateBuilder) addSync(e *ast.Edge, direction model.Direction, text native.Text) {
	channel, input := parse(b.treeBuilder, b.parseExpr, text)
	e.Inputs = append(e.Inputs, *input)
	if channel != nil {
		e.Sync = &ast.Sync{Pos: text.Pos, Channel: channel, Direction: direction}
	}
}
