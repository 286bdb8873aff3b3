package tack

import (
	"regexp"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Dialect finds, in a .ta file, the first construct that only TACK has and the first that only
// Uppaal has. Each is named by its Text, which is empty if there is none.
func Dialect(file *ast.File) (tack, uppaal ast.Name) {
	var d dialect
	d.declarations(file.Decls)
	for _, p := range file.System {
		note(&d.uppaal, p.Priority > 0, "a priority", p.Name)
	}
	return d.tack, d.uppaal
}

type dialect struct{ tack, uppaal ast.Name }

func note(first *ast.Name, found bool, what string, at ast.Name) {
	if found && first.Text == "" {
		*first = ast.Name{Text: what, Pos: at.Pos}
	}
}

func (d *dialect) declarations(decls []ast.Decl) {
	for _, decl := range decls {
		name := decl.Declared()
		switch decl := decl.(type) {
		case *ast.Variable:
			note(&d.tack, decl.Values != nil, "a set of values", name)
			note(&d.uppaal, decl.Type.Kind == ast.Array, "an array", name)
			note(&d.uppaal, decl.Type.Const, "a constant", name)
			note(&d.uppaal, decl.Type.Urgent, "an urgent channel", name)
			note(&d.uppaal, decl.Type.Kind >= ast.Scalar || decl.Type.Payload != nil, "a compound type", name)
		case *ast.Template:
			d.template(decl)
		case *ast.Instantiation:
			note(&d.uppaal, true, "an instantiation", name)
		default:
			note(&d.uppaal, true, "a function, a type or a priority", name)
		}
	}
}

func (d *dialect) template(t *ast.Template) {
	note(&d.uppaal, len(t.Params) > 0, "a parameter", t.Name)
	d.declarations(t.Decls)
	for _, l := range t.Locations {
		note(&d.uppaal, l.Urgency != model.Patient, "an urgent or committed location", l.Name)
		note(&d.uppaal, l.Invariant != nil && stopsTime(l.Invariant), "an invariant that lets no time pass", l.Name)
	}
	for _, e := range t.Edges {
		note(&d.uppaal, len(e.Select) > 0, "a select label", ast.Name{Pos: e.Pos})
		note(&d.tack, e.Sync != nil && e.Sync.Mark != model.Binary, "a #, @, & or * mark", ast.Name{Pos: e.Pos})
	}
}

// stopsTime finds `x <= 0`, the way to write an urgent location before Uppaal had them.
func stopsTime(x *ast.Expr) bool {
	if x.Is(mitl.And) {
		return stopsTime(x.Args[0]) || stopsTime(x.Args[1])
	}
	return x.Kind == ast.Binary && x.Op == model.AtMost && x.Args[1].Kind == ast.Number && x.Args[1].Int() == 0
}

var (
	comments    = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*|#[^\n]*`)
	uppaalQuery = regexp.MustCompile(`\b[AE]\s*(\[|<\s*>)|-->|\b(sup|inf|bounds|control)\s*[:{]|\b(Pr|simulate|strategy)\b`)
)

// IsFormula tells TACK's .q files from Uppaal's: they have parentheses, and none of Uppaal's queries.
func IsFormula(text string) bool {
	text = comments.ReplaceAllString(text, "")
	return strings.Contains(text, "(") && !uppaalQuery.MatchString(text)
}
