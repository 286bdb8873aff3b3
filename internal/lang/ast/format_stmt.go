package ast

import "slices"

// Format writes a statement of a transition, as Expr.Format does an expression.
func (s *Stmt) Format(replace func(*Expr) string) string {
	p := printer{replace: replace}
	p.stmt(s)
	return p.String()
}

// stmt writes on one line those statements that a transition can have.
func (p *printer) stmt(s *Stmt) {
	switch s.Kind {
	case Do:
		p.expr(s.Expr)
	case Send:
		p.between("send ", s.Expr, " to ")
		p.expr(s.To)
	case Block:
		p.block(s.Body)
	case If:
		p.between("if ", s.Expr, " ")
		p.stmt(s.Body[0])
		if otherwise := s.Body[1]; len(otherwise.Body) > 0 {
			p.WriteString(" else ")
			p.stmt(otherwise)
		}
	case Each:
		v := s.Decl.(*Variable)
		if s.Element != nil {
			p.between("for "+v.Text+", "+s.Element.Text+" := range ", v.Type.Size, "")
		} else {
			p.WriteString("for " + v.Text + " in ")
			p.typ(v.Type)
		}
		p.WriteString(" ")
		p.stmt(s.Body[0])
	case While:
		p.between("for ", s.Expr, " ")
		p.block(slices.Concat(s.Body[0].Body, s.Body[1:]))
	case Declare:
		v := s.Decl.(*Variable)
		if s.Short {
			p.between(v.Text+" := ", v.Init, "")
			return
		}
		p.WriteString("var " + v.Text)
		if v.Init != nil {
			p.between(" = ", v.Init, "")
		}
	case Break:
		p.WriteString("break")
	case Continue:
		p.WriteString("continue")
	}
}

func (p *printer) block(body []*Stmt) {
	p.WriteString("{ ")
	for i, s := range body {
		if i > 0 {
			p.WriteString("; ")
		}
		p.stmt(s)
	}
	p.WriteString(" }")
}
