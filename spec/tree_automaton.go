package spec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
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
	process := ast.Process{Name: t.Name, Template: t, Priority: a.Priority}
	if a.For != "" {
		process.For, process.ForInput = parse(b, b.parseBinders, at.text("For", a.For))
	}
	t.Decls = slices.Concat(b.definitions(a.Functions, a.Constants, a.Types, at), b.clocks(a.Clocks, a.ClockSettings, at), b.variables(a.Variables, at))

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
			t.Edges = append(t.Edges, tb.edges(declared, at)...)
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
	for i, message := range declared.Defers {
		l.Defers = append(l.Defers, native.ParseName(message, at.field(indexed("Defers", i))))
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

// edges returns an edge for each location that a transition leaves.
func (b templateBuilder) edges(t Transition, at site) (all []*ast.Edge) {
	var inputs []ast.Input
	sources := b.sources(at.text("From", t.From), &inputs)
	var target *ast.Location
	if t.To != "" {
		target = b.find(at.text("To", t.To), &inputs)
	}
	labelled := b.labels(t, at)
	labelled.Inputs = append(inputs, labelled.Inputs...)
	for _, from := range sources {
		e := *labelled
		e.From = from
		e.To = cmp.Or(target, from)
		all = append(all, &e)
		// The elaborator refuses the model before it has paid for all, so spare the memory.
		b.edgeCount++
		if b.edgeCount > maxEdges {
			break
		}
	}
	return all
}

// maxEdges is more than the elaborator's budget can pay for.
const maxEdges = elab.MaxParts / 10

func (b templateBuilder) sources(from native.Text, inputs *[]ast.Input) (all []*ast.Location) {
	switch {
	case from.Value == "":
		*inputs = append(*inputs, mistake(from.Pos, `a transition needs "from": a location, a list of them, or "*" for all`))
		return []*ast.Location{b.first()}
	case strings.TrimSpace(from.Value) == "*":
		return b.template.Locations
	}
	listed := map[string]bool{}
	for _, name := range native.Split(from) {
		if listed[name.Value] {
			*inputs = append(*inputs, mistake(name.Pos, "the location %s is listed twice; remove one", name.Value))
			continue
		}
		listed[name.Value] = true
		all = append(all, b.find(name, inputs))
	}
	return all
}

// labels returns an edge with all but its ends.
func (b templateBuilder) labels(t Transition, at site) *ast.Edge {
	e := &ast.Edge{Pos: at.pos()}
	if t.Name != "" {
		e.Name = native.ParseName(t.Name, at.field("Name"))
	}
	if t.Guard != "" {
		e.Guard = b.expr(b.parseExpr, at.text("Guard", t.Guard))
		e.Inputs = append(e.Inputs, *e.Guard.Input)
	}
	switch {
	case t.Send != "" && t.Receive != "":
		e.Inputs = append(e.Inputs,
			mistake(at.field("Receive"), "a transition cannot both send and receive; split it in two, with a location between them, or send a message in its \"do\""))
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
