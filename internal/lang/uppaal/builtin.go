package uppaal

import (
	"math"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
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
		e.define(ast.Name{Text: strings.ToUpper(name) + "_MAX"}, number{expr: model.Const(r.Max)})
		if r.Min < 0 {
			e.define(ast.Name{Text: strings.ToUpper(name) + "_MIN"}, number{expr: model.Const(r.Min)})
		}
	}
	return e.scope
}

var realFunctions = strings.Fields(`fabs fmod fma fmax fmin fdim exp exp2 expm1 ln log log10 log2 log1p pow sqrt cbrt
	hypot sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma ceil floor trunc
	round fint ldexp ilogb logb nextafter copysign signbit`)

func refuseBuiltin(name string, pos source.Pos) {
	switch {
	case name == "random" || strings.HasPrefix(name, "random_"):
		ast.Refuse(pos, "random numbers ("+name+")", "choose among whole numbers with a select label")
	case slices.Contains(realFunctions, name) || name == "M_PI" || name == "M_E":
		ast.Refuse(pos, "doubles ("+name+")", "scale the model to whole numbers")
	case name == "exit" || name == "numOf":
		ast.Refuse(pos, "dynamic processes ("+name+")", "put a fixed number of them on the system line")
	}
}

// abs is the only built-in function on whole numbers.
func (e env) abs(call *ast.Expr) number {
	expectArguments(call.Pos(), "abs", 1, len(call.Args)-1)
	setup, x := e.once(e.number(call.Args[1]).expr, "the argument of abs", widestRange)
	return number{expr: seq(setup, model.Apply(model.Max, x, model.Apply(model.Sub, model.Const(0), x)))}
}
