package ast

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// ReadXML reads a model as Uppaal's editor saves it.
func ReadXML(name, body string) (file *File, err error) {
	err = Catch(func() {
		nta := readElements(name, body).child("nta")
		if nta.tag == "" {
			Fail(nta.pos, "this is no Uppaal model, since it has no <nta> element; save the model from Uppaal's editor")
		}
		r := newReader(name)
		r.parser(nta.child("declaration").text(), "declarations").topLevel()
		for _, template := range nta.all("template") {
			r.declare(r.template(template))
		}
		for _, chart := range nta.all("lsc") {
			refusal := Catch(func() { Refuse(chart.pos, "live sequence charts", "leave this one off the system line") })
			r.declare(&Template{Name: Name{chart.name(), chart.pos}, Unusable: refusal})
		}
		r.parser(nta.child("instantiation").text(), "system declarations").topLevel()
		r.parser(nta.child("system").text(), "system declarations").topLevel()
		for _, query := range nta.child("queries").all("query") {
			p := r.parser(query.child("formula").text(), "")
			p.addQuery(p.input[:len(p.input)-1])
		}
		file = r.complete()
	})
	return file, err
}

// label parses the text of e, unless it is blank.
func (r *reader) label(e *element, path string, read func(*parser)) {
	if p := r.parser(e.text(), path); !p.done() {
		read(p)
		p.finish()
	}
}

func (e *element) name() string {
	return syntax.Normal(strings.TrimSpace(string(e.child("name").content)))
}

func (e *element) reference(tag string) Name {
	child := e.child(tag)
	if child.tag == "" {
		Fail(e.pos, "this <%s> has no <%s>; add one that refers to a location", e.tag, tag)
	}
	return Name{child.attribute("ref"), child.pos}
}

func (r *reader) template(e *element) *Template {
	t := &Template{Name: Name{e.name(), e.pos}.checked()}
	if t.Text == "" {
		Fail(e.pos, "this template has no name; give it one")
	}
	t.Pos.Path = "template " + t.Text
	if t.Unusable = Catch(func() { r.templateBody(t, e) }); !errors.As(t.Unusable, &Refusal{}) {
		Rethrow(t.Unusable)
	}
	if t.Unusable == nil && t.Initial == nil {
		t.Unusable = source.Errorf(t.Pos, "the template has no initial location; mark one")
	}
	return t
}

func (r *reader) templateBody(t *Template, e *element) {
	r.label(e.child("parameter"), t.path("parameters"), func(p *parser) { t.Params = p.parameters() })
	r.label(e.child("declaration"), t.path("declarations"), func(p *parser) {
		for !p.done() {
			t.Decls = append(t.Decls, p.declaration()...)
		}
	})
	known := locations{}
	for _, l := range slices.Concat(e.all("location"), e.all("branchpoint")) {
		known.add(t, l.attribute("id"), r.location(t, l))
	}
	if e.child("init").tag == "" {
		return
	}
	t.Initial = known.find(e.reference("init"))
	for _, transition := range e.all("transition") {
		t.Edges = append(t.Edges, r.edge(t, transition, known))
	}
	t.joinBranches()
}

func (r *reader) location(t *Template, e *element) *Location {
	l := &Location{Name: Name{cmp.Or(e.name(), "_"+e.attribute("id")), e.pos}.checked(), branchpoint: e.tag == "branchpoint"}
	l.Pos.Path = t.path("location " + l.Text)
	switch {
	case e.child("committed").tag != "":
		l.Urgency = model.Committed
	case e.child("urgent").tag != "":
		l.Urgency = model.Urgent
	}
	for _, label := range e.labels(l.Pos.Path, "invariant") {
		r.label(label, t.path("invariant of "+l.Text), func(p *parser) { l.Invariant = p.condition() })
	}
	return l
}

func (r *reader) edge(t *Template, e *element, known locations) *Edge {
	edge := &Edge{From: known.find(e.reference("source")), To: known.find(e.reference("target")), Pos: e.pos}
	edge.Pos.Path = t.path("edge " + edge.title())
	for _, label := range e.labels(edge.Pos.Path, "select", "guard", "synchronisation", "assignment") {
		switch label.attribute("kind") {
		case "select":
			r.label(label, t.labelPath("select", edge), func(p *parser) { edge.Select = p.selects() })
		case "guard":
			r.label(label, t.labelPath("guard", edge), func(p *parser) { edge.Guard = p.condition() })
		case "synchronisation":
			r.label(label, t.labelPath("sync", edge), func(p *parser) { edge.Sync = p.sync() })
		case "assignment":
			r.label(label, t.labelPath("update", edge), func(p *parser) {
				edge.Updates = p.exprs()
				p.accept(";")
			})
		}
	}
	return edge
}

// ignoredLabels mean nothing to a symbolic query.
var ignoredLabels = []string{
	"comments", "comment", "exponentialrate", "probability", "testcode", "testcodeEnter", "testcodeExit",
}

// labels returns the labels of the wanted kinds. To drop a repeated or misspelt one would change the model.
func (e *element) labels(path string, wanted ...string) (found []*element) {
	seen := map[string]bool{}
	for _, label := range e.all("label") {
		kind, pos := label.attribute("kind"), label.pos
		pos.Path = path
		switch {
		case slices.Contains(ignoredLabels, kind) || strings.TrimSpace(string(label.content)) == "":
			continue
		case !slices.Contains(wanted, kind):
			Fail(pos, "a <%s> has no label of kind %q%s", e.tag, kind, source.Suggest(kind, wanted))
		case seen[kind]:
			Fail(pos, "this is a second %s label; join the two", kind)
		}
		seen[kind], found = true, append(found, label)
	}
	return found
}
