package translate

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Position is the values of the Observed terms at one position of a word.
type Position map[*smt.Term]exact.Number

func (p Position) holds(t *smt.Term) bool { return p[t].Sign() != 0 }

// Observed lists the terms from which a run is read.
func (t *Translation) Observed() []*smt.Term {
	observed := []*smt.Term{t.Delay, t.Halts}
	for a, fires := range t.fires {
		if fires != nil {
			observed = append(append(observed, fires...), t.shows[a])
		}
	}
	for _, s := range t.signals {
		observed = append(observed, s.at, s.after)
	}
	return observed
}

// Run returns the run that a word stands for. If the word ends midway, its last delay does not count.
func (t *Translation) Run(word []Position, midway bool) *model.Run {
	run := &model.Run{}
	for i, p := range word {
		step := model.Step{Time: run.End, Moves: t.movesAt(p), Halts: p.holds(t.Halts)}
		for _, s := range t.signals {
			step.Signals = append(step.Signals, model.SignalValue{At: p.holds(s.at), After: p.holds(s.after)})
		}
		run.Steps = append(run.Steps, step)
		if !midway || i+1 < len(word) {
			run.End = run.End.Add(p[t.Delay].Mul(t.grid.Tick))
		}
	}
	return run
}

func (t *Translation) movesAt(p Position) (moves []model.Move) {
	for a, fires := range t.fires {
		i := slices.IndexFunc(fires, p.holds)
		if i < 0 {
			continue
		}
		move := model.Move{Automaton: a, Transition: i, Edge: model.RightClosed}
		if p.holds(t.shows[a]) {
			move.Edge = model.LeftClosed
		}
		if t.net.Semantics == model.Interleaved && t.net.Automata[a].Transitions[i].Sync.Direction == model.Send {
			moves = slices.Insert(moves, 0, move)
		} else {
			moves = append(moves, move)
		}
	}
	return moves
}
