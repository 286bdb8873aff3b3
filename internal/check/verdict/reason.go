package verdict

import "github.com/gotatest/go-tatest/internal/core/mitl"

// Reason is why a verdict is what it is.
type Reason interface{ reason() }

// The reason for Unknown.
type (
	// GaveUp has what the engine said. If the search was for a run that gives a pass its meaning,
	// Doubt is the reason why the pass would be vacuous without one.
	GaveUp struct {
		Err   error
		Doubt Reason
	}
)

// The reasons for Violated, where no one counterexample says it all.
type (
	// Unreached is a state that no run reaches.
	Unreached struct{ State *mitl.Formula }
	// NoDeadline says that no time in place of the ? of an F is enough. If the wait is Finite, the
	// evidence misses one deadline, and other runs wait longer. Otherwise it misses them all.
	NoDeadline struct{ Finite bool }
)

// The reasons for Vacuous.
type (
	// NoRun says that no run goes on for ever and meets the assumptions and the liveness conditions.
	// The evidence, if there is any, ends where time stops.
	NoRun struct{}
	// BrokenAtStart says that the initial state breaks an invariant.
	BrokenAtStart struct{}
	// NoLoopInBound says that only an infinite run could refute the formula, and none fits the bound.
	NoLoopInBound struct{}
	// Hang says that the evidence ends where time stops for good, and that staying there while time
	// goes on would violate the formula.
	Hang struct{}
	// NeverTriggered is a trigger that never holds where it matters.
	NeverTriggered struct{ mitl.Demand }
	// NeverAnswered is a trigger that comes only on runs that end before its answer.
	NeverAnswered struct{ mitl.Demand }
	// NoEarliest says that any time can stand for the ? of a G, since its operand never fails.
	NoEarliest struct{ Operand *mitl.Formula }
	// AnyDeadline says that any time can stand for the ? of an F, since no run needs its operand.
	AnyDeadline struct{ Operand *mitl.Formula }
	// NeverMet is a response that a recording does not show once.
	NeverMet struct{ mitl.Demand }
	// OpenPremise is a response that fails on a recording, behind a premise that holds to its end.
	OpenPremise struct{ mitl.Demand }
	// NothingHappens says that a recording has no change, and that no time passes in it.
	NothingHappens struct{}
	// OnlySignals says that a recording shows only inputs, which any model allows.
	OnlySignals struct{}
	// NoAction says that in all the runs of some code, the test never got to act.
	NoAction struct{}
	// NothingRecorded says that the code reported nothing in them, though the model's automata moved.
	NothingRecorded struct{}
)

func (GaveUp) reason()          {}
func (Unreached) reason()       {}
func (NoDeadline) reason()      {}
func (NoEarliest) reason()      {}
func (AnyDeadline) reason()     {}
func (NoRun) reason()           {}
func (BrokenAtStart) reason()   {}
func (NoLoopInBound) reason()   {}
func (Hang) reason()            {}
func (NeverTriggered) reason()  {}
func (NeverAnswered) reason()   {}
func (NeverMet) reason()        {}
func (OpenPremise) reason()     {}
func (NothingHappens) reason()  {}
func (OnlySignals) reason()     {}
func (NoAction) reason()        {}
func (NothingRecorded) reason() {}
