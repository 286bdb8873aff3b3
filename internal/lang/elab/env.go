package elab

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// builder is the state of one elaboration, which all its environments share.
type builder struct {
	net       *model.Network
	file      *ast.File
	writes    *ast.Writes
	overrides map[*ast.Variable]*ast.Expr

	mistakes     *source.Mistakes
	warnings     []*source.Error
	clauseBudget *Budget // pays for the normal forms of guards and invariants

	timedUrgency error // about the first guard whose clocks decide whether time may pass

	templates map[string]*template
	processes []*process              // one for each automaton
	labels    map[string][]model.Expr // the locations that have each label
	ranked    bool                    // a channel priority declaration has been seen
	times     timeScale
	functions []*function
	enums     map[*ast.Typedef]*enum
	drifts    map[model.ClockID]exact.Number
	starts    map[model.ClockID]start
	strings   map[string]int64
	mail      mail

	initial []int64 // of each variable, and the memory for what is computed while loading
	busy    []bool  // of each variable: it is stored, or a scratch variable in use
	held    []slot
	idle    map[slotKind][]storage
}

// env is the context in which one piece of the tree is elaborated. It is passed by value, so what
// a step changes in its copy holds for the steps below it and for no others.
type env struct {
	*builder
	*dialect
	budget *Budget
	scope  *scope
	owner  int        // the automaton, or model.Global
	prefix string     // of the names that are declared here
	frame  *frame     // of the function being inlined
	jumps  *loopJumps // of the innermost loop, if it has a break or a continue

	namesRead map[string]bool // by the statements of the transition
	asked     *ast.Interval   // the one that may end in ?

	observer      string // what is being elaborated, if it must not change the state: "a guard"
	unrolled      int    // how many copies the loops around this place have made
	protection    protection
	inTransition  bool
	inStruct      bool // whose fields may be clocks
	inInvariant   bool
	inFormula     bool // of a property or a query, whose atoms keep their text for explanations
	discrete      bool // no clock can be read here
	deadlock      bool // that name is the atom
	exactDivision bool
}

// newEnv returns the outermost environment of net, in the native dialect.
func newEnv(net *model.Network, options Options) env {
	budget := cmp.Or(options.Budget, &Budget{})
	b := &builder{
		net:          net,
		mistakes:     cmp.Or(options.Mistakes, &source.Mistakes{}),
		clauseBudget: budget,
		templates:    map[string]*template{},
		labels:       map[string][]model.Expr{},
		enums:        map[*ast.Typedef]*enum{},
		drifts:       map[model.ClockID]exact.Number{},
		starts:       map[model.ClockID]start{},
		strings:      map[string]int64{},
		mail:         newMail(options.Slots),
		idle:         map[slotKind][]storage{},
	}
	return env{builder: b, dialect: &nativeDialect, budget: budget, owner: model.Global, unrolled: 1}.nested()
}

func (e env) observing(what string) env {
	e.observer = what
	return e
}

func (b *builder) warn(pos source.Pos, format string, args ...any) {
	b.warnings = append(b.warnings, source.Errorf(pos, format, args...))
}

// report records a mistake and goes on, or throws it if the dialect stops at the first.
func (e env) report(err error) {
	if !e.recovers {
		source.Throw(err)
	}
	e.mistakes.Add(err)
}

// try does one piece of work that others do not depend on, and reports what it throws.
func (e env) try(work func()) (ok bool) {
	if !e.recovers {
		work()
		return true
	}
	err := source.Catch(work)
	e.mistakes.Add(err)
	return err == nil
}

// stopped reports whether there are so many mistakes, or so many parts, that going on is of no use.
func (e env) stopped() bool { return e.mistakes.Full() || e.budget.Exhausted() }

// admit pays for a piece of the input, and reports the mistake that its reader found.
func (e env) admit(input *ast.Input) (ok bool) {
	if input == nil {
		return true
	}
	if input.Size > 0 && e.stopped() {
		return false
	}
	return e.try(func() {
		e.spend(input.Size, input.Pos)
		source.Throw(input.Err)
	})
}

func (e env) admitAll(inputs []ast.Input) {
	for i := range inputs {
		e.admit(&inputs[i])
	}
}

// require is admit for a piece without which the step cannot go on.
func (e env) require(input *ast.Input) {
	if !e.admit(input) {
		source.Throw(source.ErrReported)
	}
}
