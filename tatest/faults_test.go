package tatest_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func faultPath(name string) string { return filepath.Join("..", "testdata", "faults", name) }

func loadFault(t *testing.T, name string) *spec.Network {
	t.Helper()
	net, err := spec.Load(faultPath(name))
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestNoWrongOrEmptyPassWithoutASolver(t *testing.T) {
	t.Parallel()
	tatest.Run(t, faultPath("verdicts/[^s]*.yaml"), tatest.WithSolver("none"))
	tatest.Run(t, faultPath("verdicts/s[^a]*.yaml"), tatest.WithSolver("none"))
}

func TestNoWrongOrEmptyPassWithinABound(t *testing.T) {
	smttest.Solver(t, "")
	t.Parallel()
	tatest.Run(t, faultPath("verdicts/*.yaml"), tatest.WithBound(6))
}

// A solver that is named gets no help from the zone engine with its counterexamples.
func TestNoWrongOrEmptyPassOnTheSolverAlone(t *testing.T) {
	smttest.Solver(t, "")
	t.Parallel()
	encodings := []tatest.Encoding{tatest.Arithmetic}
	if *everyEncoding {
		encodings = append([]tatest.Encoding{tatest.Auto}, plainEncodings...)
	}
	for _, encoding := range encodings {
		for _, pattern := range []string{"assume-*", "bound-misses-*", "bound-time-*", "short-loops*", "server-*"} {
			tatest.Run(t, faultPath("verdicts/"+pattern), tatest.WithBound(5), tatest.WithEncoding(encoding), tatest.WithSolver("z3"))
		}
	}
}

func TestTheEngineThatSettlesACheckIsNamed(t *testing.T) {
	smttest.Solver(t, "")
	net := loadFault(t, "verdicts/bound-hides-violation.yaml")
	for _, c := range []struct {
		options []tatest.Option
		verdict tatest.Verdict
		engine  string
		bound   int
	}{
		{nil, tatest.Violated, "zones", 0},
		{[]tatest.Option{tatest.WithEncoding(tatest.Arithmetic)}, tatest.Holds, "z3", 3},
	} {
		got := check(t, net, "G !Job.expired", append(c.options, tatest.WithBound(3))...)
		if got.Verdict != c.verdict || got.Engine != c.engine || got.Bound != c.bound {
			t.Errorf("want %s from %s at bound %d, got %s from %s at bound %d", c.verdict, c.engine, c.bound, got.Verdict, got.Engine, got.Bound)
		}
	}
}

func TestWhatStopsTimeIsNamed(t *testing.T) {
	for _, c := range []struct {
		file, property string
		want           []string
	}{
		{"server-may-crash", "answered", []string{"`x <= 200ms` of Client.waiting", "no other automaton can send on reply", "Server: up -> crashed", "such as a timeout"}},
		{"exit-waits-for-signal", "answered", []string{"`x <= 3` of Client.waiting", "its guard `ack` is false"}},
		{"exit-waits-for-quiet", "sent", []string{"its guard `!busy` is false, since busy is true"}},
		{"frozen-deadline", "deadline", []string{"urgent channel poll", "too early for its guard `age >= 9`", "keep moving, but in no time"}},
		{"frozen-deadline", "timelock", []string{"urgent channel poll"}},
		{"initial-invariant", "safe", []string{"`fuel > 0` of Engine.running", "false at the start, since fuel is 0"}},
		{"timelock-unexplained", "timelock", []string{"`a <= 9` of Oven.warm", "breaks the invariant `b <= 4` of bake"}},
		{"last-instant", "timelock", []string{"`t <= 7` of Kettle.heat", "too late for its guard `t < 7`"}},
		{"bound-time-never-passes", "finishes", []string{"`x <= 3` of A.trying"}},
	} {
		result, err := tatest.CheckProperty(t.Context(), loadFault(t, "verdicts/"+c.file+".yaml"), c.property)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range c.want {
			if text := strings.Join(strings.Fields(result.String()), " "); !strings.Contains(text, want) {
				t.Errorf("%s lacks %q:\n%s", c.file, want, result)
			}
		}
	}
}

func TestDoubtfulPassesGetAWarning(t *testing.T) {
	for file, want := range map[string]string{
		"liveness-hides-dead-end":        "end in Parcel.ditch",
		"partner-may-never-come":         "unless Server moves on from asleep",
		"periodic-signal-comes-too-late": "only by what they say of the time after it",
		"unrelated-assumption":           "unless S moves on from a",
		"promise-comes-too-late":         "only by what they say of the time after it",
		"reply-may-never-be-sent":        "unless Server moves on from busy",
		"reply-may-come-late":            "unless Server moves on from busy",
		"semantics-left-out":             "under `semantics: interleaved` the verdict is violated",
	} {
		net := loadFault(t, "warnings/"+file+".yaml")
		result, err := tatest.CheckProperty(t.Context(), net, net.Properties[0].Name)
		if err != nil || result.Verdict != tatest.Holds || len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], want) {
			t.Errorf("%s: want a pass with the one warning %q, got %v, %v", file, want, result, err)
		}
		if _, err := tatest.CheckProperty(t.Context(), net, net.Properties[0].Name, tatest.Strict()); !errors.Is(err, tatest.ErrWarning) {
			t.Errorf("%s: strictly, got the error %v", file, err)
		}
	}
}

