package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// maxListed is the most names that a list in a sentence spells out.
const maxListed = 4

func (n *narrator) stateAt(f *mitl.Formula, at signal.Cut) string {
	return n.state(f, func(g *mitl.Formula) signal.Truth { return n.At(g, at) }, func() replay.State { return n.stateAfter(at) })
}

// state names the leaves that give a state formula its value, and the numbers that they read.
func (n *narrator) state(f *mitl.Formula, truth func(*mitl.Formula) signal.Truth, stateOf func() replay.State) string {
	values := func() []int64 { return stateOf().Values }
	var yes, no, numbers, clauses []string
	for _, leaf := range decidingLeaves(f, truth) {
		holds := truth(leaf) == signal.True
		n.show(leaf)
		switch {
		case leaf.Op == mitl.Deadlock && holds:
			clauses = appendNew(clauses, "no automaton can move any more")
		case leaf.Op == mitl.Deadlock:
			clauses = appendNew(clauses, "a move is still possible")
		case n.isEvent(leaf):
			clauses = appendNew(clauses, n.text(leaf)+n.verb(leaf, holds))
		case leaf.Tallied != nil:
			clauses = appendNew(clauses, n.tally(leaf, holds, stateOf()))
			continue
		case holds:
			yes = appendNew(yes, n.text(leaf))
		default:
			no = appendNew(no, n.text(leaf))
		}
		numbers = appendNew(numbers, n.numbersRead(leaf, holds, values)...)
	}
	if len(yes) > 0 {
		clauses = append(clauses, list(yes)+plural(yes, " holds", " hold"))
	}
	if len(no) > 0 {
		clauses = append(clauses, list(no)+plural(no, " is false", " are false"))
	}
	if len(clauses) == 0 {
		return n.text(f) + n.verb(f, truth(f) == signal.True)
	}
	clause := strings.Join(clauses, " while ")
	if len(numbers) > 0 {
		clause += " (" + list(numbers) + ")"
	}
	return clause
}

func decidingLeaves(f *mitl.Formula, truth func(*mitl.Formula) signal.Truth) (leaves []*mitl.Formula) {
	if len(f.Args) == 0 {
		return []*mitl.Formula{f}
	}
	for _, arg := range deciders(f, truth) {
		leaves = append(leaves, decidingLeaves(arg, truth)...)
	}
	return leaves
}

// numbersRead gives the values of the whole numbers in a leaf, unless the leaf says them itself.
func (n *narrator) numbersRead(leaf *mitl.Formula, holds bool, values func() []int64) (texts []string) {
	model.Walk(leaf.Expr, func(e model.Expr) {
		id, isVariable := e.(model.Var)
		if !isVariable {
			return
		}
		v := n.trace.Net.Variables[id]
		if !v.Bool && v.IsShown() && (!holds || leaf.Text != v.Name+" == "+v.Format(values()[id])) {
			texts = append(texts, v.Name+" is "+v.Format(values()[id]))
		}
	})
	return texts
}

// stateAfter returns the locations and values right after a cut.
func (n *narrator) stateAfter(at signal.Cut) replay.State {
	if n.pieces == nil {
		n.pieces = signal.Pieces(n.trace)
	}
	i, starts := slices.BinarySearchFunc(n.pieces, n.inFirstRound(at), func(p signal.Piece, c signal.Cut) int { return p.From.Compare(c) })
	if !starts {
		i--
	}
	return n.pieces[i].State
}

func truthIn(s replay.State, f *mitl.Formula) signal.Truth {
	if stuck.HoldsIn(s, f) {
		return signal.True
	}
	return signal.False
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
