package bmc

import (
	"fmt"
	"strconv"

	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// vectors keeps the values of a Boolean term over all positions in one bit-vector, so that each
// connective is applied once, bitwise, and X is a shift. Numbers have a constant for each
// position, and a comparison of them is a vector that is tied to them bit by bit.
type vectors struct {
	spelling
	formula *cltloc.Formula
	out     sender
	last    int // the highest position there is a bit for
	width   int // of whole numbers, or 0 if they are reals
	count   int // of the positions that exist

	defined    map[*smt.Term]bool
	positional []*smt.Term // comparisons, and choices between numbers, arguments first
}

// spelling chooses between texts that mean the same, and on which a solver's time can differ threefold.
type spelling struct {
	forZ3 bool
	// namesConjunctions declares a vector for each, which helps to rule out loops, and hinders for prefixes.
	namesConjunctions bool
}

func newVectors(f *cltloc.Formula, out sender, last, width int, s spelling) *vectors {
	v := &vectors{formula: f, out: out, last: last, width: width, spelling: s, defined: map[*smt.Term]bool{}}
	for _, r := range f.Registers {
		v.define(r.Next)
		if r.Now.Sort == smt.Bool {
			out.Send(assert(smt.Apply("=", bits(v.define(r.Now), last, 1), bits(smt.Symbol(r.Next), last-1, 0))))
		}
	}
	return v
}

func bits(vector string, high, low int) string {
	return fmt.Sprintf("((_ extract %d %d) %s)", high, low, vector)
}

func (v *vectors) bit(t *smt.Term, position int) string {
	if v.forZ3 {
		// Z3 takes this for the bit itself, and the standard's spelling for an equation to reason about.
		return fmt.Sprintf("((_ bit2bool %d) %s)", position, smt.Symbol(t))
	}
	return smt.Apply("=", bits(smt.Symbol(t), position, position), "#b1")
}

// define sends a vector for each Boolean term in root that has none yet, and returns root's name.
func (v *vectors) define(root *smt.Term) string {
	if v.defined[root] {
		return smt.Symbol(root)
	}
	v.defined[root] = true
	args := make([]string, len(root.Args))
	for i, arg := range root.Args {
		args[i] = v.define(arg)
	}
	name := smt.Symbol(root)
	if root.Sort != smt.Bool {
		if root.Op == smt.Ite {
			v.addPositional(root)
		}
		return name
	}
	declaration := fmt.Sprintf("(declare-const %s (_ BitVec %d))\n", name, v.last+1)
	switch {
	case root.Op == smt.Variable:
		v.out.Send(declaration)
	case root.Op != smt.Literal && root.Args[0].Sort != smt.Bool:
		v.out.Send(declaration)
		v.addPositional(root)
	case root.Op == smt.And && v.namesConjunctions:
		v.out.Send(declaration, assert(smt.Apply("=", name, v.bitwise(root, args))))
	default:
		v.out.Send(fmt.Sprintf("(define-fun %s () (_ BitVec %d) %s)\n", name, v.last+1, v.bitwise(root, args)))
	}
	return name
}

func (v *vectors) bitwise(t *smt.Term, args []string) string {
	switch zeros := fmt.Sprintf("(_ bv0 %d)", v.last+1); {
	case t == v.formula.False:
		return zeros
	case t == v.formula.True:
		return smt.Apply("bvnot", zeros)
	case t.Op == smt.Ite:
		return fmt.Sprintf("(bvor (bvand %s %s) (bvand (bvnot %[1]s) %[3]s))", args[0], args[1], args[2])
	}
	return smt.Apply(map[smt.Op]string{smt.Not: "bvnot", smt.And: "bvand", smt.Or: "bvor", smt.Equal: "bvxnor"}[t.Op], args...)
}

func (v *vectors) addPositional(t *smt.Term) {
	v.positional = append(v.positional, t)
	for position := range v.count {
		v.tie(t, position)
	}
}

// tie gives a comparison its bit, or names a choice so that many comparisons can share it.
func (v *vectors) tie(t *smt.Term, position int) {
	if p, text := v.printer(position), v.numeric(t, position); t.Sort == smt.Bool {
		v.out.Send(assert(smt.Apply("=", v.bit(t, position), text)))
	} else {
		v.out.Send(fmt.Sprintf("(define-fun %s () %s %s)\n", p.Name(t), p.Sort(t.Sort), text))
	}
}

// numeric writes a number, or a comparison of numbers, at a position.
func (v *vectors) numeric(root *smt.Term, position int) string {
	p := v.printer(position)
	isNamed := func(t *smt.Term) bool { return t != root && (t.Sort == smt.Bool || t.Op == smt.Ite) }
	return smt.Share(root, isNamed, func(t *smt.Term, args []string) string {
		switch {
		case !isNamed(t):
			return p.Apply(t, args)
		case t.Sort == smt.Bool:
			return v.bit(t, position)
		}
		return p.Name(t)
	})
}

func (v *vectors) printer(position int) smt.Printer {
	return smt.Printer{Width: v.width, Name: func(t *smt.Term) string { return smt.Symbol(t) + "_" + strconv.Itoa(position) }}
}

func (v *vectors) at(t *smt.Term, position int) string {
	v.define(t)
	if t.Sort == smt.Bool {
		return v.bit(t, position)
	}
	return v.numeric(t, position)
}

func (v *vectors) reach(last int) {
	for ; v.count <= last; v.count++ {
		for _, variable := range variables(v.formula) {
			if variable.Sort != smt.Bool {
				v.out.Send(v.printer(v.count).Declare(variable))
			}
		}
		for _, r := range v.formula.Registers {
			if r.Now.Sort != smt.Bool && v.count > 0 {
				v.out.Send(assert(smt.Apply("=", v.numeric(r.Now, v.count), v.numeric(r.Next, v.count-1))))
			}
		}
		for _, t := range v.positional {
			v.tie(t, v.count)
		}
	}
}
