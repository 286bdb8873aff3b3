package spec

import (
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/lower"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// template is a declared automaton on its way to being flattened.
type template struct {
	Automaton
	site      site
	locations map[string]int
	outline   []model.Location // without invariants
	initial   int
	instances []owner
}

// automata declares all names before it lowers any behaviour, since one automaton may read another.
func (b *builder) automata(global owner, automata []Automaton, at site) {
	b.labels = map[string][]model.Expr{}
	templates := make([]*template, len(automata))
	for i, a := range automata {
		t := &template{Automaton: a, site: at.item("Automata", i, a.at), locations: map[string]int{}}
		templates[i] = t
		b.outline(t)
		b.declare(global, a.Name, t.site.pos(), func(d model.Decl) model.Symbol { return b.instances(t, d.Name) })
	}
	labelled := map[string]bool{}
	for _, t := range templates {
		b.declareLabels(global, t, labelled)
	}
	for _, t := range templates {
		b.behaviour(t)
	}
}

func (t *template) locationSite(i int) site { return t.site.item("Locations", i, t.Locations[i].at) }

func (b *builder) outline(t *template) {
	if len(t.Locations) == 0 && !t.site.flawed() {
		b.addf(t.site.pos(), `the automaton %s has no locations; list them under "locations"`, t.Name)
	}
	for i, l := range t.Locations {
		location := model.Location{Name: syntax.Normal(l.Name), Pos: t.locationSite(i).pos()}
		b.checkName(location.Name, location.Pos, syntax.IsWord)
		if _, taken := t.locations[location.Name]; taken {
			b.addf(location.Pos, "the location %s is declared twice; rename one", location.Name)
		}
		if l.Committed {
			location.Urgency = model.Committed
		} else if l.Urgent {
			location.Urgency = model.Urgent
		}
		t.locations[location.Name], t.outline = i, append(t.outline, location)
	}
	if t.Initial != "" {
		t.initial = b.location(t, t.site.text("Initial", t.Initial))
	}
}

func (b *builder) location(t *template, name syntax.Text) int {
	index, found := t.locations[syntax.Normal(name.Value)]
	if !found && len(t.locations) > 0 && !b.full() {
		cure := source.Suggest(name.Value, slices.Collect(maps.Keys(t.locations)))
		if cure == "" {
			cure = `; add it to "locations"`
		}
		b.addf(name.Pos, "%s has no location %q%s", t.Name, name.Value, cure)
	}
	return index
}

func (b *builder) instances(t *template, name string) model.Symbol {
	if len(t.Locations) == 0 {
		return nil
	}
	if t.For == "" {
		return b.instance(t, model.Automaton{Name: name}, b.global)
	}
	parameter, values, ok := b.parameter(t.site.text("For", t.For))
	if !ok {
		return nil
	}
	array, before := model.Array{Low: values.Min}, b.count
	for i := values.Min; i <= values.Max; i++ {
		a := model.Automaton{Name: indexed(name, i), Template: name, Index: i}
		if array.Items = append(array.Items, b.instance(t, a, b.global.Bind(parameter, i))); b.count > before || b.stopped() {
			return nil
		}
		if _, hidden := t.instances[0].names[parameter]; hidden {
			b.addf(t.site.field("For"), "%s names both the parameter and a clock or variable of %s; rename one", parameter, name)
			return nil
		}
	}
	return array
}

func (b *builder) parameter(text syntax.Text) (name string, values model.Range, ok bool) {
	binders, ok := parsed(b, syntax.ParseBinders, text)
	if !ok {
		return "", values, false
	}
	values, err := b.global.Range(binders[0].Range)
	switch {
	case !b.add(err):
	case len(binders) > 1:
		b.addf(binders[1].Name.Pos(), "an automaton has one parameter; number the instances with one, and compute the others from it")
	case values.Max-values.Min >= maxInstances:
		b.addf(text.Pos, "this makes %d automata, more than the limit of %d; use a smaller range", values.Max-values.Min+1, maxInstances)
	case values.Max < values.Min:
		b.warnings = append(b.warnings, source.Errorf(text.Pos, "the range %d..%d is empty, so this makes no automaton", values.Min, values.Max))
		fallthrough
	default:
		return binders[0].Name.Name, values, true
	}
	return "", values, false
}

// instance adds an automaton without its behaviour, and returns its names as seen from outside.
func (b *builder) instance(t *template, a model.Automaton, context lower.Context) model.Symbol {
	a.Pos, a.Initial = t.site.pos(), t.initial
	if !b.spend(int64(1+len(t.outline))*lower.DeclarationParts, a.Pos) {
		return nil
	}
	a.Locations = slices.Clone(t.outline)
	o := owner{index: len(b.net.Automata), prefix: a.Name + ".", names: model.Scope{}}
	o.context = context.Within(o.names)
	b.net.Automata, t.instances = append(b.net.Automata, a), append(t.instances, o)
	b.clocks(o, t.Clocks, t.site)
	for i, v := range t.Variables {
		b.variable(o, v, t.site.item("Variables", i, v.at))
	}
	outside, labels := maps.Clone(o.names), map[string][]model.Expr{}
	for i, l := range a.Locations {
		if _, taken := o.names[l.Name]; taken {
			b.addf(l.Pos, "%s names both a location and a clock or variable of %s; rename one", l.Name, t.Name)
		}
		here := model.At{Automaton: o.index, Location: i}
		outside[l.Name] = model.Value{Expr: here, Bool: true}
		b.spend(int64(len(t.Locations[i].Labels))*lower.DeclarationParts, l.Pos)
		for _, label := range t.Locations[i].Labels {
			label = syntax.Normal(label)
			labels[label], b.labels[label] = append(labels[label], here), append(b.labels[label], here)
		}
	}
	for label, places := range labels {
		if _, taken := outside[label]; !taken {
			outside[label] = model.Value{Expr: model.Any(places...), Bool: true}
		}
	}
	return outside
}

func (b *builder) declareLabels(global owner, t *template, done map[string]bool) {
	for i, l := range t.Locations {
		for j, label := range l.Labels {
			if label = syntax.Normal(label); !done[label] {
				done[label] = true
				b.declare(global, label, t.locationSite(i).field(indexed("Labels", j)), func(model.Decl) model.Symbol {
					return model.Value{Expr: model.Any(b.labels[label]...), Bool: true}
				})
			}
		}
	}
}
