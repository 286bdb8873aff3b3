package explain

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// What keeps a sentence a sentence.
const (
	maxClauses = 3  // side by side
	maxDepth   = 3  // of temporal operators that are explained rather than quoted
	maxQuote   = 90 // characters of a subformula
	maxParts   = 8
)

// narrator walks down a formula, to the parts and the moments that decide its value.
type narrator struct {
	*signal.Evaluation // nil if the formula cannot be evaluated
	trace              *replay.Trace
	signal             *signal.Signal
	pieces             []signal.Piece // cut when they are first needed

	label  string      // for the moments at which a state decides
	now    *signal.Cut // the moment that the sentence named last
	depth  int
	lasts  exact.Number // the violation to speak of is at least this long
	result Explanation

	// timesLaterRounds is set once the sentence relies on the delays of a loop's later rounds.
	timesLaterRounds bool
}

// newNarrator reports whether it could evaluate f. If not, the narrator can still speak of states.
func newNarrator(t *replay.Trace, f *mitl.Formula) (*narrator, bool) {
	n := &narrator{trace: t, signal: signal.FromTrace(t), label: violation}
	evaluation, err := signal.Evaluate(f, n.signal)
	if err == nil {
		n.Evaluation = evaluation
	}
	return n, err == nil
}

func (n *narrator) finish(clause string) Explanation {
	n.result.Clause = clause
	return n.result
}

// why returns a clause on why f has the value that it has right after a cut.
func (n *narrator) why(f *mitl.Formula, at signal.Cut) string {
	holds := n.At(f, at) == signal.True
	switch {
	case f.IsState():
		n.mark(at, n.label)
		return n.when(at) + n.stateAt(f, at)
	case f.Op == mitl.Not:
		return n.why(f.Args[0], at)
	case f.Op == mitl.Count:
		return n.count(f, at)
	case f.Op.IsTemporal():
		return n.temporal(f, at)
	case !holds && (f.Op == mitl.Iff || f.Op == mitl.Implies && !isConstant(f.Args[0])):
		if f.Args[1].IsState() {
			n.mark(at, n.label)
		}
		return n.premise(f.Args[0], at) + ", but " + n.why(f.Args[1], at)
	}
	return n.connective(f, at)
}

// connective explains the operands that decide, those about the present first.
func (n *narrator) connective(f *mitl.Formula, at signal.Cut) string {
	var present, others []*mitl.Formula
	for _, arg := range deciders(f, func(g *mitl.Formula) signal.Truth { return n.At(g, at) }) {
		if arg.IsState() {
			present = append(present, arg)
		} else {
			others = append(others, arg)
		}
	}
	var clauses []string
	for _, arg := range slices.Concat(present, others) {
		switch {
		case len(clauses) == maxClauses:
			return strings.Join(clauses, ", and ") + ", and so on"
		case arg.IsState() && len(others) > 0:
			clauses = append(clauses, n.premise(arg, at))
		default:
			clauses = append(clauses, n.why(arg, at))
		}
	}
	if len(clauses) == 0 {
		return n.quoted(f, at)
	}
	return strings.Join(clauses, ", and ")
}

// premise states the value of f without going into its temporal operators.
func (n *narrator) premise(f *mitl.Formula, at signal.Cut) string {
	n.mark(at, trigger)
	if f.IsState() {
		return n.when(at) + n.stateAt(f, at)
	}
	return n.quoted(f, at)
}

func (n *narrator) quoted(f *mitl.Formula, at signal.Cut) string {
	n.showWhole(f)
	return n.when(at) + n.text(f) + n.verb(f, n.At(f, at) == signal.True)
}

// deciders lists the operands of a connective that give it its value. Constants are left out.
func deciders(f *mitl.Formula, truth func(*mitl.Formula) signal.Truth) []*mitl.Formula {
	args, value := f.Args, truth(f)
	if f.Op == mitl.And && value == signal.False || (f.Op == mitl.Or || f.Op == mitl.Implies) && value == signal.True {
		// One is enough: the conclusion of an implication, if it holds, or else the first.
		i := slices.IndexFunc(args, func(g *mitl.Formula) bool { return truth(g) == value })
		if f.Op == mitl.Implies {
			i = int(model.Bool(truth(args[1]) == value))
		}
		args = args[i : i+1]
	}
	return slices.DeleteFunc(slices.Clone(args), isConstant)
}

func isConstant(f *mitl.Formula) bool {
	_, known := f.Known()
	return known
}

// when introduces a moment, unless the sentence is there already.
func (n *narrator) when(at signal.Cut) string {
	if n.now != nil && n.now.Compare(at) == 0 {
		return ""
	}
	n.now = &at
	return n.moment(at) + " "
}

func (n *narrator) moment(at signal.Cut) string {
	if at.Index == signal.After {
		return "just after " + n.time(at)
	}
	return "at " + n.time(at)
}

func (n *narrator) time(at signal.Cut) string {
	n.timesLaterRounds = n.timesLaterRounds || at.Time.Cmp(n.trace.Run.End) > 0
	return "t=" + n.trace.Net.FormatTime(at.Time)
}

// text quotes a formula, in brackets if it could run into the words around it.
func (n *narrator) text(f *mitl.Formula) string {
	text := source.Shorten(f.Format(n.trace.Net.FormatTime), maxQuote)
	if len(f.Args) > 1 {
		return "(" + text + ")"
	}
	return text
}

// mark labels a moment, unless it has a label already.
func (n *narrator) mark(at signal.Cut, label string) {
	if !slices.ContainsFunc(n.result.Marks, func(m Mark) bool { return m.At.Compare(at) == 0 }) {
		n.result.Marks = append(n.result.Marks, Mark{at, label})
	}
}

// show adds f to the parts that are worth drawing.
func (n *narrator) show(f *mitl.Formula) {
	if n.Evaluation == nil || len(n.result.Parts) == maxParts || isConstant(f) ||
		slices.ContainsFunc(n.result.Parts, func(p Part) bool { return p.Formula.String() == f.String() }) {
		return
	}
	part := Part{f, n.Where(f, signal.True), n.Where(f, signal.False)}
	if n.trace.Stops() && f.IsState() {
		// The state that the last step enters has no position of its own, so it gets the future.
		known := &part.False
		future := signal.Span{From: n.signal.End, To: n.Domain.To}
		if truthIn(n.trace.Final, f) == signal.True {
			known = &part.True
		}
		*known = known.Union(signal.Set{future})
	}
	n.result.Parts = append(n.result.Parts, part)
}

func (n *narrator) showLeaves(f *mitl.Formula) {
	f.Walk(func(g *mitl.Formula) {
		if len(g.Args) == 0 {
			n.show(g)
		}
	})
}

// showWhole shows the leaves of f, and f too if it cannot be read off them at a glance.
func (n *narrator) showWhole(f *mitl.Formula) {
	n.showLeaves(f)
	if !f.IsState() {
		n.show(f)
	}
}

// known returns where f has a value, up to the end of the signal.
func (n *narrator) known(f *mitl.Formula, truth signal.Truth) signal.Set {
	return n.Where(f, truth).Intersect(signal.Set{{To: n.signal.End}})
}
