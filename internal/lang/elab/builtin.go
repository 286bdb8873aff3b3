package elab

import (
	"math"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	defaultRange = model.Range{Min: math.MinInt16, Max: math.MaxInt16}
	widestRange  = model.Range{Min: math.MinInt32, Max: math.MaxInt32}
)

// predefined returns the constants and types that every model may use, such as INT8_MAX and int8_t.
func predefined() *scope {
	e := env{}.nested()
	for name, r := range map[string]model.Range{
		"int8": {Min: math.MinInt8, Max: math.MaxInt8}, "uint8": {Max: math.MaxUint8},
		"int16": defaultRange, "uint16": {Max: math.MaxUint16}, "int32": widestRange,
	} {
		e.define(ast.Name{Text: name + "_t"}, boundedInt(r))
		e.define(ast.Name{Text: strings.ToUpper(name) + "_MAX"}, literal(r.Max))
		if r.Min < 0 {
			e.define(ast.Name{Text: strings.ToUpper(name) + "_MIN"}, literal(r.Min))
		}
	}
	return e.scope
}

func (e env) isBuiltin(name *ast.Expr) bool {
	return name.Kind == ast.Ident && slices.Contains(e.builtins, name.Name) && !e.scope.has(name.Name)
}

func (e env) builtin(call *ast.Expr) entity {
	switch call.Args[0].Name {
	case "min":
		return e.extreme(model.Min, call)
	case "max":
		return e.extreme(model.Max, call)
	case "int":
		return e.integer(call)
	case "len":
		return e.length(call)
	case "clear":
		return e.clear(call)
	case "assert":
		expectArguments(call.Pos, "assert", 1, len(call.Args)-1)
		return nothing{e.assert(call.Args[1])}
	}
	return e.abs(call)
}

func (e env) extreme(op model.Op, call *ast.Expr) value {
	args := call.Args[1:]
	if len(args) == 0 || len(args) > ast.MaxTerms {
		source.Fail(call.Pos, "%s takes from 1 to %d numbers", call.Args[0], ast.MaxTerms)
	}
	result := e.number(args[0])
	for _, arg := range args[1:] {
		result = e.arithmetic(op, result, e.number(arg), call)
	}
	return result
}

func (e env) abs(call *ast.Expr) value {
	expectArguments(call.Pos, "abs", 1, len(call.Args)-1)
	setup, x := e.once(e.whole(call.Args[1]), "the argument of abs", widestRange)
	return e.measured(scalar(model.Apply(model.Max, x, model.Apply(model.Sub, model.Const(0), x)), false).after(setup))
}

// integer makes a plain whole number of a Boolean or an enum, or of a division whose remainder may go.
func (e env) integer(call *ast.Expr) value {
	expectArguments(call.Pos, "int", 1, len(call.Args)-1)
	v := e.value(call.Args[1])
	if v.kind != ast.Whole {
		return scalar(e.whole(call.Args[1]), false)
	}
	return e.measured(scalar(v.expr, false))
}

func (e env) assert(claim *ast.Expr) model.Expr {
	holds := e.temporary("assert "+claim.String(), boundedInt(model.Range{Min: 1, Max: 1}))
	return model.Assign{Target: holds.variable(), Value: e.boolean(claim)}
}

func (e env) length(call *ast.Expr) value {
	expectArguments(call.Pos, "len", 1, len(call.Args)-1)
	indices, ok := indicesOf(sample(e.operand(call.Args[1])))
	if !ok {
		source.Fail(call.Args[1].Pos, "%s is no array; give len an array, or an automaton with instances", call.Args[1].Quote())
	}
	return literal(max(count(indices), 0))
}

func (e env) clear(call *ast.Expr) nothing {
	expectArguments(call.Pos, "clear", 1, len(call.Args)-1)
	x := call.Args[1]
	meaning := e.reference(x)
	if !isAggregate(meaning) {
		source.Fail(x.Pos, "clear takes one array or struct of variables, and %s is none; assign to it instead", x.Quote())
	}
	setup, target := e.pin(e.writable(meaning, x))
	e.spend(declarationParts*target.typ.cells, x.Pos)
	return nothing{seq(setup, fill(target, nil))}
}

// convert elaborates Phase(n). As for any value, the range is checked where it is stored.
func (e env) convert(t *dataType, call *ast.Expr) value {
	name := call.Args[0].Quote()
	expectArguments(call.Pos, name, 1, len(call.Args)-1)
	x := e.whole(call.Args[1])
	if number, known := x.(model.Const); known && !contains(t.values, int64(number)) {
		e.throwUnlessGuarded(certainFault{source.Errorf(call.Pos, "%d is no value of %s; give one from %d to %d", number, name, t.values.Min, t.values.Max)})
	}
	return typed(x, t)
}
