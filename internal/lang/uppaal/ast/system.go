package ast

import "github.com/gotatest/go-tatest/internal/core/source"

// topLevel reads global declarations, and the system line if it comes.
func (p *parser) topLevel() {
	for !p.done() {
		switch second := p.peek(1); {
		case p.accept("system"):
			p.systemLine()
		case p.is("progress", "gantt") && second.text == "{":
			p.take()
			p.skipBraces()
		case p.is("query") && second.text == "{":
			p.take()
			p.addQuery(p.skipBraces())
		case p.is("process") && second.kind == word:
			p.declare(p.process())
		case p.startsWith("chan", "priority") && p.peek(2).kind == word:
			p.declare(p.priorities())
		case !p.is(typeWords...) && (second.text == "=" || second.text == ":=" || second.text == "("):
			p.declare(p.instantiation())
		default:
			p.declare(p.declaration()...)
		}
	}
}

func (r *reader) declare(decls ...Decl) { r.file.Decls = append(r.file.Decls, decls...) }

func (p *parser) systemLine() {
	if len(p.file.System) > 0 {
		Fail(p.pos(), "this is a second system line; list all processes on one")
	}
	for priority := 0; ; priority++ {
		p.commas(func() { p.file.System = append(p.file.System, Process{p.name(), priority}) })
		if !p.accept("<") {
			break
		}
	}
	p.expect(";")
}

func (p *parser) priorities() *Priorities {
	decl := &Priorities{Name: Name{"chan priority", p.pos()}}
	for p.at += 2; len(decl.Levels) == 0 || p.accept("<"); {
		var level []*Expr
		p.commas(func() {
			if p.accept("default") {
				level = append(level, nil)
			} else {
				level = append(level, p.channel())
			}
		})
		decl.Levels = append(decl.Levels, level)
	}
	p.expect(";")
	return decl
}

func (p *parser) instantiation() *Instantiation {
	decl := &Instantiation{Name: p.name()}
	if p.is("(") {
		decl.Params = p.parenthesisedParameters()
	}
	if !p.accept("=", ":=") {
		p.unexpected(`"=", or a type before the function's name`)
	}
	if p.peek(1).text != "(" {
		Fail(decl.Pos, "a statement cannot stand among the declarations; give %s its value where it is declared, or instantiate a template as in %[1]s = Template();", decl.Text)
	}
	decl.Of, decl.Args = p.name(), p.arguments()
	p.expect(";")
	return decl
}

// complete checks what a whole file must have.
func (r *reader) complete() *File {
	if len(r.file.System) == 0 {
		Fail(source.Pos{File: r.file.Name}, "the model has no system line; list its processes, as in `system P, Q;`")
	}
	r.file.OldSyntax = (r.file.OldSyntax || r.sawOld) && !r.sawNew
	return r.file
}
