package random

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Wide returns a conjunction or a disjunction of three to five operands, some of them behind the
// conditions on constants that quantifiers leave.
func (s Source) Wide(net *model.Network) *mitl.Formula {
	operand := func() *mitl.Formula {
		f := s.Apart(formulaChoices).Formula(net, 1)
		return OneOf(s, f, f, mitl.New(mitl.Implies, mitl.Constant(s.chance(2)), f), mitl.New(mitl.Or, mitl.Constant(false), f))
	}
	args := []*mitl.Formula{operand(), operand(), operand(), operand(), operand()}
	return mitl.New(OneOf(s, mitl.And, mitl.Or), args[:3+s.below(3)]...)
}

// formulaChoices is enough for nearly every formula of depth 1.
const formulaChoices = 16

// Promises returns assumptions about the signals of net, which they can meet after any finite run.
func (s Source) Promises(net *model.Network) (assume []*mitl.Formula) {
	negated, shape := s.chance(2), s.below(3)
	for _, id := range net.Signals() {
		f := mitl.Atom(model.Var(id), net.Variables[id].Name)
		if negated {
			f = mitl.New(mitl.Not, f)
		}
		eventually := mitl.New(mitl.Eventually, f)
		shapes := []*mitl.Formula{eventually, mitl.New(mitl.Always, eventually), mitl.New(mitl.Eventually, mitl.New(mitl.Always, f))}
		assume = append(assume, shapes[shape])
	}
	return assume
}
