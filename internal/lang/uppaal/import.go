// Package uppaal flattens Uppaal's models and queries. It expands templates and selects, lays
// structs and arrays out as plain variables, and inlines functions.
//
// Mistakes leave the recursion through ast.Fail, and every entry point catches them.
package uppaal

import (
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/lower"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// Model is a parsed file. It is a query.Import, and safe for concurrent use.
type Model struct{ File *ast.File }

// Queries lists the file's queries that are not empty.
func (m Model) Queries() []query.ImportedQuery {
	queries := make([]query.ImportedQuery, len(m.File.Queries))
	for i, q := range m.File.Queries {
		queries[i] = query.ImportedQuery{Text: q.String(), Pos: q.Pos()}
	}
	return queries
}

// Flatten builds a fresh network under the interleaved semantics.
func (m Model) Flatten(constants map[string]string) (query.Imported, error) {
	var top env
	if err := ast.Catch(func() { top = flatten(m.File, constants) }); err != nil {
		return query.Imported{}, err
	}
	question := func(i int) (query.Question, error) { return top.question(m.File.Queries[i]) }
	return query.Imported{Net: top.net, Question: question}, nil
}

// flatten returns the environment of the queries, whose builder holds the network.
func flatten(file *ast.File, constants map[string]string) env {
	base := filepath.Base(file.Name)
	b := &builder{
		net:       &model.Network{Name: strings.TrimSuffix(base, filepath.Ext(base)), Semantics: model.Interleaved},
		file:      file,
		writes:    ast.NewWrites(file),
		overrides: readOverrides(file, constants),
		templates: map[string]*template{},
		idle:      map[slotKind][]place{},
	}
	b.lowering = lower.New(b.net, lower.Options{}, &lower.Budget{})
	global := env{builder: b, scope: predefined(), owner: model.Global, unrolled: 1}.nested()
	for _, decl := range file.Decls {
		global.declare(decl)
	}
	top := global.system()
	b.net.Names = model.Scope{}
	top.export(b.net.Names, global.scope, top.scope)
	return top
}
