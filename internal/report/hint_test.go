package report_test

import (
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
)

func TestAHintAppearsOnlyWhereItApplies(t *testing.T) {
	const waiting, race = "testdata/waiting.yaml", cases + "race.yaml"
	for _, c := range []struct {
		reason string
		example
		want string
	}{
		{"the sender is to blame, not the receiver", example{file: waiting, formula: "F[0,2] Client.answered", run: "end 3"}, "Nothing forces Server"},
		{"no invariant helps one who cannot move", example{file: waiting, formula: "F[0,2] Client.answered", run: "end 3",
			settings: query.Settings{Constants: map[string]string{"READY": "0"}}}, ""},
		{"it has an invariant", example{file: edges, formula: "F[0,1] A.new", run: "end 1.5"}, ""},
		{"it rests only after the deadline", example{file: fischer, formula: "G (P[1].req -> F[0,1) P[1].wait)", run: "1 P[1].req; 2 P[1].wait; end 3"}, ""},
		{"it moves only after the deadline", example{file: liveness, formula: "F[0,1] A.right", run: "3 A.right; end 4"}, "Nothing forces A out of left"},
		{"it keeps moving", example{file: liveness, formula: "F B.trap", run: "loop; 1 B.right; 2 B.left; end 3"}, ""},
		{"nothing is awaited", example{file: liveness, formula: "G !B.right", run: "1 B.right; end 2"}, ""},
		{"moves at one instant that commute", example{file: liveness, formula: "G !(A.right && B.right)", run: "1 A.right B.right; end 2"}, ""},
		{"a race that the violation does not need", example{file: fischer, formula: "G[0,3] !P[1].req",
			run: "1 P[2].req; 2 P[2].wait P[1].req; end 3"}, ""},
		{"a race that it needs", example{file: race, formula: "G !(P[1].cs && P[2].cs)", run: "1 P[1].cs P[2].cs; end 2"}, "race at t=1"},
		{"a move on the bound by chance", example{file: liveness, formula: "G[0,1] !A.right", run: "1 A.right; end 2"}, ""},
		{"a move on the bound of need", example{file: edges, formula: "G[0,2] A.old", run: "2 A.new; end 3"}, "`edges: right-closed`"},
		{"the other edge is not possible", example{file: cases + "open-invariant.yaml", formula: "G[0,2] A.old", run: "2 A.new; end 3"}, ""},
		{"a dead end with an invariant", example{file: cases + "jam.yaml", formula: "G !A.bad", settings: interleaved, run: "5 A.bad; end 5"}, "jams"},
		{"every way out is closed", example{file: cases + "stuck/late.yaml", formula: "G A.x <= 4", run: "end 4.5",
			settings: query.Settings{Constants: map[string]string{"LAST": "3"}}}, "jams"},
		{"the run ends just as a move is due", example{file: edges, formula: "F[0,2) A.new", run: "end 2"}, ""},
		{"an invariant that can be met", example{file: fischer, formula: "G !P[1].req", run: "1 P[1].req; end 1"}, ""},
	} {
		paragraphs := strings.Split(c.report(t).Text(), "\n\n")
		hints, _, _ := strings.Cut(strings.Join(paragraphs[3:], " "), "warning:")
		if (hints == "") != (c.want == "") || !strings.Contains(hints, c.want) {
			t.Errorf("%s: got the hints %q, want %q", c.reason, hints, c.want)
		}
	}
}
