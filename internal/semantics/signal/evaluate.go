// Package signal evaluates formulas exactly on one behaviour. It works from the definition of the
// operators, on sets of positions, and shares nothing with the testers.
package signal

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Signal is a behaviour from time 0 to End.
type Signal struct {
	// Leaf says where, before End, a State or a ClockTest holds. The set is the caller's to change.
	Leaf func(*mitl.Formula) Set

	// Crowds lists, in order, the instants that hold several states. If more states could yet
	// follow at the last instant, that one has a state to spare, and End lies before it.
	Crowds []Crowd

	End Cut

	// Period is 0 if nothing is known from End on.
	// Otherwise End follows an instant, and the last Period of time repeats for ever.
	Period exact.Number
}

// Truth is the value of a formula on a signal.
type Truth int

// The truths.
const (
	Open Truth = iota // it depends on what comes after the end
	True
	False
)

func (t Truth) String() string { return [...]string{"open", "true", "false"}[t] }

// Evaluation says where a formula and each of its parts hold.
type Evaluation struct {
	// Domain reaches far enough past the signal's end to decide the formula at time 0.
	// Near its end, what a future operator says means nothing.
	Domain Span

	root   *mitl.Formula
	signal *Signal
	line   line
	rounds int
	values map[*mitl.Formula]value
}

// value is where a formula holds whatever follows the signal, and where it may hold.
type value struct{ sure, possible Set }

// maxSpans bounds the memory that unrolling a loop takes.
const maxSpans = 2_000_000

// ErrShortLoop is the error for a signal that would take too much memory to follow far enough.
var ErrShortLoop = errors.New("the loop is too short, against the formula's time bounds, to be unrolled")

// Evaluate works out where f holds on s.
func Evaluate(f *mitl.Formula, s *Signal) (*Evaluation, error) {
	e := &Evaluation{root: f, signal: s, line: slices.Clone(s.Crowds), values: map[*mitl.Formula]value{}}
	far := sight(f, false, s.Period).Add(sight(f, true, s.Period))
	beyond := far.Add(exact.Int(1))
	if s.Period.Sign() > 0 {
		rounds, fits := far.Quo(s.Period).Floor().Int64()
		if !fits {
			return nil, ErrShortLoop
		}
		e.rounds = int(rounds) + 1
		beyond = s.Period.Mul(exact.Int(rounds + 1))
		if err := e.unrollCrowds(); err != nil {
			return nil, err
		}
	}
	e.Domain.To = Cut{s.End.Time.Add(beyond), After}
	_, err := e.evaluate(f)
	return e, err
}

// Truth returns the value of the whole formula at the first position.
func (e *Evaluation) Truth() Truth { return e.At(e.root, Cut{}) }

// At returns the value of a part of the formula right after a cut.
func (e *Evaluation) At(part *mitl.Formula, c Cut) Truth {
	switch v := e.values[part]; {
	case v.sure.Has(c):
		return True
	case v.possible.Has(c):
		return Open
	}
	return False
}

// Start returns the first position alone.
func (e *Evaluation) Start() Set { return Set{{To: e.line.forward(Cut{})}} }

// Within returns the positions that lie an interval after some others, or with past before them.
func (e *Evaluation) Within(from Set, interval mitl.Interval, past bool) Set {
	if past {
		return e.line.until(interval, Set{e.Domain}, from)
	}
	return e.line.since(interval, Set{e.Domain}, from)
}

// Where returns the positions at which a part of the formula has some value. It also takes parts
// that are joined anew by connectives.
func (e *Evaluation) Where(part *mitl.Formula, truth Truth) Set {
	v, _ := e.evaluate(part) // only a leaf can fail, and those have been evaluated
	switch truth {
	case True:
		return v.sure
	case False:
		return v.possible.Complement(e.Domain)
	default:
		return v.possible.Intersect(v.sure.Complement(e.Domain))
	}
}

// sight bounds how far the future operators of f look ahead, or how long its past operators take
// to forget how the signal began.
func sight(f *mitl.Formula, past bool, period exact.Number) (far exact.Number) {
	for _, arg := range f.Args {
		far = exact.Max(far, sight(arg, past, period))
	}
	switch {
	case !f.Op.IsTemporal() || f.Op.IsPast() != past:
		return far
	case f.Interval.Bounded:
		return far.Add(f.Interval.High)
	case f.Op == mitl.Count:
		far = far.Add(exact.Int(1)).Add(period.Mul(exact.Int(f.Least))) // each round may have just one
	case f.Interval.LowOpen:
		far = far.Add(exact.Int(1)) // its witness lies beyond the lower bound
	}
	return far.Add(f.Interval.Low).Add(period).Add(period)
}