func TestSoundPassesGetNoWarning(t *testing.T) {
	parcel := loadFault(t, "warnings/liveness-hides-dead-end.yaml")
	parcel.Automata[0].Transitions = append(parcel.Automata[0].Transitions, spec.Transition{From: "ditch", To: "door"})
	server := loadFault(t, "warnings/partner-may-never-come.yaml")
	server.Automata[1].Locations[1].Urgent = true
	prompt := loadFault(t, "warnings/reply-may-never-be-sent.yaml")
	prompt.Automata[1].Locations[0].Invariant = "y <= 5"
	bucket := loadFault(t, "warnings/semantics-left-out.yaml")
	bucket.Semantics = spec.Simultaneous
	for _, net := range []*spec.Network{parcel, server, prompt, bucket} {
		tatest.Run(t, net, tatest.Strict())
	}
	for _, semantics := range []spec.Semantics{spec.Simultaneous, spec.Interleaved} {
		tatest.Run(t, faultPath("warnings/promise-*"), tatest.Strict(), tatest.WithConstant("PROMISED", 5), tatest.WithSemantics(semantics))
	}
}

func TestLivenessIsNotProposedWhereItWouldHideADeadEnd(t *testing.T) {
	net := loadFault(t, "warnings/liveness-hides-dead-end.yaml")
	hint := func() string {
		return strings.Join(strings.Fields(check(t, net, net.Properties[0].Formula, tatest.WithLiveness()).String()), " ")
	}
	if text := hint(); strings.Contains(text, "set `liveness") || !strings.Contains(text, "Parcel.ditch") {
		t.Errorf("with a ditch:\n%s", text)
	}
	net.Automata[0].Transitions = net.Automata[0].Transitions[:3]
	if text := hint(); !strings.Contains(text, "set `liveness") {
		t.Errorf("without one:\n%s", text)
	}
}

func TestRunLogsTheWarningsOfAPass(t *testing.T) {
	child := exec.Command(os.Args[0], "-test.run=^TestRunFails$", "-test.v")
	child.Env = append(os.Environ(), "TATEST_RUN_PATTERN="+faultPath("warnings/partner-may-never-come.yaml"))
	if output, err := child.CombinedOutput(); err != nil || !strings.Contains(string(output), "warning: ") {
		t.Errorf("want a pass with a warning, got %v:\n%s", err, output)
	}
}

func TestExamplesPassStrictly(t *testing.T) {
	smttest.Solver(t, "")
	t.Parallel()
	paths, _ := filepath.Glob("../examples/*/*.yaml")
	for _, path := range paths {
		if net, err := spec.Load(path); err != nil || net.Semantics == "" {
			t.Errorf("%s does not state its semantics, or: %v", path, err)
		}
		// These two take seconds, and their own tests are strict.
		if name := filepath.Base(path); name != "raft.yaml" && name != "election.yaml" {
			tatest.Run(t, path, tatest.Strict())
		}
	}
}

