package bmc

import (
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// A step *stutters* if it only lets time pass. A run of 8 moves can be spread over 20 steps in 125,970
// ways, and to show that there is no run a solver would have to refute each of them.
//
// But mostly such a step can be left out, and its delay added to the one before. Then a shortest word has
// none. That fails if a signal or a tester's clock needs the step, so the solver is asked whether it holds
// of the formula at hand, in every state.

// needsStutter reports whether some step and a stuttering one after it lead where the first alone,
// with both delays, does not. It leaves the session as it was.
func needsStutter(session *smt.Session, f *cltloc.Formula) (bool, error) {
	session.Send("(push 1)\n")
	defer session.Send("(pop 1)\n")
	both := newScalars(f, session, false)
	both.reach(2)
	alone := smt.Printer{Name: func(v *smt.Term) string {
		if v == f.Delay {
			return smt.Apply("+", both.at(v, 0), both.at(v, 1))
		}
		return both.at(v, 0)
	}}
	session.Send(
		assert(both.at(f.Step, 0)),
		assert(both.at(f.And(f.Step, f.Stutters), 1)),
		assert(smt.Apply("not", junction("and", alone.Text(f.Step), following(f, alone, both.printer(2))))))
	return session.Check()
}
