// Package elab elaborates a syntax tree: it resolves names, checks types, expands templates and
// quantifiers, lays arrays and structs out as plain variables, and inlines functions. It is the
// only place that builds a model.Network or a formula from a tree.
//
// For the declarations and the guard
//
//	variables: {seen: {range: bool, index: 1..2}}
//	guard: forall (j in 1..2) seen[j] && x <= 3
//
// it makes two numbered variables and gives the name seen the meaning "array over them". Then it
// goes through the guard once for each j, and is left with the condition `Var(0) && Var(1)` and a
// list of clock comparisons. No name and no type remains.
//
// It is one walk of the tree, and every step of it is a method of env. Three rules hold throughout:
//
//   - Every language takes the same walk. Where they differ, a step asks the dialect.
//   - A mistake leaves the walk through source.Throw, and every exported function catches it,
//     except those of Scope.
//   - Whatever a small text can make large is paid for with spend first, so no input takes
//     unbounded time or memory.
package elab

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Options adapt an elaboration to one check.
type Options struct {
	Constants map[string]*ast.Expr // override those of the model
	Semantics model.Semantics      // of a native model; an imported one starts with its tool's

	Slots query.Slots

	// Budget pays for a native model, and for native formulas about any. Nil is a fresh one.
	Budget *Budget

	// Mistakes receives those of a native model, which is built as far as they allow.
	Mistakes *source.Mistakes
	// Advice is for Over, whose names nobody has declared.
	Advice Advice
}

// Advice is what to add to the messages for two mistakes.
type Advice struct{ UnknownName, NoMember string }

// Model is a network, with the names that questions about it can use. A question may add scratch
// variables to the network, so a Model is not safe for concurrent use.
type Model struct {
	Net *model.Network

	queries  env // for the queries that come with the file
	formulas env // for native formulas
}

// Build elaborates a whole model. Its error is the first mistake of an imported one.
func Build(file *ast.File, options Options) (*Model, error) {
	return source.Try(func() *Model {
		if file.Language == ast.Native {
			e := newEnv(&model.Network{Semantics: options.Semantics}, options)
			top := e.network(file, options.Constants)
			return &Model{Net: e.net, queries: top, formulas: top}
		}
		return buildImported(file, options)
	})
}

func buildImported(file *ast.File, options Options) *Model {
	e := newEnv(&model.Network{Semantics: model.Interleaved}, Options{})
	e.dialect = &uppaalDialect
	e.clauseBudget = &Budget{} // Uppaal's limit counts operators, and normal forms are apart from it.
	e.scope.outer = predefined()
	e.warnings = slices.Clone(file.Warnings)
	top := e.network(file, options.Constants)
	if file.Language == ast.TACK {
		e.warnings = nil // They are about Uppaal's versions.
		e.net.Semantics = model.Simultaneous
		e.net.Edges = model.RightClosed
		e.net.Liveness = []model.Liveness{model.WeakTransition}
	}
	e.times.pending = true

	formulas := top
	formulas.dialect = looseDialect()
	formulas.budget = cmp.Or(options.Budget, &Budget{})
	formulas.scope = publicScope(e.scope, top.scope)
	return &Model{Net: e.net, queries: top, formulas: formulas}
}

// Over returns a model for formulas about a network that has no tree, such as a recording's.
// They can use net.Names.
func Over(net *model.Network, options Options) *Model {
	e := newEnv(net, options)
	advised := nativeDialect
	advised.words = nativeWording{options.Advice}
	e.dialect = &advised
	e.times.pending = true
	for name, symbol := range net.Names {
		e.define(ast.Name{Text: name}, entityOf(symbol))
	}
	return &Model{Net: net, queries: e, formulas: e}
}

// network elaborates file, and returns the environment of its questions.
func (e env) network(file *ast.File, constants map[string]*ast.Expr) env {
	e.file = file
	e.writes = ast.NewWrites(file)
	e.overrides = matchOverrides(file, constants)
	for _, decl := range file.Decls {
		e.declare(decl)
	}
	top := e.system()
	e.net.Names = model.Scope{}
	e.export(e.net.Names, e.scope)
	if top.scope != e.scope {
		e.export(e.net.Names, top.scope)
	}
	return top
}

// Fork returns a native model whose questions leave m as it is: its times, its warnings, its
// scratch variables and its budget.
func (m *Model) Fork(budget *Budget) *Model {
	net := *m.Net
	net.Variables = slices.Clip(net.Variables)
	b := *m.formulas.builder
	b.net = &net
	b.warnings = nil
	b.initial, b.busy = slices.Clip(b.initial), slices.Clip(b.busy)
	b.held = nil
	b.idle = map[slotKind][]storage{}
	e := m.formulas
	e.builder = &b
	e.budget = budget
	return &Model{Net: &net, queries: e, formulas: e}
}

// Warnings lists what was elaborated so far but is probably not meant.
func (m *Model) Warnings() []*source.Error { return m.formulas.warnings }

// Constant elaborates the definition of a constant.
func (m *Model) Constant(x *ast.Expr) (model.Symbol, error) {
	return source.Try(func() model.Symbol { return m.formulas.inferred(x).symbol() })
}

// Period elaborates the period of sampling, in which division is exact.
func (m *Model) Period(x *ast.Expr) (exact.Number, error) {
	e := m.formulas
	e.exactDivision = true
	return source.Try(func() exact.Number {
		period := e.fixedTime(x)
		if period.Sign() == 0 {
			source.Fail(x.Pos, "the period of sampling must be above 0")
		}
		return period
	})
}