func TestARecordingMustPutEachPartToTheTest(t *testing.T) {
	var rec *tatest.Recorder
	synctest.Test(t, func(*testing.T) {
		rec = tatest.NewRecorder()
		defer rec.Stop()
		rec.Set("up", true)
		rec.Set("never", false)
		rec.Set("ask", false)
		time.Sleep(2 * time.Second)
		rec.Set("ask", true)
		time.Sleep(time.Second)
	})
	for formula, want := range map[string]tatest.Verdict{
		"G (up -> (never -> F ask))":              tatest.Vacuous,
		"G F up -> G (never -> F ask)":            tatest.Vacuous,
		"G (!never || F[0,1s] ask)":               tatest.Vacuous,
		"G !(never && G[0,1s] ask)":               tatest.Vacuous,
		"G never -> F ask":                        tatest.Vacuous,
		"G (ask -> F[0,5s] never && G up)":        tatest.Vacuous,
		"G (up -> (ask -> F[0,5s] never))":        tatest.Vacuous,
		"G (!ask || F[0,5s] never)":               tatest.Vacuous,
		"G[10s,inf) up":                           tatest.Vacuous,
		"G[10s,inf) (up || G ask)":                tatest.Vacuous,
		"G (ask -> G[10s,inf) up)":                tatest.Vacuous,
		"F (up && G (ask -> F[0,5s] never))":      tatest.Vacuous,
		"G up -> G !ask":                          tatest.Vacuous,
		"G up -> G (!ask -> F[0,1s] ask)":         tatest.Vacuous,
		"G (ask -> nowon F never)":                tatest.Vacuous,
		"G (!ask -> (F[0,5s] never) U ask)":       tatest.Vacuous,
		"nowon G[10s,inf) up":                     tatest.Vacuous,
		"G (!ask -> (F[0,5s] ask) U ask)":         tatest.Holds,
		"G (up -> nowon G up)":                    tatest.Holds,
		"never || G (ask -> F[0,5s] never)":       tatest.Vacuous,
		"never R (ask -> F[0,5s] never)":          tatest.Vacuous,
		"nowon G (ask -> F[0,5s] never)":          tatest.Vacuous,
		"G (ask -> F[0,5s] never) <-> up":         tatest.Vacuous,
		"G (never -> F[0,5s] ask) <-> up":         tatest.Vacuous,
		"up || G (ask -> F[0,5s] never)":          tatest.Holds,
		"G (up -> F never) || G (up -> F ask)":    tatest.Holds,
		"G (up -> F[0,1s] never) || G up":         tatest.Holds,
		"G (up -> never R up)":                    tatest.Holds,
		"G F(0,inf) up":                           tatest.Holds,
		"G !never":                                tatest.Holds,
		"G !(never && ask)":                       tatest.Holds,
		"G (ask -> false || up)":                  tatest.Holds,
		"G[1s,inf) up":                            tatest.Holds,
		"F G ask":                                 tatest.Holds,
		"G F up -> G (ask -> G up)":               tatest.Holds,
		"G (up -> (!ask -> F[0,2s] ask && G up))": tatest.Holds,
	} {
		if got, err := rec.Check(t.Context(), formula); err != nil || got.Verdict != want {
			t.Errorf("%s: want %s, got %v, %v", formula, want, got, err)
		}
	}
}

func TestARecordingOfSignalsMustHaveOneThatIsAssumedOf(t *testing.T) {
	net := loadFault(t, "warnings/periodic-signal-comes-too-late.yaml")
	net.Signals = append(net.Signals, "noise")
	for signal, want := range map[string]tatest.Verdict{"noise": tatest.Vacuous, "ack": tatest.Holds} {
		var rec *tatest.Recorder
		synctest.Test(t, func(*testing.T) {
			rec = tatest.NewRecorder()
			defer rec.Stop()
			rec.Set(signal, true)
			time.Sleep(100 * time.Millisecond)
		})
		if got, err := rec.CheckConformance(t.Context(), net); err != nil || got.Verdict != want {
			t.Errorf("with only %s: want %s, got %v, %v", signal, want, got, err)
		}
	}
}
