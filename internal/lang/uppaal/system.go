package uppaal

import (
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// topLevel reads global declarations, and the system line if it comes.
func (p *parser) topLevel() {
	for !p.done() {
		switch second := p.peek(1); {
		case p.accept("system"):
			p.systemLine()
		case p.is("progress", "gantt") && second.Text == "{":
			p.take()
			p.skipBraces()
		case p.is("query") && second.Text == "{":
			p.take()
			p.addQuery(p.skipBraces())
		case p.is("process") && second.Kind == ast.WordToken:
			p.declare(p.process())
		case p.startsWith("chan", "priority") && p.peek(2).Kind == ast.WordToken:
			p.declare(p.priorities())
		case !p.is(typeWords...) && (second.Text == "=" || second.Text == ":=" || second.Text == "("):
			p.declare(p.instantiation())
		default:
			p.declare(p.declaration()...)
		}
	}
}

func (r *reader) declare(decls ...ast.Decl) { r.file.Decls = append(r.file.Decls, decls...) }

func (p *parser) systemLine() {
	if len(p.file.System) > 0 {
		source.Fail(p.pos(), "this is a second system line; list all processes on one")
	}
	for priority := 0; ; priority++ {
		p.commas(func() { p.file.System = append(p.file.System, ast.Process{Name: p.name(), Priority: priority}) })
		if !p.accept("<") {
			break
		}
	}
	p.expect(";")
}

func (p *parser) priorities() *ast.Priorities {
	decl := &ast.Priorities{Name: ast.Name{Text: "chan priority", Pos: p.pos()}}
	for p.at += 2; len(decl.Levels) == 0 || p.accept("<"); {
		var level []*ast.Expr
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

func (p *parser) instantiation() *ast.Instantiation {
	decl := &ast.Instantiation{Name: p.name()}
	if p.is("(") {
		decl.Params = p.parenthesisedParameters()
	}
	if !p.accept("=", ":=") {
		p.unexpected(`"=", or a type before the function's name`)
	}
	if p.peek(1).Text != "(" {
		source.Fail(decl.Pos, "a statement cannot stand among the declarations; give %s its value where it is declared, or instantiate a template as in %[1]s = Template();", decl.Text)
	}
	decl.Of = p.name()
	decl.Args = p.arguments()
	p.expect(";")
	return decl
}

// complete checks what a whole file must have.
func (r *reader) complete() *ast.File {
	if len(r.file.System) == 0 {
		source.Fail(source.Pos{File: r.file.Name}, "the model has no system line; list its processes, as in `system P, Q;`")
	}
	r.file.OldSyntax = (r.file.OldSyntax || r.sawOld) && !r.sawNew
	return r.file
}
