package elab

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// tackFormula elaborates one of TACK's formulas. Those know no scopes: each location, variable and
// clock has one flat name, in which an underscore may stand for the dot, as in P_cs.
func (e env) tackFormula(x *ast.Expr) *mitl.Formula {
	e.dialect = &tackDialect
	e.scope = nil
	e = e.nested()
	return e.formula(e.respell(x, flatNames(e.net), false))
}

// flatName is a full name, such as P.cs, with its meaning.
type flatName struct {
	name    string
	meaning entity
}

// flatNames returns what each spelling could mean.
func flatNames(net *model.Network) map[string][]flatName {
	all := map[string][]flatName{}
	add := func(name string, meaning entity) {
		all[name] = append(all[name], flatName{name, meaning})
		if joined := strings.ReplaceAll(name, ".", "_"); joined != name {
			all[joined] = append(all[joined], flatName{name, meaning})
		}
	}
	for i, a := range net.Automata {
		for j, l := range a.Locations {
			add(a.Name+"."+l.Name, scalar(model.At{Automaton: i, Location: j}, true))
		}
	}
	for id, v := range net.Variables {
		if v.Role != model.Scratch {
			add(v.Name, scalar(model.Var(id), v.Bool))
		}
	}
	for id, c := range net.Clocks {
		add(c.Name, clockNumbered(id))
	}
	return all
}

// respell returns a copy of x with full names, and defines each of those.
func (e env) respell(x *ast.Expr, names map[string][]flatName, compared bool) *ast.Expr {
	result := *x
	if x.Kind != ast.Ident {
		result.Args = nil
		for _, arg := range x.Args {
			result.Args = append(result.Args, e.respell(arg, names, x.IsComparison()))
		}
		return &result
	}
	found := names[x.Name]
	switch truth := strings.ToLower(x.Name); {
	case found == nil && !compared && (truth == "true" || truth == "false"):
		return ast.Boolean(truth == "true", x.Pos)
	case found == nil:
		source.Fail(x.Pos, "the model has no location, variable or clock %s%s", x.Name, source.SuggestKey(x.Name, names))
	case len(found) > 1:
		source.Fail(x.Pos, "%s could be %s or %s; write a dot after the name of the process, or rename one", x.Name, found[0].name, found[1].name)
	}
	if v, _ := found[0].meaning.(value); !compared && !v.isBool {
		source.Fail(x.Pos, "%s is a number; compare it, as in (%[1]s == 1)", x.Name)
	}
	result.Name = found[0].name
	e.scope.names[result.Name] = binding{entity: found[0].meaning}
	return &result
}
