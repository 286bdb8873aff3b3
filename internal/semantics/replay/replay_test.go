package replay_test

import (
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/spec"
)

// at is a step at so many tenths of a time unit.
func at(tenths int64, moves ...model.Move) model.Step {
	return model.Step{Time: exact.Ratio(tenths, 10), Moves: moves}
}

func move(automaton, transition int) model.Move {
	return model.Move{Automaton: automaton, Transition: transition}
}

// The replay is the last line of defence, so each of its refusals must be seen to work.
func TestRunsThatTheNetworkCannotMake(t *testing.T) {
	drifting := []model.Step{at(5, move(0, 0)), at(10, move(0, 1)), at(14, move(0, 2))}
	for _, c := range []struct {
		file, property string
		steps          []model.Step
		end            int64
		loop           *model.Loop
		want           string
	}{
		{"edges", "left-new", []model.Step{at(20, move(0, 0))}, 30, nil, ""},
		{"edges", "left-new", []model.Step{at(19, move(0, 0))}, 30, nil, "cannot take"},
		{"edges", "left-new", nil, 21, nil, "breaks the invariant"},
		{"edges", "right-new", []model.Step{at(20, move(0, 0))}, 30, nil, "a move is left-closed"},
		{"forced", "together", []model.Step{at(20, move(0, 0))}, 20, nil, "P[2] breaks the invariant"},
		{"forced", "one-by-one", []model.Step{at(20, move(0, 0), move(1, 0))}, 20, nil, "not one sender"},
		{"race", "mutex", []model.Step{at(0, move(0, 0))}, 10, nil, "time does not advance"},
		{"fischer", "live-six", []model.Step{at(10, move(0, 0), move(1, 0)), at(20, move(0, 1), move(1, 1))}, 30, nil, "write id differently"},
		{"binary", "at-guard", []model.Step{at(20, move(0, 0), move(1, 0), move(2, 0))}, 30, nil, "1 senders and 2 receivers"},
		{"multicast", "at-guard", []model.Step{at(20, move(0, 0))}, 30, nil, "1 senders and 0 receivers"},
		{"broadcast", "at-guard", []model.Step{at(20, move(0, 0), move(1, 0))}, 30, nil, "R[2] misses a broadcast"},
		{"zeno", "finishes", []model.Step{at(1, move(0, 0))}, 50, &model.Loop{From: 1}, "region"},
		{"zeno", "finishes", []model.Step{at(1, move(0, 0)), at(2, move(0, 0))}, 3, &model.Loop{From: 2}, "Zeno"},
		{"liveness", "none", []model.Step{at(10, move(0, 0))}, 20, &model.Loop{From: 1}, "same locations"},
		{"liveness", "weak-someone-moves", []model.Step{at(10)}, 20, &model.Loop{From: 1}, "weak-transition"},
		{"drift", "stops", drifting, 20, &model.Loop{From: 2}, ""},
		{"drift", "stops", drifting, 20, &model.Loop{From: 2, Exact: true}, "same value of A.y"},
	} {
		net, err := spec.Load("../../../testdata/cases/" + c.file + ".yaml")
		if err != nil {
			t.Fatal(err)
		}
		p, err := net.Compile(query.Request{Property: c.property})
		if err != nil {
			t.Fatal(err)
		}
		run := &model.Run{Steps: append([]model.Step{{}}, c.steps...), End: exact.Ratio(c.end, 10), Loop: c.loop}
		if _, err = replay.Run(p.Net, run, p.Question.Formula); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s, %+v: got %v, want %q", c.file, run, err, c.want)
		}
	}
}
