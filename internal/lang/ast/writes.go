package ast

// Writes finds the names that a piece of a file may assign. It goes by spelling alone,
// so it may find too many but never too few.
type Writes struct {
	byReference map[argument]bool
	found       map[Decl]map[string]bool
	imported    bool // so clear is not built in
}

type argument struct {
	function string
	position int
}

// NewWrites prepares to answer for the functions and templates of file.
func NewWrites(file *File) *Writes {
	w := &Writes{map[argument]bool{}, map[Decl]map[string]bool{}, file.Language != Native}
	w.noteReferences(file.Decls)
	for _, process := range file.System {
		if process.Template != nil {
			w.noteReferences(process.Template.Decls)
		}
	}
	return w
}

func (w *Writes) noteReferences(decls []Decl) {
	for _, decl := range decls {
		switch decl := decl.(type) {
		case *Template:
			w.noteReferences(decl.Decls)
		case *Function:
			for i, param := range decl.Params {
				if param.Ref && !param.Type.Base().Const {
					w.byReference[argument{decl.Text, i}] = true
				}
			}
		}
	}
}

// Assigns reports whether a function or a template may assign name.
func (w *Writes) Assigns(decl Decl, name string) bool {
	if w.found[decl] == nil {
		s := search{w, map[string]bool{}}
		s.decl(decl)
		w.found[decl] = s.names
	}
	return w.found[decl][name]
}

type search struct {
	*Writes
	names map[string]bool
}

func (s search) decl(decl Decl) {
	switch decl := decl.(type) {
	case *Variable:
		s.expr(decl.Init)
	case *Function:
		s.stmt(decl.Body)
	case *Template:
		for _, local := range decl.Decls {
			s.decl(local)
		}
		for _, e := range decl.Edges {
			s.edge(e)
		}
	}
}

func (s search) edge(e *Edge) {
	for _, stmt := range e.Do {
		s.stmt(stmt)
	}
	if e.Sync != nil {
		for _, value := range e.Sync.Payload {
			s.target(value.Expr)
			s.expr(value.Expr)
		}
	}
}

func (s search) stmt(stmt *Stmt) {
	s.expr(stmt.Expr)
	s.expr(stmt.To)
	s.decl(stmt.Decl)
	for _, inner := range stmt.Body {
		s.stmt(inner)
	}
}

func (s search) expr(e *Expr) {
	if e == nil {
		return
	}
	if e.IsAssignment() {
		s.target(e.Args[0])
	}
	if e.Kind == Call && e.Args[0].Name == "clear" && len(e.Args) == 2 && !s.imported {
		s.target(e.Args[1])
	}
	for i, arg := range e.Args {
		if arg.Kind == Address || e.Kind == Call && s.byReference[argument{e.Args[0].Name, i - 1}] {
			s.target(arg)
		}
		s.expr(arg)
	}
}

func (s search) target(e *Expr) {
	switch e.Kind {
	case Ident:
		s.names[e.Name] = true
	case Member, Index, Paren, Address:
		s.target(e.Args[0])
	case Choice:
		s.target(e.Args[1])
		s.target(e.Args[2])
	}
}
