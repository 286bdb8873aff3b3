package uppaal

import (
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// readXTA reads a model in Uppaal's text format, in its new or its old syntax.
func readXTA(name, body string) (file *ast.File, err error) {
	err = source.Catch(func() {
		r := newReader(name)
		r.file.OldSyntax = strings.EqualFold(filepath.Ext(name), ".ta")
		r.parser(wholeFile(body), "").topLevel()
		file = r.complete()
	})
	return file, err
}

func (p *parser) process() *ast.Template {
	p.expect("process")
	t := &ast.Template{Name: p.name()}
	outer := p.path
	defer func() { p.path = outer }()
	p.within(partPath(t, "parameters"))
	if p.is("(") {
		t.Params = p.parenthesisedParameters()
	}
	p.expect("{")
	p.within(partPath(t, "declarations"))
	for !p.accept("state") {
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
	p.joinBranches(t)
	return t
}

func (p *parser) states(t *ast.Template) locations {
	known := locations{}
	p.commas(func() {
		p.within(partPath(t, "locations"))
		l := &ast.Location{Name: p.name()}
		known.add(t, l.Text, l)
		if !p.accept("{") {
			return
		}
		p.within(partPath(t, "invariant of "+l.Text))
		if !p.is(";", "}") {
			l.Invariant = p.condition()
		}
		if p.accept(";") {
			p.skipTo("}") // the rate of leaving, which only statistical queries read
		}
		p.expect("}")
	})
	p.within(partPath(t, "locations"))
	for p.expect(";"); p.is("commit", "urgent", "branchpoint"); p.expect(";") {
		keyword := p.take().Text
		p.commas(func() {
			switch name := p.name(); keyword {
			case "branchpoint":
				l := &ast.Location{Name: name}
				p.branchpoints[l] = true
				known.add(t, name.Text, l)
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

func (p *parser) transition(t *ast.Template, known locations) *ast.Edge {
	p.within(partPath(t, "edges"))
	e := &ast.Edge{Pos: p.pos()}
	if len(t.Edges) > 0 && p.is(arrows...) {
		e.From = t.Edges[len(t.Edges)-1].From
	} else {
		e.From = known.find(p.name())
	}
	if !p.accept(arrows...) {
		p.unexpected(`"->"`)
	}
	e.To = known.find(p.name())
	e.Pos.Path = partPath(t, "edge "+title(e))
	p.expect("{")
	label := func(keyword, title string, read func()) {
		if p.accept(keyword) {
			p.within(labelPath(t, title, e))
			read()
			p.expect(";")
		}
	}
	label("select", "select", func() { e.Select = p.selects() })
	label("guard", "guard", func() { e.Guard = p.condition() })
	label("sync", "sync", func() { e.Sync = p.sync() })
	label("assign", "update", func() { e.Do = p.updates() })
	label("probability", "weight", func() { p.skipTo(";") })
	if !p.accept("}") {
		p.unexpected(`select, guard, sync and assign in that order, and then "}"`)
	}
	return e
}
