package ast

// Format writes a function of the native language on several lines, as Expr.Format does an expression.
func (f *Function) Format(replace func(*Expr) string) string {
	p := printer{replace: replace}
	p.WriteString("func " + f.Text + "(")
	for i, param := range f.Params {
		if i > 0 {
			p.WriteString(", ")
		}
		p.WriteString(param.Text + " ")
		if param.Ref {
			p.WriteString("*")
		}
		p.typ(param.Type)
	}
	p.WriteString(") ")
	if f.Result.Kind != Void {
		p.typ(f.Result)
		p.WriteString(" ")
	}
	p.lines(f.Body, "")
	return p.String()
}

// lines writes a block with one statement to a line. The indent is that of its closing brace.
func (p *printer) lines(block *Stmt, indent string) {
	const step = "  "
	p.WriteString("{\n")
	for _, s := range block.Body {
		p.WriteString(indent + step)
		p.line(s, indent+step)
		p.WriteString("\n")
	}
	p.WriteString(indent + "}")
}

func (p *printer) line(s *Stmt, indent string) {
	switch s.Kind {
	case Block: // Only a loop with a first clause makes a block of its own.
		p.loop(s.Body[0], s.Body[1], indent)
	case While:
		p.loop(nil, s, indent)
	case Each:
		v := s.Decl.(*Variable)
		p.WriteString("for " + v.Text + " in " + v.Type.Format(p.replace) + " ")
		p.lines(s.Body[0], indent)
	case If:
		p.between("if ", s.Expr, " ")
		p.lines(s.Body[0], indent)
		p.otherwise(s.Body[1], indent)
	case Declare:
		v := s.Decl.(*Variable)
		p.WriteString("var " + v.Text + " " + v.Type.Format(p.replace))
		if v.Init != nil {
			p.between(" = ", v.Init, "")
		}
	case Return:
		p.WriteString("return")
		if s.Expr != nil {
			p.between(" ", s.Expr, "")
		}
	default:
		p.stmt(s)
	}
}

func (p *printer) otherwise(block *Stmt, indent string) {
	switch {
	case len(block.Body) == 1 && block.Body[0].Kind == If:
		p.WriteString(" else ")
		p.line(block.Body[0], indent)
	case len(block.Body) > 0:
		p.WriteString(" else ")
		p.lines(block, indent)
	}
}

// loop writes a While, and the statement before it unless that is nil.
func (p *printer) loop(first, s *Stmt, indent string) {
	p.WriteString("for ")
	switch {
	case first != nil || len(s.Body) > 1:
		if first != nil {
			p.stmt(first)
		}
		p.between("; ", s.Expr, "; ")
		for _, next := range s.Body[1:] {
			p.between("", next.Expr, " ")
		}
	case s.Expr.Kind != Truth || s.Expr.Int() == 0:
		p.between("", s.Expr, " ")
	}
	p.lines(s.Body[0], indent)
}
