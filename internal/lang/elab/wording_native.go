package elab

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// nativeWording words mistakes for the author of a YAML or Go model, or of a formula.
type nativeWording struct{ advice Advice }

func kindOf(meaning entity) string {
	if _, isVariable := variableOf(meaning); isVariable {
		return "a variable"
	}
	switch meaning := meaning.(type) {
	case value:
		if is[model.Const](meaning.expr) {
			return "a constant"
		}
		return "a location or a label"
	case storage:
		if meaning.typ.isNumber() {
			return "a constant"
		}
	case *family:
		return "an array"
	case *dataType:
		if meaning.enum != nil {
			return "an enum"
		}
		if meaning.isRange() {
			return "a range"
		}
	case received:
		return "a message"
	}
	if hasMembers(meaning) {
		return "an automaton or a struct"
	}
	return meaning.describe()
}

func hasMembers(meaning entity) bool {
	return is[*process](meaning) || is[received](meaning) || isKind(meaning, ast.Struct)
}

func publicMembers(owner entity) []string {
	return slices.DeleteFunc(memberNames(owner), func(name string) bool { return !isPublic(memberOf(owner, name)) })
}

// misused words the use of a name as something that it is not.
func misused(x *ast.Expr, meaning entity, wanted string) error {
	name := x.Quote()
	if indices, isArray := indicesOf(meaning); isArray {
		return source.Errorf(x.Pos, "%s needs an index, as in %[1]s[%d]", name, indices.Min)
	}
	switch members := publicMembers(meaning); {
	case is[broken](meaning):
		return source.ErrReported
	case is[*message](meaning) && wanted == "a channel":
		return source.Errorf(x.Pos, `%s is a message, which a statement sends; write "do: send %[1]s to" and its receiver`, name)
	case is[*message](meaning):
		return source.Errorf(x.Pos, `%s is a message, which only a transition with "receive: %[1]s" can read; a function takes its fields as arguments`, name)
	case len(members) > 0 && wanted == "a value":
		return source.Errorf(x.Pos, "%s has no value of its own; name a part of it, as in %[1]s.%s", name, members[0])
	case isKind(meaning, ast.Chan):
		return source.Errorf(x.Pos, "%s is a channel, not %s; only send and receive can use it", name, wanted)
	}
	return source.Errorf(x.Pos, "%s is %s, not %s", name, kindOf(meaning), wanted)
}

func (w nativeWording) unknownName(e env, name string, pos source.Pos) error {
	cure := adviseOn(e, name)
	if cure == "" && w.advice.UnknownName == "" {
		cure = "; declare it first"
	}
	return source.Errorf(pos, "unknown name %q%s%s", name, cure, w.advice.UnknownName)
}

// adviseOn says what an unknown name could have been meant as.
func adviseOn(e env, name string) string {
	switch name {
	case "deadlock":
		return `; it can only be asked about as the whole formula "G !deadlock", or as in "G (deadlock -> Job.done)"`
	case "timelock":
		return `; it can only be asked about as the whole formula "G !timelock"`
	case "Inf", "INF", "infinity", "Infinity", "oo":
		return "; an interval without an end is written as in (1,inf)"
	case "int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64", "uintptr",
		"byte", "rune", "string", "float32", "float64", "time":
		return "; a type is bool, a range such as 0..3, or a name from \"types\", and in a function also int"
	case "X":
		if e.inFormula {
			return "; " + native.NoNext
		}
	case "panic":
		return "; write assert(c), which is a fault unless c holds"
	case "append", "make", "map":
		return "; there are no slices and no maps, so use an array such as [Id]bool"
	case "nil":
		return `; for "nobody", use a value that is no index, such as 0 in the range 0..N`
	case "inf":
		return "; it can only end an interval, as in (1,inf)"
	}
	globals := e.scope.outermost().names
	for _, outer := range slices.Sorted(maps.Keys(globals)) {
		owner := globals[outer].entity
		if indices, isArray := indicesOf(owner); isArray && count(indices) > 0 {
			outer = indexed(outer, indices.Min)
			owner = itemOf(owner, indices.Min)
		}
		if member := memberOf(owner, name); member != nil && !is[broken](member) && isPublic(member) {
			return fmt.Sprintf("; did you mean %q?", outer+"."+name)
		}
	}
	if cure := native.SuggestOperator(name); e.inFormula && cure != "" {
		return cure
	}
	return suggest(name, append(e.scope.allNames(), "true", "false"))
}

