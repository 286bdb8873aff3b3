package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// uppaalWording words mistakes for the author of an Uppaal or TACK model.
type uppaalWording struct{}

func (uppaalWording) unknownName(e env, name string, pos source.Pos) error {
	known := e.scope.allNames()
	switch {
	case slices.Contains(known, name):
		return source.Errorf(pos, "%s is used before it is declared; move its declaration up", name)
	case e.templates[name] != nil:
		return source.Errorf(pos, "%s is a template; only a query can name a process, and only one that is on the system line", name)
	case name == "exit" || name == "numOf":
		return source.Unsupported(pos, "dynamic processes ("+name+")", "put a fixed number of them on the system line")
	}
	return source.Errorf(pos, "%s is not declared%s", name, source.Suggest(name, known))
}

func (uppaalWording) noMember(_ env, x *ast.Expr, owner entity) error {
	base, name := x.Args[0], x.Args[1].Name
	cure := source.Suggest(name, memberNames(owner))
	switch owner := owner.(type) {
	case *process:
		return source.Errorf(x.Pos, "%s has no location or variable %s%s", base, name, cure)
	case *family:
		return source.Errorf(x.Pos, "%s is a set of processes; pick one, as in %[1]s(%d).%s", base, owner.low, name)
	}
	return source.Errorf(x.Pos, "%.80s has no field %s%s", base, name, cure)
}

func (uppaalWording) declaredTwice(name ast.Name, earlier entity) error {
	return source.Errorf(name.Pos, "%s is already declared, as %s; rename one of the two", name.Text, earlier.describe())
}

func (uppaalWording) notValue(x *ast.Expr, meaning entity) error {
	if isKind(meaning, ast.Clock) {
		return source.Unsupported(x.Pos, "clocks used as doubles ("+x.String()+")",
			"a clock can be set to a whole number, and compared with one in a guard, an invariant or a query")
	}
	return source.Errorf(x.Pos, "%.80s is %s, but a number or a condition is needed here", x, meaning.describe())
}

func (uppaalWording) notArray(x *ast.Expr, meaning entity) error {
	return source.Errorf(x.Pos, "%.80s is %s, not an array; remove the index", x, meaning.describe())
}

func (uppaalWording) notCallable(call *ast.Expr, meaning entity) error {
	return source.Errorf(call.Pos, "%.80s is %s, so it cannot be called; remove the parentheses", call.Args[0], meaning.describe())
}

func (uppaalWording) notAssignable(x *ast.Expr, _ entity) error {
	return source.Errorf(x.Pos, "%.80s is a constant or a computed value, so it cannot be assigned; assign to a variable", x)
}

func (uppaalWording) notChannel(x *ast.Expr, meaning entity) error {
	return source.Errorf(x.Pos, "%.80s is %s, but a single channel is needed here", x, meaning.describe())
}

func (uppaalWording) notType(written *ast.Type, meaning entity) error {
	return source.Errorf(written.Pos, "%s is %s, but a type belongs here, such as int[0,3]", written.Name, meaning.describe())
}

func (uppaalWording) notConstant(x *ast.Expr) error {
	return source.Errorf(x.Pos, "%.80s is not a constant, but its value is needed while loading; declare what it reads const", x)
}

func (uppaalWording) emptyRange(written *ast.Type, r model.Range) error {
	return source.Errorf(written.Pos, "the range %d..%d is empty; it needs at least one value", r.Min, r.Max)
}

func (uppaalWording) wideRange(written *ast.Type, r model.Range) error {
	return source.Errorf(written.Pos, "the range %d..%d does not fit Uppaal's 32 bits; make it smaller", r.Min, r.Max)
}

func (uppaalWording) largeArray(written *ast.Type, _ int64) error {
	return source.Errorf(written.Pos, "this array has more than %d values; make it smaller", maxCells)
}

func (uppaalWording) badInitialValue(pos source.Pos, value int64, r model.Range) error {
	return source.Errorf(pos, "%d is outside the range %d..%d; change the value or widen the range", value, r.Min, r.Max)
}

func (uppaalWording) sumOfClocks(x *ast.Expr) error {
	return source.Unsupported(x.Pos, "sums of clocks", "compare one clock, or the difference of two, with a whole number")
}

func (uppaalWording) clockOnUrgentChannel(edge *ast.Edge) error {
	return source.Unsupported(edge.Guard.Pos, "clock guards on urgent channels ("+edge.Sync.Channel.String()+"), in any check but A[] and E<> without deadlock,",
		"test the clocks on an edge before this one")
}
