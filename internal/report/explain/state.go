package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/replay"
	"github.com/gotatest/go-tatest/internal/signal"
)

// maxListed is the most names that a list in a sentence spells out.
const maxListed = 4

func (n *narrator) stateAt(f *mitl.Formula, at signal.Cut) string {
	return n.state(f, func(g *mitl.Formula) signal.Truth { return n.At(g, at) }, n.discreteAt(at))
}

// state names the leaves that give a state formula its value, and the numbers that they read in s.
func (n *narrator) state(f *mitl.Formula, truth func(*mitl.Formula) signal.Truth, s replay.State) string {
	var yes, no, values []string
	var collect func(g *mitl.Formula)
	collect = func(g *mitl.Formula) {
		for _, arg := range deciders(g, truth) {
			collect(arg)
		}
		if len(g.Args) > 0 || truth(g) == signal.Open {
			return
		}
		n.show(g)
		if truth(g) == signal.True {
			yes = appendNew(yes, n.text(g))
		} else {
			no = appendNew(no, n.text(g))
		}
		values = appendNew(values, numbersRead(g, truth(g), s)...)
	}
	collect(f)
	var clauses []string
	if len(yes) > 0 {
		clauses = append(clauses, list(yes)+plural(yes, " holds", " hold"))
	}
	if len(no) > 0 {
		clauses = append(clauses, list(no)+plural(no, " is false", " are false"))
	}
	if len(clauses) == 0 {
		return n.text(f) + verb(truth(f) == signal.True)
	}
	clause := strings.Join(clauses, " while ")
	if len(values) > 0 {
		clause += " (" + list(values) + ")"
	}
	return clause
}

// numbersRead gives the values of the whole numbers in a leaf, unless the leaf says them itself.
func numbersRead(leaf *mitl.Formula, truth signal.Truth, s replay.State) (values []string) {
	if s.Net == nil {
		return nil
	}
	model.Walk(leaf.Expr, func(e model.Expr) {
		id, isVariable := e.(model.Var)
		if !isVariable || s.Net.Variables[id].Bool || s.Net.Variables[id].Role == model.Scratch {
			return
		}
		name, value := s.Net.Variables[id].Name, s.Values[id]
		if truth == signal.False || leaf.Text != fmt.Sprintf("%s == %d", name, value) {
			values = append(values, fmt.Sprintf("%s is %d", name, value))
		}
	})
	return values
}

// discreteAt returns the locations and values right after a cut, or no state if the run ends before it.
func (n *narrator) discreteAt(at signal.Cut) replay.State {
	if at.Compare(n.signal.End) >= 0 || !slices.ContainsFunc(n.trace.Net.Variables, func(v model.Variable) bool { return !v.Bool }) {
		return replay.State{}
	}
	if n.pieces == nil {
		n.pieces = signal.Pieces(n.trace)
	}
	i, starts := slices.BinarySearchFunc(n.pieces, at, func(p signal.Piece, c signal.Cut) int { return p.From.Compare(c) })
	if !starts {
		i--
	}
	return n.pieces[i].State
}

// truthIn evaluates a state formula in one state. Whether that is stuck is left open.
func truthIn(s replay.State, f *mitl.Formula) signal.Truth {
	alone := &replay.Trace{Net: s.Net, Run: &model.Run{}, Frames: []replay.Frame{{Seen: s, Entered: s}}}
	evaluation, err := signal.Evaluate(f, signal.FromTrace(alone))
	if err != nil {
		return signal.Open
	}
	return evaluation.Truth()
}

func appendNew(texts []string, more ...string) []string {
	for _, text := range more {
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

func list(items []string) string {
	if len(items) > maxListed {
		items = append(items[:maxListed-1:maxListed-1], fmt.Sprintf("%d more", len(items)-maxListed+1))
	}
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

func plural(items []string, one, many string) string {
	if len(items) == 1 {
		return one
	}
	return many
}
