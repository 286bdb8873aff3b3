package lower

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// Formula parses text, which starts at pos, and resolves it against the names of net.
func Formula(text string, pos source.Pos, net *model.Network, options Options) (*mitl.Formula, error) {
	return New(net, options, &Budget{}).Question(syntax.Text{Value: text, Origin: syntax.Origin{Pos: pos}})
}

var locks = map[string]mitl.Op{"deadlock": mitl.Deadlock, "timelock": mitl.Timelock}

// Question lowers a formula to check, which may be `G !timelock`, or `G state` with the atom `deadlock`.
func (c Context) Question(text syntax.Text) (*mitl.Formula, error) {
	return c.parsed(text, func(c Context, n syntax.Node) *mitl.Formula {
		name, ok := operandOf(mitl.Not, operandOf(mitl.Always, n)).(*syntax.Name)
		if !ok || locks[name.Name] == 0 || c.declared(name.Name) {
			c.deadlock = operandOf(mitl.Always, n) != nil && !c.declared("deadlock")
			f := c.formula(n)
			if f.Uses(mitl.Deadlock) && f.Invariant() == nil {
				fail(n.Pos(), "deadlock cannot be used with another temporal operator; write G (deadlock -> state)")
			}
			return f
		}
		lock := &mitl.Formula{Op: locks[name.Name], Pos: name.Pos()}
		return placed(n, mitl.New(mitl.Always, placed(name, mitl.New(mitl.Not, lock))))
	})
}

// Assumption lowers a formula that picks runs.
func (c Context) Assumption(text syntax.Text) (*mitl.Formula, error) {
	return c.parsed(text, Context.formula)
}

// Goal lowers a state to reach.
func (c Context) Goal(text syntax.Text) (*mitl.Formula, error) {
	return c.parsed(text, func(c Context, n syntax.Node) *mitl.Formula {
		goal := c.formula(n)
		goal.Walk(func(f *mitl.Formula) {
			if f.Op.IsTemporal() {
				fail(f.Pos, "a state to reach has no temporal operator; remove it, or check this as a formula")
			}
		})
		return goal
	})
}

func (c Context) parsed(text syntax.Text, lower func(Context, syntax.Node) *mitl.Formula) (*mitl.Formula, error) {
	if err := c.budget.Spend(int64(len(text.Value)), text.Pos); err != nil {
		return nil, err
	}
	n, err := syntax.ParseFormula(text, c.declared)
	if err != nil {
		return nil, err
	}
	c.inFormula = true
	return catch(func() *mitl.Formula { return lower(c, n) })
}

// operandOf returns the operand of n if n applies op without an interval, and nil otherwise.
func operandOf(op mitl.Op, n syntax.Node) syntax.Node {
	if logic, ok := syntax.Unparen(n).(*syntax.Logic); ok && logic.Op == op && logic.Interval == nil {
		return syntax.Unparen(logic.Args[0])
	}
	return nil
}

func placed(n syntax.Node, f *mitl.Formula) *mitl.Formula {
	f.Pos = n.Pos()
	return f
}

// formula lowers anything that is true or false. Guards and invariants pass through it too.
func (c Context) formula(n syntax.Node) *mitl.Formula {
	n = syntax.Unparen(n)
	if c.inFormula {
		c.spend(formulaParts, n.Pos())
	} else {
		c.spend(formulaParts/4, n.Pos()) // soon garbage
	}
	switch n := n.(type) {
	case *syntax.Name:
		if c.deadlock && n.Name == "deadlock" {
			return placed(n, mitl.New(mitl.Deadlock))
		}
	case *syntax.Logic:
		return c.logic(n)
	case *syntax.Quantifier:
		f := placed(n, mitl.New(n.Join))
		c.each(n.Binders, func(c Context) { f.Args = append(f.Args, c.formula(n.Body)) })
		if len(f.Args) == 1 {
			return f.Args[0]
		}
		if len(f.Args) == 0 {
			return placed(n, mitl.Constant(n.Join == mitl.And))
		}
		return f
	case *syntax.Binary:
		if n.Op >= model.Less {
			return c.comparison(n)
		}
	}
	v := c.value(n)
	if v.isBool {
		return c.leaf(n, v.count)
	}
	if !c.options.Loose || v.hasClocks() || v.kind != syntax.Whole {
		fail(n.Pos(), "%s is a number, but a Boolean is needed here; write true or false, or a comparison such as %[1]s > 0", syntax.Quote(n))
	}
	return c.leaf(n, model.Apply(model.Unequal, v.count, model.False))
}

func (c Context) leaf(n syntax.Node, e model.Expr) *mitl.Formula {
	f := placed(n, mitl.Atom(e, ""))
	if c.inFormula {
		f.Text = c.Describe(n)
		c.spend(len(f.Text)/bytesPerPart, n.Pos())
	}
	return f
}

func (c Context) logic(n *syntax.Logic) *mitl.Formula {
	if n.Op.IsTemporal() && !c.inFormula {
		fail(n.Pos(), "a temporal operator can be used only in a property or an assumption")
	}
	f := placed(n, mitl.Timed(n.Op, c.interval(n.Interval)))
	f.Args = make([]*mitl.Formula, 0, len(n.Args))
	var earlier protection
	for _, arg := range n.Args {
		operand := c.shielded(earlier, arg)
		f.Args = append(f.Args, operand)
		if len(f.Args) < len(n.Args) {
			earlier = max(earlier, c.protectionBy(operand, n.Op))
		}
	}
	return f
}

// boolean lowers a condition on the discrete state.
func (c Context) boolean(n syntax.Node) model.Expr {
	e, ok := c.formula(n).Discrete()
	if !ok {
		fail(n.Pos(), "%s reads a clock or another time, so it cannot be used as a value; join conditions with &&, || or <->", syntax.Quote(n))
	}
	return e
}
