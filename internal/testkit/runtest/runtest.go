// Package runtest lets a test write a run by hand, as steps between semicolons:
//
//	0 door=1; 1/2 A.busy B.busy; loop; 2 A.idle; 3 door=0/1; end 4
//
// A step is a time, then the locations that automata move to and the signals that change. A signal
// may have one value at the instant and another after it. `loop` stands before the step at which an
// exact loop starts, `drift` before a region loop and `zeno` before a Zeno one.
package runtest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/spec"
)

// Query asks whether the model in a file satisfies a formula.
func Query(tb testing.TB, file, formula string) *query.Query {
	tb.Helper()
	return Compile(tb, file, query.Request{Formula: formula})
}

// Compile asks any question of the model in a file.
func Compile(tb testing.TB, file string, request query.Request) *query.Query {
	tb.Helper()
	net, err := spec.Load(file)
	if err != nil {
		tb.Fatal(err)
	}
	p, err := net.Compile(request)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// Violation returns the result that has a written run as its counterexample, which it must be.
func Violation(tb testing.TB, p *query.Query, text string) verdict.Result {
	tb.Helper()
	result := verdict.Result{Kind: verdict.Violated, Evidence: engine.Evidence{Confirm: Refuter(p.Net, p.Question.Formula)}}
	var err error
	result.Trace, err = result.Confirm(Run(tb, p.Net, text))
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// Refuter confirms the runs on which f is false.
func Refuter(net *model.Network, f *mitl.Formula) func(*model.Run) (*replay.Trace, error) {
	return func(run *model.Run) (*replay.Trace, error) {
		trace, err := replay.Run(net, run, f)
		if err != nil {
			return nil, err
		}
		evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
		if err == nil && (trace.Fault != nil || evaluation.Truth() != signal.False) {
			err = errors.New("the run does not refute the formula")
		}
		return trace, err
	}
}

// Run reads a written run. A move takes the first transition to its location.
func Run(tb testing.TB, net *model.Network, text string) *model.Run {
	tb.Helper()
	r := reader{net: net, locations: replay.Initial(net).Locations}
	r.run.Steps = []model.Step{{Signals: make([]model.SignalValue, len(net.Signals()))}}
	for step := range strings.SplitSeq(text, ";") {
		if err := r.read(strings.Fields(step)); err != nil {
			tb.Fatalf("in %q: %v", step, err)
		}
	}
	return &r.run
}

type reader struct {
	net       *model.Network
	locations []int
	run       model.Run
}

func (r *reader) read(words []string) error {
	if first := words[0]; first == "loop" || first == "drift" || first == "zeno" {
		r.run.Loop = &model.Loop{From: len(r.run.Steps), Exact: first == "loop", Zeno: first == "zeno"}
		return nil
	}
	isEnd := words[0] == "end"
	time, ok := exact.Parse(words[model.Bool(isEnd)])
	if !ok {
		return errors.New("no time")
	}
	r.run.End = time
	if isEnd {
		return nil
	}
	step := model.Step{Time: time}
	for _, value := range r.run.Steps[len(r.run.Steps)-1].Signals {
		step.Signals = append(step.Signals, model.SignalValue{At: value.After, After: value.After})
	}
	for _, word := range words[1:] {
		if !r.setSignal(&step, word) && !r.move(&step, word) {
			return fmt.Errorf("%s is neither a move nor a signal", word)
		}
	}
	if len(r.run.Steps) == 1 && time.Sign() == 0 && len(step.Moves) == 0 {
		r.run.Steps = nil
	}
	r.run.Steps = append(r.run.Steps, step)
	return nil
}

func (r *reader) setSignal(step *model.Step, word string) bool {
	name, values, _ := strings.Cut(word, "=")
	i := slices.IndexFunc(r.net.Signals(), func(id model.VarID) bool { return r.net.Variables[id].Name == name })
	if i >= 0 {
		step.Signals[i] = model.SignalValue{At: strings.HasPrefix(values, "1"), After: strings.HasSuffix(values, "1")}
	}
	return i >= 0
}

func (r *reader) move(step *model.Step, word string) bool {
	for id, a := range r.net.Automata {
		for i, t := range a.Transitions {
			if t.From == r.locations[id] && a.Name+"."+a.Locations[t.To].Name == word {
				step.Moves = append(step.Moves, model.Move{Automaton: id, Transition: i, Edge: r.net.Edges % model.Unrestricted})
				r.locations[id] = t.To
				return true
			}
		}
	}
	return false
}

// Format writes a trace as Run reads it, with every loop as an exact one.
func Format(t *replay.Trace) string {
	var steps []string
	for i, f := range t.Frames {
		words := []string{f.Time.Decimal()}
		for _, m := range f.Moves {
			a := t.Net.Automata[m.Automaton]
			words = append(words, a.Name+"."+a.Locations[a.Transitions[m.Transition].To].Name)
		}
		for j, id := range t.Net.Signals() {
			switch name, value := t.Net.Variables[id].Name, f.Signals[j]; {
			case value.At != value.After:
				words = append(words, fmt.Sprintf("%s=%d/%d", name, model.Bool(value.At), model.Bool(value.After)))
			case value.At != (i > 0 && t.Frames[i-1].Signals[j].After):
				words = append(words, fmt.Sprintf("%s=%d", name, model.Bool(value.At)))
			}
		}
		if t.Run.Loop != nil && t.Run.Loop.From == i {
			steps = append(steps, "loop")
		}
		if i > 0 || len(words) > 1 {
			steps = append(steps, strings.Join(words, " "))
		}
	}
	return strings.Join(append(steps, "end "+t.Run.End.Decimal()), "; ")
}
