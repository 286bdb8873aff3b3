package shrink_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/report/shrink"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/internal/testkit/runtest"
)

const cases = "../../../testdata/cases/"

func TestTrace(t *testing.T) {
	for _, c := range []struct{ reason, file, formula, run, want string }{
		{
			"other automata, odd times and the tail go", cases + "fischer.yaml", "G (P[1].req -> F[0,3] P[1].cs)",
			"1/3 P[2].req; 5/7 P[1].req P[3].req; 1.1 P[2].wait; 1.3 P[3].wait; 2.2 P[1].wait; 3; 7 P[1].cs; end 9.25",
			"1 P[1].req; 2 P[1].wait; end 5",
		},
		{
			"a cycle goes with the time that it took", cases + "fischer.yaml", "G !P[1].cs || G !P[2].wait",
			"1 P[1].req; 2 P[1].wait; 5 P[1].cs; 6 P[1].idle; 7 P[1].req; 8 P[1].wait; 11 P[1].cs; 12 P[1].idle; 13 P[2].req; 14 P[2].wait; end 15",
			"1 P[1].req; 2 P[1].wait; 5 P[1].cs; 6 P[1].idle; 7 P[2].req; 8 P[2].wait; end 8",
		},
		{
			"a sender goes with its receiver", cases + "lamp.yaml", "G (pressed -> G[0,5) lit)",
			"1 Button.down Lamp.on; 1.5 Button.up; 3.3 Button.down Lamp.on; 4.1 Button.up; 8.3 Lamp.off; end 9",
			"1 Button.down Lamp.on; 2 Button.up; 6 Lamp.off; end 6",
		},
		{
			"halves are used where whole numbers cannot be", cases + "fischer.yaml", "G[0,1] !P[1].wait",
			"1/7 P[1].req; 2/7 P[1].wait; end 3/7", "0.5 P[1].req; 1 P[1].wait; end 1",
		},
		{
			"quarters are used where halves cannot be", cases + "liveness.yaml", "G[0,1) !B.trap",
			"0.31 B.right; 0.32 B.trap; end 0.33", "0.25 B.right; 0.5 B.trap; end 0.5",
		},
		{
			"a loop in which nothing need move becomes idle", cases + "liveness.yaml", "F B.trap",
			"0.7 A.right; loop; 1.7 B.right; 2.7 A.left; 3.9 B.left; 4 A.right; end 5.5", "loop; 1; end 2",
		},
		{
			"a loop gives way to a prefix", cases + "liveness.yaml", "G !A.right",
			"loop; 3 A.right; 4 A.left; end 5", "1 A.right; end 1",
		},
		{
			"a loop that is needed keeps one round", cases + "liveness.yaml", "F G A.left || F G A.right",
			"1.5 A.right; 2.5 A.left; loop; 3.5 A.right; 4.25 A.left; 5 A.right; 6 A.left; end 7.5", "loop; 1 A.right; 2 A.left; end 3",
		},
		{
			"signals change only where they must", cases + "assume.yaml", "G (p -> F[0,2] q)",
			"0 q=1; 0.3 p=1; 0.9 p=0 q=0; 1.7 p=1; 1.8 p=0; 2 p=1; end 7", "0 p=1; end 3",
		},
		{
			"two moves that need each other go together", "testdata/pair.yaml", "G !C.done",
			"1 A.holding; 2 C.half; 3 B.freed; 4 C.done; end 5", "0 C.half; 0 C.done; end 0",
		},
		{
			"durations stay in the unit of the model", "testdata/timer.yaml", "G !T.rung",
			"0.0123 T.armed; 0.4567 T.rung; end 0.5", "0.05 T.armed; 0.2 T.rung; end 0.2",
		},
	} {
		t.Run(c.reason, func(t *testing.T) {
			p := runtest.Query(t, c.file, c.formula)
			got := shrink.Trace(t.Context(), runtest.Violation(t, p, c.run))
			if text := runtest.Format(got); text != c.want {
				t.Errorf("got  %s\nwant %s", text, c.want)
			}
		})
	}
}

func TestTraceLeavesAloneWhatItCannotConfirm(t *testing.T) {
	result := runtest.Violation(t, runtest.Query(t, cases+"liveness.yaml", "G !A.right"), "0.5 B.right; 0.7 A.right; end 3")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if shrink.Trace(ended, result) != result.Trace {
		t.Error("it worked after its context had ended")
	}
	described := result
	if described.Remark = "at t=3 nothing can move"; shrink.Trace(t.Context(), described) != result.Trace {
		t.Error("it changed a run that the reason describes")
	}
	result.Confirm = func(*model.Run) (*replay.Trace, error) { return nil, errors.New("no") }
	if shrink.Trace(t.Context(), result) != result.Trace {
		t.Error("it kept a run that was refused")
	}
	result.Confirm = nil
	if shrink.Trace(t.Context(), result) != result.Trace || shrink.Trace(t.Context(), verdict.Result{}) != nil {
		t.Error("it changed a trace with no judge")
	}
}

