package ast

// Reads finds the names whose values some statements use. It goes by spelling alone. To compute
// a variable's next value, as n++ does, is no use of it.
func Reads(statements []*Stmt) map[string]bool {
	r := reads{names: map[string]bool{}}
	for _, s := range statements {
		s.Walk(r.stmt)
	}
	return r.names
}

type reads struct {
	names    map[string]bool
	assigned string
}

func (r reads) stmt(s *Stmt) {
	if s.Expr != nil && s.Expr.Kind == Assign {
		r.assigned = s.Expr.Args[0].Name
	}
	s.Expr.Walk(r.expr)
	s.To.Walk(r.expr)
	if v, ok := s.Decl.(*Variable); ok {
		r.variable(v)
	}
}

func (r reads) variable(v *Variable) {
	for _, x := range []*Expr{v.Init, v.Type.Low, v.Type.High, v.Type.Size} {
		x.Walk(r.expr)
	}
}

func (r reads) expr(x *Expr) {
	if x.Kind == Ident && x.Name != r.assigned {
		r.names[x.Name] = true
	}
	for _, v := range x.Bound {
		r.variable(v)
	}
}
