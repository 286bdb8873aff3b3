package ast

import (
	"path"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// ReadXTA reads a model in Uppaal's text format, in its new or its old syntax.
func ReadXTA(name, body string) (file *File, err error) {
	err = Catch(func() {
		r := newReader(name)
		r.file.OldSyntax = strings.EqualFold(path.Ext(name), ".ta")
		r.parser(wholeFile(body), "").topLevel()
		file = r.complete()
	})
	return file, err
}

func (p *parser) process() *Template {
	p.expect("process")
	t := &Template{Name: p.name()}
	outer := p.origin
	defer func() { p.origin = outer }()
	if p.within(t.path("parameters")); p.is("(") {
		t.Params = p.parenthesisedParameters()
	}
	p.expect("{")
	for p.within(t.path("declarations")); !p.accept("state"); {
		if p.is("}", "init", "trans") {
			p.unexpected(`"state" and the locations`)
		}
		t.Decls = append(t.Decls, p.declaration()...)
	}
	known := p.states(t)
	p.expect("init")
	t.Initial = known.find(p.name())
	p.expect(";")
	if p.accept("trans") {
		p.commas(func() { t.Edges = append(t.Edges, p.transition(t, known)) })
		p.expect(";")
	}
	p.expect("}")
	t.joinBranches()
	return t
}

func (p *parser) states(t *Template) locations {
	known := locations{}
	p.commas(func() {
		p.within(t.path("locations"))
		l := &Location{Name: p.name()}
		if known.add(t, l.Text, l); !p.accept("{") {
			return
		}
		if p.within(t.path("invariant of " + l.Text)); !p.is(";", "}") {
			l.Invariant = p.condition()
		}
		if p.accept(";") {
			p.skipTo("}") // the rate of leaving, which only statistical queries read
		}
		p.expect("}")
	})
	p.within(t.path("locations"))
	for p.expect(";"); p.is("commit", "urgent", "branchpoint"); p.expect(";") {
		keyword := p.take().text
		p.commas(func() {
			switch name := p.name(); keyword {
			case "branchpoint":
				known.add(t, name.Text, &Location{Name: name, branchpoint: true})
			case "commit":
				known.find(name).Urgency = model.Committed
			default:
				known.find(name).Urgency = max(known.find(name).Urgency, model.Urgent)
			}
		})
	}
	return known
}

func (p *parser) skipTo(text string) {
	for !p.done() && !p.is(text) {
		p.take()
	}
}

var arrows = []string{"->", "-u->", "→"}

func (p *parser) transition(t *Template, known locations) *Edge {
	p.within(t.path("edges"))
	e := &Edge{Pos: p.pos()}
	if len(t.Edges) > 0 && p.is(arrows...) {
		e.From = t.Edges[len(t.Edges)-1].From
	} else {
		e.From = known.find(p.name())
	}
	if !p.accept(arrows...) {
		p.unexpected(`"->"`)
	}
	e.To = known.find(p.name())
	e.Pos.Path = t.path("edge " + e.title())
	p.expect("{")
	label := func(keyword, title string, read func()) {
		if p.accept(keyword) {
			p.within(t.labelPath(title, e))
			read()
			p.expect(";")
		}
	}
	label("select", "select", func() { e.Select = p.selects() })
	label("guard", "guard", func() { e.Guard = p.condition() })
	label("sync", "sync", func() { e.Sync = p.sync() })
	label("assign", "update", func() { e.Updates = p.exprs() })
	label("probability", "weight", func() { p.skipTo(";") })
	if !p.accept("}") {
		p.unexpected(`select, guard, sync and assign in that order, and then "}"`)
	}
	return e
}