// suggest is source.Suggest without the names that are near only because they are short.
func suggest(name string, candidates []string) string {
	return source.Suggest(name, slices.DeleteFunc(slices.Clone(candidates), func(candidate string) bool {
		return !strings.ContainsAny(strings.ToLower(candidate), strings.ToLower(name))
	}))
}

func (w nativeWording) noMember(e env, x *ast.Expr, owner entity) error {
	const listed = 8
	if t, ok := owner.(*dataType); ok && t.enum != nil {
		return source.Errorf(x.Pos, "%s is an enum, whose values stand alone; write one of %s", x.Args[0].Quote(), t.enum.listed())
	}
	if !hasMembers(owner) {
		return misused(x.Args[0], owner, "an automaton")
	}
	member, names := x.Args[1], publicMembers(owner)
	cure := suggest(member.Name, names)
	if len(names) > listed {
		names = append(names[:listed], "...")
	}
	if cure == "" && len(names) > 0 {
		cure = "; it has " + strings.Join(names, ", ")
	}
	what := "field"
	if is[*process](owner) {
		what = "location or variable"
	}
	return source.Errorf(member.Pos, "%s has no %s %q%s%s", e.describe(x.Args[0]), what, member.Name, cure, w.advice.NoMember)
}

func (nativeWording) declaredTwice(name ast.Name, _ entity) error {
	return source.Errorf(name.Pos, "the name %s is declared twice; rename one", name.Text)
}

func (nativeWording) notValue(x *ast.Expr, meaning entity) error {
	return misused(x, meaning, "a value")
}

func (nativeWording) notArray(x *ast.Expr, meaning entity) error {
	return source.Errorf(x.Pos, "%s is %s, and takes no index", x.Quote(), kindOf(meaning))
}

func (nativeWording) notCallable(call *ast.Expr, meaning entity) error {
	return source.Errorf(call.Pos, "%s is %s, and takes no arguments; is an operator missing?", call.Args[0].Quote(), kindOf(meaning))
}

func (nativeWording) notAssignable(x *ast.Expr, meaning entity) error {
	return misused(x, meaning, "a variable or a clock that can be assigned to")
}

func (nativeWording) notChannel(x *ast.Expr, meaning entity) error {
	return misused(x, meaning, "a channel")
}

func (nativeWording) notType(written *ast.Type, _ entity) error {
	return source.Errorf(written.Pos, "%s is not a range; write its lowest and highest value, as in 1..%[1]s", source.Shorten(written.Name, 80))
}

func (nativeWording) notConstant(x *ast.Expr) error {
	return source.Errorf(x.Pos, "%s is not constant; only numbers and constants can be used here", x.Quote())
}

// startOf returns where the whole text of a type starts, with any quote.
func startOf(written *ast.Type) source.Pos {
	if written.Input != nil {
		return written.Input.Pos
	}
	return written.Pos
}

func (nativeWording) emptyRange(written *ast.Type, r model.Range) error {
	return source.Errorf(startOf(written), "the range %d..%d is empty; write the lowest value first", r.Min, r.Max)
}

func (nativeWording) wideRange(written *ast.Type, r model.Range) error {
	return source.Errorf(startOf(written), "the range %d..%d does not fit 32 bits; use a smaller one", r.Min, r.Max)
}

func (nativeWording) largeArray(written *ast.Type, elements int64) error {
	return source.Errorf(written.Pos, "the array has %d elements, more than the limit of %d; use a smaller range", elements, maxCells)
}

func (nativeWording) badInitialValue(pos source.Pos, value int64, r model.Range) error {
	return source.Errorf(pos, "the initial value %d is outside the range %d..%d; change one of them", value, r.Min, r.Max)
}

func (nativeWording) sumOfClocks(x *ast.Expr) error {
	return source.Errorf(x.Pos, "clocks cannot be added; compare one clock, or the difference of two, with a bound")
}

func (nativeWording) clockOnUrgentChannel(edge *ast.Edge) error {
	return source.Errorf(edge.Guard.Pos, "a guard on an urgent channel cannot read a clock; move the comparison to an earlier transition")
}
