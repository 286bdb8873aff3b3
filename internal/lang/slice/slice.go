// Package slice removes from an Uppaal model what no symbolic question can depend on.
//
// Many models carry measurements for Uppaal's statistical queries, or bookkeeping in meta variables:
//
//	hybrid clock energy; double price; meta int rounds;
//	invariant x <= 2 && energy' == 3        update price += 0.5, rounds++, x = 0
//
// If only x is ever tested, that is the same model as `x <= 2` and `x = 0`.
//
// A first walk builds a dependence graph. A variable depends on the values that are assigned to it,
// on the indices and conditions that decide where and whether they are, and on whatever it shares a
// reference parameter with. One node stands for a whole array or struct, in all instances of a
// template and all calls of a function, so the graph may have too many edges but never too few.
//
// No engine can compute what depends on a double, a hybrid clock, a stopwatch or a clock's value.
// That is removed, or refused if a guard, an invariant, a synchronisation or an assertion depends
// on it. A meta variable is removed unless something that stays depends on it. All else stays, since
// it may fault. A second walk then copies the tree without what is gone.
package slice

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Questions is what will be asked of a model, and so what it must keep.
type Questions struct {
	Queries  []*ast.Query // of the file
	Formulas string       // in the native language; all that they spell is kept, if it can be
	AllMeta  bool         // keep every meta variable, since a recording may name any
}

// Model returns file without what neither its behaviour nor the questions depend on. A query that
// depends on something which cannot be computed gets an Err, and such a label of the model is an error.
func Model(file *ast.File, asked Questions) (*ast.File, error) {
	if file.Language != ast.Uppaal {
		return file, nil
	}
	return source.Try(func() *ast.File {
		a := newAnalysis(file)
		top := a.file(file)
		labels := a.takeRoots()
		queries := map[*ast.Query][]root{}
		for _, q := range asked.Queries {
			asked.AllMeta = asked.AllMeta || q.Language == ast.TACK // whose names run together, as in P_n
			top.query(q)
			queries[q] = a.takeRoots()
		}
		spelt := a.spelt(asked.Formulas)

		a.spreadCauses()
		source.Throw(require(labels))
		a.spreadStopwatches()
		refusals := map[*ast.Query]error{}
		for q, roots := range queries {
			refusals[q] = require(roots)
		}
		needIfKnown(spelt)
		a.needPlainVariables()
		result := *file
		result.Warnings = slices.Concat(file.Warnings, a.metaWarnings())
		if asked.AllMeta {
			needIfKnown(a.variables)
		}
		if a.dropTheRest() {
			result.Decls = a.keptDecls(file.Decls)
		}
		result.Queries = slices.Clone(file.Queries)
		for i, q := range file.Queries {
			if refusal, isAsked := refusals[q]; isAsked {
				result.Queries[i] = a.keptQuery(q, refusal)
			}
		}
		return &result
	})
}
