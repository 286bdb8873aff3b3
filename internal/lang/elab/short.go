package elab

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// In a transition, `n := 1` has two readings. To those who know timed automata it assigns, and to
// those who know Go it declares. So that neither is misread in silence:
//
//   - outside any block, it assigns if n exists, and otherwise declares;
//   - inside one it declares, and must not hide a variable or a clock of the model;
//   - what it declares must be read, or it could be an assignment with a misspelt name.

// statementsOf returns those of an edge, with each ":=" that assigns as a plain assignment.
func (e env) statementsOf(edge *ast.Edge) []*ast.Stmt {
	all := slices.Clone(edge.Do)
	for i, s := range all {
		if s.Short && e.scope.has(s.Decl.Declared().Text) {
			all[i] = &ast.Stmt{Kind: ast.Do, Pos: s.Pos, Expr: s.Expr}
		}
	}
	return all
}

// checkShort checks a name that ":=" is about to declare in a transition.
func (e env) checkShort(name ast.Name) {
	if e.isState(e.scope.find(name.Text)) {
		source.Fail(name.Pos, `inside a block ":=" declares a new %s, which would hide the model's; write "%[1]s = ..." to assign to that one, or choose another name`, name.Text)
	}
	if !e.namesRead[name.Text] {
		variables := slices.DeleteFunc(e.scope.allNames(), func(other string) bool { return !e.isState(e.scope.find(other)) })
		cure := cmp.Or(suggest(name.Text, variables), `; use it, or declare it under "variables" to keep its value`)
		source.Fail(name.Pos, "%s is declared here and not used%s", name.Text, cure)
	}
}
