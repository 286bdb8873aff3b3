package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// The model has no statements apart from its expressions: a model.Seq runs its parts in order, and
// yields the last. Here a nil model.Expr is code that does nothing.

// seq evaluates the parts that are not nil, and yields the last. It is nil if they all are.
func seq(parts ...model.Expr) model.Expr {
	var earlier model.Seq
	var last model.Expr
	for _, part := range parts {
		for _, step := range steps(part) {
			if last != nil && !is[model.Const](last) {
				earlier = append(earlier, last)
			}
			last = step
		}
	}
	if earlier == nil {
		return last
	}
	return append(earlier, last)
}

func steps(x model.Expr) []model.Expr {
	if list, ok := x.(model.Seq); ok || x == nil {
		return list
	}
	return []model.Expr{x}
}

// orNothing makes an operand of a statement that may be nil.
func orNothing(x model.Expr) model.Expr {
	if x == nil {
		return model.Const(0)
	}
	return x
}

// onlyIf runs a statement, which may be nil, if a condition holds.
func onlyIf(condition, statement model.Expr) model.Expr {
	switch {
	case statement == nil || condition == model.Expr(model.False):
		return nil
	case condition == model.Expr(model.True):
		return statement
	}
	return model.Cond{If: condition, Then: statement, Else: model.Const(0)}
}

// has reports whether x or anything inside it passes the test.
func has(x model.Expr, test func(model.Expr) bool) bool {
	return test(x) || slices.ContainsFunc(model.Operands(x), func(part model.Expr) bool { return has(part, test) })
}

func size(x model.Expr) int {
	parts := 1
	for _, operand := range model.Operands(x) {
		parts += size(operand)
	}
	return parts
}

// isCheap reports whether x is small and has no effect, so that it can be written twice.
func isCheap(x model.Expr) bool {
	room := 12
	return !has(x, func(part model.Expr) bool {
		room--
		return room < 0 || is[model.Assign](part) || is[model.SetClock](part) || is[model.Call](part)
	})
}

// returns reports whether the statement x never runs to its end.
func returns(x model.Expr) bool {
	switch x := x.(type) {
	case model.Seq:
		return slices.ContainsFunc(x, returns)
	case model.Cond:
		return returns(x.Then) && returns(x.Else)
	case model.While:
		return x.If == model.Expr(model.True)
	}
	return is[model.Return](x)
}

// jumps reports whether the statement x has a return or a loop of its own.
func jumps(x model.Expr) bool {
	switch x := x.(type) {
	case model.Seq:
		return slices.ContainsFunc(x, jumps)
	case model.Cond:
		return jumps(x.Then) || jumps(x.Else)
	}
	return is[model.Return](x) || is[model.While](x)
}

// direct rewrites a function's body as an expression that yields its result without a Return,
// if that copies nothing. Most functions then cost no more than what they compute.
func direct(body []model.Expr) (x model.Expr, ok bool) {
	i := slices.IndexFunc(body, jumps)
	if i < 0 {
		return orNothing(seq(body...)), true
	}
	switch jump := body[i].(type) {
	case model.Return:
		return seq(model.Seq(body[:i]), jump.Value), true
	case model.Cond:
		rest := body[i+1:]
		if len(rest) > 0 && !returns(jump.Then) && !returns(jump.Else) {
			return nil, false
		}
		then, thenOK := direct(followed(jump.Then, rest))
		otherwise, otherwiseOK := direct(followed(jump.Else, rest))
		return seq(model.Seq(body[:i]), model.Cond{If: jump.If, Then: then, Else: otherwise}), thenOK && otherwiseOK
	}
	return nil, false
}

func followed(branch model.Expr, rest []model.Expr) []model.Expr {
	switch {
	case returns(branch):
		return steps(branch)
	case is[model.Const](branch):
		return rest
	}
	return slices.Concat(steps(branch), rest)
}
