package uppaal

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// readXML reads a model as Uppaal's editor saves it.
func readXML(name, body string) (file *ast.File, err error) {
	err = source.Catch(func() {
		nta := readElements(name, body).child("nta")
		if nta.tag == "" {
			source.Fail(nta.pos, "this is no Uppaal model, since it has no <nta> element; save the model from Uppaal's editor")
		}
		r := newReader(name)
		r.parser(nta.child("declaration").text(), "declarations").topLevel()
		for _, template := range nta.all("template") {
			r.declare(r.template(template))
		}
		for _, chart := range nta.all("lsc") {
			refusal := source.Unsupported(chart.pos, "live sequence charts", "leave this one off the system line")
			r.declare(&ast.Template{Name: ast.Name{Text: chart.name(), Pos: chart.pos}, Unusable: refusal})
		}
		r.parser(nta.child("instantiation").text(), "system declarations").topLevel()
		r.parser(nta.child("system").text(), "system declarations").topLevel()
		for _, query := range nta.child("queries").all("query") {
			p := r.parser(query.child("formula").text(), "")
			q := p.addQuery(p.input[:len(p.input)-1])
			if q != nil {
				q.Fails = expectsFailure(query.child("expect"))
			}
		}
		file = r.complete()
	})
	return file, err
}

// expectsFailure reads an <expect>. Uppaal's "maybe" is the answer of an approximate search.
func expectsFailure(expect *element) bool {
	outcome := strings.ToLower(strings.TrimSpace(expect.attribute("outcome")))
	return outcome == "failure" || outcome == "maybe_false"
}

// label parses the text of e, unless it is blank.
func (r *reader) label(e *element, path string, read func(*parser)) {
	if p := r.parser(e.text(), path); !p.done() {
		read(p)
		p.finish()
	}
}

func (e *element) name() string {
	return ast.Normal(strings.TrimSpace(string(e.child("name").content)))
}

func (e *element) reference(tag string) ast.Name {
	child := e.child(tag)
	if child.tag == "" {
		source.Fail(e.pos, "this <%s> has no <%s>; add one that refers to a location", e.tag, tag)
	}
	return ast.Name{Text: child.attribute("ref"), Pos: child.pos}
}

func (r *reader) template(e *element) *ast.Template {
	t := &ast.Template{Name: checkedName(e.name(), e.pos)}
	if t.Text == "" {
		source.Fail(e.pos, "this template has no name; give it one")
	}
	t.Pos.Path = "template " + t.Text
	t.Unusable = source.Catch(func() { r.templateBody(t, e) })
	if !errors.As(t.Unusable, &source.Refusal{}) {
		source.Throw(t.Unusable)
	}
	if t.Unusable == nil && t.Initial == nil {
		t.Unusable = source.Errorf(t.Pos, "the template has no initial location; mark one")
	}
	return t
}

func (r *reader) templateBody(t *ast.Template, e *element) {
	r.label(e.child("parameter"), partPath(t, "parameters"), func(p *parser) { t.Params = p.parameters() })
	r.label(e.child("declaration"), partPath(t, "declarations"), func(p *parser) {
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
	r.joinBranches(t)
}

func (r *reader) location(t *ast.Template, e *element) *ast.Location {
	l := &ast.Location{Name: checkedName(cmp.Or(e.name(), "_"+e.attribute("id")), e.pos)}
	if e.tag == "branchpoint" {
		r.branchpoints[l] = true
	}
	l.Pos.Path = partPath(t, "location "+l.Text)
	switch {
	case e.child("committed").tag != "":
		l.Urgency = model.Committed
	case e.child("urgent").tag != "":
		l.Urgency = model.Urgent
	}
	for _, label := range e.labels(l.Pos.Path, "invariant") {
		r.label(label, partPath(t, "invariant of "+l.Text), func(p *parser) { l.Invariant = p.condition() })
	}
	return l
}

func (r *reader) edge(t *ast.Template, e *element, known locations) *ast.Edge {
	edge := &ast.Edge{From: known.find(e.reference("source")), To: known.find(e.reference("target")), Pos: e.pos}
	edge.Pos.Path = partPath(t, "edge "+title(edge))
	for _, label := range e.labels(edge.Pos.Path, "select", "guard", "synchronisation", "assignment") {
		switch label.attribute("kind") {
		case "select":
			r.label(label, labelPath(t, "select", edge), func(p *parser) { edge.Select = p.selects() })
		case "guard":
			r.label(label, labelPath(t, "guard", edge), func(p *parser) { edge.Guard = p.condition() })
		case "synchronisation":
			r.label(label, labelPath(t, "sync", edge), func(p *parser) { edge.Sync = p.sync() })
		case "assignment":
			r.label(label, labelPath(t, "update", edge), func(p *parser) {
				edge.Do = p.updates()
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
			source.Fail(pos, "a <%s> has no label of kind %q%s", e.tag, kind, source.Suggest(kind, wanted))
		case seen[kind]:
			source.Fail(pos, "this is a second %s label; join the two", kind)
		}
		seen[kind] = true
		found = append(found, label)
	}
	return found
}
