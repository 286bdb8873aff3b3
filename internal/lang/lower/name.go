package lower

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// reference is what a name with its indices and members stands for: choices[selector].
type reference struct {
	choices  []model.Symbol // all of one shape
	selector model.Expr     // nil if there is one choice and no index to check
	outside  error          // set if a constant index is out of range
}

func single(symbol model.Symbol) reference { return reference{choices: []model.Symbol{symbol}} }

func (c Context) reference(n syntax.Node) (r reference) {
	c.spend(1, n.Pos())
	switch n := n.(type) {
	case *syntax.Name:
		symbol, found := c.lookup(n.Name)
		if !found {
			fail(n.Pos(), "unknown name %q%s", n.Name, c.adviseOn(n.Name))
		}
		r = single(symbol)
	case *syntax.Member:
		r = c.member(c.reference(n.X), n)
	case *syntax.Index:
		r = c.index(c.reference(n.X), n.X, n.Subscript)
	case *syntax.Call:
		r = c.call(n)
	case *syntax.Paren:
		r = c.reference(n.X)
	default:
		fail(n.Pos(), "expected a name, not %s", syntax.Quote(n))
	}
	if r.choices[0] == nil {
		must(ErrReported)
	}
	return r
}

func (c Context) member(r reference, n *syntax.Member) reference {
	c.spend(len(r.choices)/4, n.Pos())
	members := make([]model.Symbol, len(r.choices))
	for i, choice := range r.choices {
		scope, ok := choice.(model.Scope)
		if !ok {
			c.misused(n.X, choice, "an automaton")
		}
		if members[i], ok = scope[n.Name.Name]; !ok {
			fail(n.Name.Pos(), "%s has no location or variable %q%s", c.Describe(n.X), n.Name.Name, choices(n.Name.Name, scope))
		}
	}
	r.choices = members
	return r
}

// index applies one subscript to r, which base stands for.
func (c Context) index(r reference, base, subscript syntax.Node) reference {
	array, ok := r.choices[0].(model.Array)
	if !ok {
		fail(base.Pos(), "%s is %s, and takes no index", syntax.Quote(base), kindOf(r.choices[0]))
	}
	value, size := c.whole(subscript), int64(len(array.Items))
	low, high := array.Low, array.Low+size-1
	constant, known := value.(model.Const)
	inside := known && low <= int64(constant) && int64(constant) <= high
	if inside && r.selector == nil {
		return reference{choices: array.Items[int64(constant)-low:][:1]}
	}
	name := c.Describe(base)
	if size == 0 {
		panic(mistake{source.Errorf(subscript.Pos(), "%s has no instances; widen its range", name), true})
	}
	var offset model.Expr = model.Index{Array: name, Value: value, Low: low, High: high}
	if inside {
		offset = constant - model.Const(low)
	} else if known {
		r.outside = source.Errorf(subscript.Pos(), "index %d is outside %s's range %d..%d", constant, name, low, high)
		c.faultUnlessProtected(r.outside)
	}
	if r.selector == nil {
		c.spend(len(array.Items)/16, base.Pos()) // for the analyses that visit every element
		return reference{array.Items, offset, r.outside}
	}
	var items []model.Symbol
	for _, choice := range r.choices {
		row, _ := choice.(model.Array)
		if row.Low != low || len(row.Items) != len(array.Items) {
			fail(base.Pos(), "the arrays that %s can stand for differ in size; use a constant index", name)
		}
		c.spend(len(row.Items), base.Pos())
		items = append(items, row.Items...)
	}
	return reference{items, model.Apply(model.Add, model.Apply(model.Mul, r.selector, model.Const(size)), offset), r.outside}
}

// call resolves a function's value, or P(1,2) as P[1][2].
func (c Context) call(n *syntax.Call) reference {
	r := c.reference(n.X)
	switch callee := r.choices[0].(type) {
	case model.Array:
		for i, arg := range n.Args {
			base := *n
			if base.Args = n.Args[:i]; i == 0 {
				r = c.index(r, n.X, arg)
			} else {
				r = c.index(r, &base, arg)
			}
		}
	case model.Function:
		args := make([]model.Expr, len(n.Args))
		for i, arg := range n.Args {
			args[i] = c.whole(arg)
		}
		c.spend(len(r.choices)*DeclarationParts, n.Pos())
		results := make([]model.Symbol, len(r.choices))
		for i, choice := range r.choices {
			callee, _ = choice.(model.Function)
			result, err := callee(args)
			if err != nil {
				fail(n.Pos(), "%s: %v", syntax.Quote(n), err)
			}
			results[i] = result
		}
		r.choices = results
	default:
		fail(n.Pos(), "%s is %s, and takes no arguments; is an operator missing?", syntax.Quote(n.X), kindOf(callee))
	}
	return r
}

// choose builds the expression that evaluates leaf on the chosen symbol.
func (c Context) choose(r reference, pos source.Pos, leaf func(model.Symbol) model.Expr) model.Expr {
	if r.selector == nil {
		return leaf(r.choices[0])
	}
	// Engines walk the selector once for each branch that shares it.
	c.spend(len(r.choices)*(2+sizeOf(r.selector)), pos)
	var between func(low, high int) model.Expr
	between = func(low, high int) model.Expr {
		if high-low == 1 {
			return leaf(r.choices[low])
		}
		middle := (low + high) / 2
		below := model.Apply(model.Less, r.selector, model.Const(middle))
		return model.Cond{If: below, Then: between(low, middle), Else: between(middle, high)}
	}
	if len(r.choices) == 1 {
		only := leaf(r.choices[0])
		return model.Cond{If: r.selector, Then: only, Else: only}
	}
	return between(0, len(r.choices))
}

func sizeOf(e model.Expr) (size int) {
	model.Walk(e, func(model.Expr) { size++ })
	return size
}

// element returns r as an element of an array, if its choices are a run of one owner's variables.
func (c Context) element(r reference) (model.Element, bool) {
	first, ok := variableOf(r.choices[0])
	if !ok || r.selector == nil {
		return model.Element{}, false
	}
	isRun, known := c.runs[&r.choices[0]]
	if !known {
		isRun = true
		for i, choice := range r.choices {
			id, ok := variableOf(choice)
			isRun = isRun && ok && id == first+model.VarID(i) && c.net.Variables[id].Owner == c.net.Variables[first].Owner
		}
		c.runs[&r.choices[0]] = isRun
	}
	return model.Element{First: first, Span: len(r.choices), Offset: r.selector}, isRun
}

func variableOf(symbol model.Symbol) (model.VarID, bool) {
	value, _ := symbol.(model.Value)
	id, ok := value.Expr.(model.Var)
	return model.VarID(id), ok
}

// fixed returns the one symbol of r, which cannot be chosen at run time.
func (r reference) fixed(n syntax.Node) model.Symbol {
	if r.outside != nil {
		panic(mistake{r.outside, true})
	}
	if r.selector != nil {
		fail(n.Pos(), "%s is %s, and needs a constant index; use a quantifier or a \"for\"", syntax.Quote(n), kindOf(r.choices[0]))
	}
	return r.choices[0]
}
