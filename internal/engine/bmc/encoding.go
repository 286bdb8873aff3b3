package bmc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Encoding is a way to give the words of a CLTLoc formula to a solver.
type Encoding int

// The encodings. All but Auto are plain unrollings, without any shortcut.
const (
	// Auto has a constant for each variable and position, slices automata away, and tries induction.
	Auto Encoding = iota

	// BitVector has one bit-vector for each proposition, with a bit for each position (ae2sbvzot).
	BitVector

	// Arithmetic has a function from positions to values for each variable (ae2zot).
	Arithmetic

	// Direct is BitVector with the network's locations, transitions and variables in binary (ta2smt).
	Direct
)

func (e Encoding) String() string { return [...]string{"auto", "bitvector", "arithmetic", "direct"}[e] }

// unrolling lays a formula out over positions. Its methods may send declarations before they return.
type unrolling interface {
	// reach makes the positions up to last exist, with each register following from the position before.
	reach(last int)

	// at returns the text of a term at a position that exists.
	at(t *smt.Term, position int) string
}

// sender takes SMT-LIB commands.
type sender interface{ Send(commands ...string) }

func newUnrolling(encoding Encoding, f *cltloc.Formula, out sender, last int, s spelling) unrolling {
	switch encoding {
	case BitVector:
		return newVectors(f, out, last, 0, s)
	case Direct:
		return newVectors(f, out, last, f.Width, s)
	}
	return newScalars(f, out, encoding == Arithmetic)
}

func newScalars(f *cltloc.Formula, out sender, functions bool) *scalars {
	s := &scalars{formula: f, out: out, functions: functions, rigid: map[*smt.Term]bool{}}
	for _, r := range f.Registers {
		s.rigid[r.Now] = r.IsRigid()
	}
	return s
}

// scalars gives each variable a constant for each position, or one function of the position.
type scalars struct {
	formula   *cltloc.Formula
	out       sender
	functions bool
	rigid     map[*smt.Term]bool
	count     int // of the positions that exist
}

func (s *scalars) printer(position int) smt.Printer {
	return smt.Printer{Name: func(v *smt.Term) string {
		switch {
		case s.rigid[v]:
			return smt.Symbol(v)
		case s.functions:
			return smt.Apply(smt.Symbol(v), strconv.Itoa(position))
		}
		return smt.Symbol(v) + "_" + strconv.Itoa(position)
	}}
}

func (s *scalars) at(t *smt.Term, position int) string { return s.printer(position).Text(t) }

func (s *scalars) reach(last int) {
	for ; s.count <= last; s.count++ {
		p := s.printer(s.count)
		for _, v := range variables(s.formula) {
			switch {
			case s.count > 0 && (s.functions || s.rigid[v]):
			case s.functions && !s.rigid[v]:
				s.out.Send(fmt.Sprintf("(declare-fun %s (Int) %s)\n", smt.Symbol(v), p.Sort(v.Sort)))
			default:
				s.out.Send(p.Declare(v))
			}
		}
		if s.count > 0 {
			s.out.Send(assert(following(s.formula, s.printer(s.count-1), p)))
		}
	}
}

// following says that the registers, as next names them, follow from a position that now names.
func following(f *cltloc.Formula, now, next smt.Printer) string {
	names := map[*smt.Term]string{}
	var equations []*smt.Term
	for _, r := range f.Registers {
		if name := next.Text(r.Now); name != now.Text(r.Now) {
			primed := f.Var(name, r.Now.Sort)
			names[primed] = name
			equations = append(equations, f.Equal(primed, r.Next))
		}
	}
	return smt.Printer{Name: func(v *smt.Term) string {
		if name, primed := names[v]; primed {
			return name
		}
		return now.Text(v)
	}}.Text(f.And(equations...))
}

func variables(f *cltloc.Formula) (all []*smt.Term) {
	for _, r := range f.Registers {
		all = append(all, r.Now)
	}
	return append(all, f.Inputs...)
}

func declareFlag(name string) string { return "(declare-const " + name + " Bool)\n" }

func assert(text string) string { return "(assert " + text + ")\n" }

// junction writes "and" or "or" over any number of parts.
func junction(operator string, parts ...string) string {
	switch len(parts) {
	case 0:
		return strconv.FormatBool(operator == "and")
	case 1:
		return parts[0]
	}
	return "(" + operator + " " + strings.Join(parts, " ") + ")"
}
