package smt

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// Session is one conversation with a solver. Whatever the solver says that is not the expected
// answer is an error, so no failure can pass for "unsat".
type Session struct {
	ctx     context.Context
	link    link
	pending strings.Builder
	work    int // what Work has reported so far

	open func() (*Session, error) // starts another like it
}

// link carries text to a solver and back.
type link interface {
	// exchange runs some commands and returns what they print. It returns soon after ctx ends.
	exchange(ctx context.Context, commands string) (string, error)
	close()
}

// ErrGaveUp is the error of a solver that answers unknown.
var ErrGaveUp = errors.New("the solver answered unknown")

// Close frees the solver's memory, or ends its process.
func (s *Session) Close() { s.link.close() }

// Renew replaces the solver with one that has been told nothing. If none starts, or the context has
// ended, the old one stays.
func (s *Session) Renew() {
	if s.ctx.Err() != nil {
		return
	}
	fresh, err := s.open()
	if err != nil {
		return
	}
	s.Close()
	s.link = fresh.link
	s.work = 0
	s.pending.Reset()
	s.Send(fresh.pending.String())
}

// Send queues commands that print nothing. Their errors come with the next answer.
func (s *Session) Send(commands ...string) {
	for _, c := range commands {
		s.pending.WriteString(c)
	}
}

// Ask runs the queued commands and one more, and returns its answer.
func (s *Session) Ask(command string) (Sexp, error) {
	s.Send(command, "\n")
	commands := s.pending.String()
	s.pending.Reset()
	if s.ctx.Err() != nil {
		return Sexp{}, context.Cause(s.ctx)
	}
	text, err := s.link.exchange(s.ctx, commands)
	if s.ctx.Err() != nil {
		return Sexp{}, context.Cause(s.ctx)
	}
	if err != nil {
		return Sexp{}, err
	}
	answers, err := Parse(text)
	if err != nil || len(answers) != 1 || answers[0].Head() == "error" {
		return Sexp{}, unexpected(text)
	}
	return answers[0], nil
}

// Check reports whether the assertions are satisfiable together with some Boolean constants.
func (s *Session) Check(assuming ...string) (bool, error) {
	if len(assuming) == 0 {
		return s.satisfiable("(check-sat)")
	}
	return s.satisfiable("(check-sat-assuming (" + strings.Join(assuming, " ") + "))")
}

// CheckUsing is Check with one of Z3's tactics. A context of libz3 picks none from the logic.
func (s *Session) CheckUsing(tactic string) (bool, error) {
	return s.satisfiable(Apply("check-sat-using", tactic))
}

func (s *Session) satisfiable(command string) (bool, error) {
	answer, err := s.Ask(command)
	switch {
	case err != nil:
		return false, err
	case answer.Atom == "sat" || answer.Atom == "unsat":
		return answer.Atom == "sat", nil
	case answer.Atom != "unknown":
		return false, unexpected(answer.String())
	}
	if why, err := s.Ask("(get-info :reason-unknown)"); err == nil && len(why.List) > 1 {
		return false, fmt.Errorf("%w: %s", ErrGaveUp, why.List[1])
	}
	return false, ErrGaveUp
}

// Work returns how many of its units of work Z3 has done since the last call, or 0 if it does not say.
func (s *Session) Work() int {
	answer, err := s.Ask("(get-info :rlimit)")
	if err != nil || len(answer.List) != 2 {
		return 0
	}
	total, err := strconv.Atoi(answer.List[1].Atom)
	if err != nil {
		return 0
	}
	work := total - s.work
	s.work = total
	return work
}

// Values returns the values of some terms after a satisfiable Check, as Sexp.Number reads them.
func (s *Session) Values(terms []string) ([]exact.Number, error) {
	if len(terms) == 0 {
		return nil, nil
	}
	answer, err := s.Ask("(get-value (" + strings.Join(terms, " ") + "))")
	if err != nil {
		return nil, err
	}
	if len(answer.List) != len(terms) {
		return nil, unexpected(answer.String())
	}
	values := make([]exact.Number, len(terms))
	for i, pair := range answer.List {
		if len(pair.List) != 2 {
			return nil, unexpected(pair.String())
		}
		values[i], err = pair.List[1].Number()
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}