func (e *Evaluation) unrollCrowds() error {
	start := e.signal.End.Time.Sub(e.signal.Period)
	round := slices.DeleteFunc(slices.Clone(e.line), func(c Crowd) bool { return c.Time.Cmp(start) <= 0 })
	if len(round) == 0 {
		return nil
	}
	if e.rounds > maxSpans/len(round) {
		return ErrShortLoop
	}
	for range e.rounds {
		for i := range round {
			round[i].Time = round[i].Time.Add(e.signal.Period)
		}
		e.line = append(e.line, round...)
	}
	return nil
}

func (e *Evaluation) leaf(f *mitl.Formula) (value, error) {
	if c, known := f.Expr.(model.Const); known {
		if c == 0 {
			return value{}, nil
		}
		return value{Set{e.Domain}, Set{e.Domain}}, nil
	}
	s := e.signal
	set, future := s.Leaf(f), Span{s.End, e.Domain.To}
	if s.Period.Sign() == 0 {
		return value{set, slices.Clone(set).Add(future)}, nil
	}
	window := Span{s.End.shifted(s.Period.Neg()), s.End}
	switch round := set.Intersect(Set{window}); {
	case len(round) == 0:
	case len(round.Complement(window)) == 0:
		set = set.Add(future)
	case e.rounds > maxSpans/len(round):
		return value{}, ErrShortLoop
	default:
		for range e.rounds {
			for i, span := range round {
				round[i] = Span{span.From.shifted(s.Period), span.To.shifted(s.Period)}
				set = set.Add(round[i])
			}
		}
	}
	return value{set, set}, nil
}

func (e *Evaluation) evaluate(f *mitl.Formula) (v value, err error) {
	if v, known := e.values[f]; known {
		return v, nil
	}
	args := make([]value, len(f.Args))
	for i, arg := range f.Args {
		args[i], err = e.evaluate(arg)
		if err != nil {
			return value{}, err
		}
	}
	switch f.Op {
	case mitl.State, mitl.ClockTest:
		v, err = e.leaf(f)
	case mitl.Deadlock, mitl.Timelock:
		err = fmt.Errorf("%s is no property of a single behaviour", f)
	default:
		v = e.apply(f, args)
	}
	e.values[f] = v
	return v, err
}

func (e *Evaluation) apply(f *mitl.Formula, args []value) value {
	always := value{Set{e.Domain}, Set{e.Domain}}
	until := func(a, b value) value {
		operator := e.line.until
		if f.Op.IsPast() {
			operator = e.line.since
		}
		// What b says near the end of the domain means nothing, and must not serve as a witness.
		trusted := Set{{To: e.Domain.To.shifted(sight(f.Args[len(f.Args)-1], false, e.signal.Period).Neg())}}
		return value{operator(f.Interval, a.sure, b.sure.Intersect(trusted)), operator(f.Interval, a.possible, b.possible.Intersect(trusted))}
	}
	switch f.Op {
	case mitl.Not:
		return e.not(args[0])
	case mitl.And:
		return fold(Set.Intersect, always, args...)
	case mitl.Or:
		return or(args...)
	case mitl.Implies:
		return or(e.not(args[0]), args[1])
	case mitl.Iff:
		return or(fold(Set.Intersect, args[0], args[1]), e.not(or(args...)))
	case mitl.Eventually, mitl.Once:
		return until(always, args[0])
	case mitl.Always, mitl.Historically:
		return e.not(until(always, e.not(args[0])))
	case mitl.Count:
		return e.count(f, args[0])
	case mitl.Release:
		return e.not(until(e.not(args[0]), e.not(args[1])))
	}
	return until(args[0], args[1])
}

func (e *Evaluation) not(v value) value {
	return value{v.possible.Complement(e.Domain), v.sure.Complement(e.Domain)}
}

func or(args ...value) value { return fold(Set.Union, value{}, args...) }

func fold(op func(Set, Set) Set, v value, args ...value) value {
	for _, arg := range args {
		v = value{op(v.sure, arg.sure), op(v.possible, arg.possible)}
	}
	return v
}