func TestRandomTracesStayEvidenceAndKeepNoNeedlessMove(t *testing.T) {
	tidied, round := 0, 0
	for seed := range uint64(200) {
		s := random.Seeded(seed)
		net := s.Network(random.Features{Signals: true})
		trace, confirm := s.Run(net, 6), runtest.Refuter(net, s.Formula(net, 2))
		if trace == nil {
			continue
		}
		if _, err := confirm(trace.Run); err != nil {
			continue
		}
		result, original := verdict.Result{Evidence: engine.Evidence{Trace: trace, Confirm: confirm}}, fmt.Sprint(trace.Run)
		got := shrink.Trace(t.Context(), result)
		if _, err := confirm(got.Run); err != nil {
			t.Fatalf("seed %d: %s is no evidence: %v", seed, runtest.Format(got), err)
		}
		if again := shrink.Trace(t.Context(), result); fmt.Sprint(again.Run) != fmt.Sprint(got.Run) || fmt.Sprint(trace.Run) != original {
			t.Fatalf("seed %d: a second call differs, or the first changed its input", seed)
		}
		for i, step := range got.Run.Steps {
			for j := range step.Moves {
				run := model.Run{Steps: slices.Clone(got.Run.Steps), End: got.Run.End}
				run.Steps[i].Moves = slices.Delete(slices.Clone(step.Moves), j, j+1)
				if _, err := confirm(&run); err == nil {
					t.Fatalf("seed %d: %s does not need move %d of step %d", seed, runtest.Format(got), j, i)
				}
			}
		}
		if tidied++; got.Run.End.Mul(exact.Int(2)).IsInt() {
			round++
		}
	}
	if tidied < 50 || round < tidied*9/10 {
		t.Errorf("%d runs were evidence, and %d of them end at a whole or half time", tidied, round)
	}
}

// longRun has a great many moves that are not needed, or that all are.
func longRun(tb testing.TB, steps int, needed bool) verdict.Result {
	var run strings.Builder
	for i := 1; i <= steps; i++ {
		fmt.Fprintf(&run, "%d.25 A.%s; ", i, [...]string{"left", "right"}[i%2])
	}
	fmt.Fprintf(&run, "%d B.right; end %d", steps+1, steps+2)
	formula := "G !B.right"
	if needed {
		formula = fmt.Sprintf("F[0,%d] (G[0,1.3] A.left || G[0,1.3] A.right)", steps-2)
	}
	return runtest.Violation(tb, runtest.Query(tb, cases+"liveness.yaml", formula), run.String())
}

func TestWorkOnALongTraceIsBounded(t *testing.T) {
	if got := runtest.Format(shrink.Trace(t.Context(), longRun(t, 2000, false))); got != "1 B.right; end 1" {
		t.Errorf("got %.100s", got)
	}
	result, replayed := longRun(t, 2000, true), 0
	confirm := result.Confirm
	result.Confirm = func(run *model.Run) (*replay.Trace, error) {
		replayed += len(run.Steps)
		return confirm(run)
	}
	if _, err := confirm(shrink.Trace(t.Context(), result).Run); err != nil || replayed > 50_000 {
		t.Errorf("it replayed %d steps, and its answer is judged: %v", replayed, err)
	}
}

func TestAFaultStaysTheSameFault(t *testing.T) {
	p := runtest.Query(t, cases+"overflow.yaml", "G retries <= 2")
	confirm := func(run *model.Run) (*replay.Trace, error) {
		trace, err := replay.Run(p.Net, run, mitl.Constant(true))
		if err == nil && trace.Fault == nil {
			err = errors.New("no fault")
		}
		return trace, err
	}
	trace, err := confirm(runtest.Run(t, p.Net, "0.5; 1 A.wait; 2 A.wait; 2.5; 3 A.wait; end 4"))
	if err != nil {
		t.Fatal(err)
	}
	got := shrink.Trace(t.Context(), verdict.Result{Evidence: engine.Evidence{Trace: trace, Confirm: confirm}})
	if want := "1 A.wait; 2 A.wait; 3 A.wait; end 3"; runtest.Format(got) != want || got.Fault == nil {
		t.Errorf("got %s with fault %v, want %s", runtest.Format(got), got.Fault, want)
	}
}

func BenchmarkTrace(b *testing.B) {
	fischer := runtest.Violation(b, runtest.Query(b, cases+"fischer.yaml", "G (P[1].req -> F[0,3] P[1].cs)"),
		"1/3 P[2].req; 5/7 P[1].req P[3].req; 1.1 P[2].wait; 1.3 P[3].wait; 2.2 P[1].wait; 3; 7 P[1].cs; end 9.25")
	for name, result := range map[string]verdict.Result{"ordinary": fischer, "long": longRun(b, 2000, true)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				shrink.Trace(b.Context(), result)
			}
		})
	}
}
