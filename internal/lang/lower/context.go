// Package lower gives syntax trees their meaning: it resolves names, checks types, expands
// quantifiers and folds constants. It reads names through model.Scope alone, so it serves a
// network from any file format.
package lower

import (
	"errors"
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Options adapt the language to where a network comes from and how it is checked.
type Options struct {
	Loose  bool // Booleans and numbers stand for each other, as in an imported model
	Points bool // an interval may be a single point, as under sampling and on a recording
}

// Context is a place in a network, with the names that can be seen from there. All contexts that
// come from one New share its limits, and none is safe for concurrent use.
type Context struct {
	*session
	frame *frame

	protection    protection
	inTransition  bool
	deadlock      bool // that name is the atom
	inFormula     bool
	exactDivision bool
}

type session struct {
	net      *model.Network
	options  Options
	times    timeScale
	budget   *Budget
	runs     map[*model.Symbol]bool // whether the array that starts here is a run of variables
	warnings []*source.Error
}

// frame holds either a scope or the value of one bound variable.
type frame struct {
	outer *frame
	scope model.Scope
	name  string
	value int64
}

// New returns the outermost context of net, whose names may still grow. A name that stands for a
// nil Symbol had a bad declaration, and its uses fail with ErrReported.
// The first duration in a network without other times sets net.Durations.
func New(net *model.Network, options Options, budget *Budget) Context {
	s := &session{net: net, options: options, times: scaleOf(net), budget: budget, runs: map[*model.Symbol]bool{}}
	return Context{session: s, frame: &frame{scope: net.Names}}
}

// Fork returns a context whose times, warnings and budget leave those of c as they are.
func (c Context) Fork(budget *Budget) Context {
	s, net := *c.session, *c.net
	s.net, s.budget, s.warnings = &net, budget, nil
	c.session = &s
	return c
}

// Within returns c with the names of scope in front.
func (c Context) Within(scope model.Scope) Context {
	c.frame = &frame{outer: c.frame, scope: scope}
	return c
}

// Warnings lists what was lowered but is probably not meant.
func (c Context) Warnings() []*source.Error { return c.warnings }

func (c Context) lookup(name string) (symbol model.Symbol, found bool) {
	for f := c.frame; f != nil; f = f.outer {
		if f.name == name {
			return model.Value{Expr: model.Const(f.value)}, true
		}
		if symbol, found = f.scope[name]; found {
			return symbol, true
		}
	}
	return nil, false
}

func (c Context) declared(name string) bool {
	_, found := c.lookup(name)
	return found
}

// bound returns the value of a variable of a `for` or a quantifier.
func (c Context) bound(name string) (value int64, found bool) {
	for f := c.frame; f != nil; f = f.outer {
		if _, hidden := f.scope[name]; hidden || f.name == name {
			return f.value, !hidden
		}
	}
	return 0, false
}

func (c Context) visible() []string {
	var names []string
	for f := c.frame; f != nil; f = f.outer {
		if names = slices.AppendSeq(names, maps.Keys(f.scope)); f.name != "" {
			names = append(names, f.name)
		}
	}
	return names
}

// ErrReported stands for a mistake that only follows from an earlier one.
var ErrReported = errors.New("this follows from an earlier mistake")

// mistake unwinds the lowering of one text from its first error.
type mistake struct {
	err   error
	fault bool // a constant index out of range, or a constant division by zero
}

func fail(pos source.Pos, format string, args ...any) {
	panic(mistake{err: source.Errorf(pos, format, args...)})
}

func must(err error) {
	if err != nil {
		panic(mistake{err: err})
	}
}

func attempt[T any](lower func() T) (result T, failure mistake) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case mistake:
			failure = r
		default:
			panic(r)
		}
	}()
	return lower(), mistake{}
}

func catch[T any](lower func() T) (T, error) {
	result, failure := attempt(lower)
	return result, failure.err
}

func (c Context) warn(pos source.Pos, format string, args ...any) {
	c.warnings = append(c.warnings, source.Errorf(pos, format, args...))
}
