package spec_test

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

// Each mistake here is an unknown name that occurs once in this file, which is where it must be cited.

var packageLevel = &spec.Network{
	Clocks:   []string{"x"},
	Sampling: spec.Sampling{Period: "1 + wrongPeriod"},
	Assume:   []string{"true", "G wrongAssumption"},
	Functions: `
		func f() int {
			return wrongInRaw
		}`,
	Automata: []spec.Automaton{
		{Name: "Twin1", Locations: []spec.Location{{Name: "idle"}}},
		{Name: "Twin2", Locations: []spec.Location{{Name: "idle"}}, Transitions: []spec.Transition{
			{From: "idle", Guard: "x > 1 && wrongGuard"},
			{From: "idle", Do: "x = 0\n\tx = wrongAfterEscapes"},
			{From: "idle", Guard: "x > 1 && " +
				`x < wrongInSecondPart`},
			{From: "idle, wrongSource"},
		}},
		helper("Made"),
		{Name: "Lists", Locations: sharedLocations, Transitions: append([]spec.Transition{{From: "only", Guard: "wrongInAppend"}}, table["k"]...)},
	},
	Properties: []spec.Property{{Name: "p", Formula: "G wrongFormula"}},
}

var (
	sharedLocations = []spec.Location{{Name: "only", Invariant: "wrongInVariable"}}
	table           = map[string][]spec.Transition{"k": {{From: "only", Guard: "wrongInMap"}}}
)

func helper(name string) spec.Automaton {
	return spec.Automaton{Name: name, Locations: []spec.Location{{Name: "made", Invariant: "x <= wrongInHelper"}}}
}

// placeOf returns where this file first has a text.
func placeOf(t *testing.T, text string) string {
	t.Helper()
	data, err := os.ReadFile("site_test.go")
	before, _, found := strings.Cut(string(data), text)
	if err != nil || !found {
		t.Fatalf("this file lacks %s: %v", text, err)
	}
	return fmt.Sprintf("site_test.go:%d:%d", strings.Count(before, "\n")+1, len(before)-strings.LastIndex(before, "\n"))
}

// expectPlaces takes, for the path of each mistake, the text that it is at, or nothing for the path alone.
func expectPlaces(t *testing.T, err error, want map[string]string) {
	t.Helper()
	for _, e := range spec.Errors(err) {
		text, expected := want[e.Path]
		delete(want, e.Path)
		switch {
		case !expected:
			t.Errorf("unexpected: %v", e)
		case text == "" && (e.File != "" || e.Line != 0):
			t.Errorf("a place that is not certain: %v", e)
		case text != "" && !strings.HasPrefix(e.Error(), placeOf(t, text)+": "+e.Path+": "):
			t.Errorf("not at %s: %v", placeOf(t, text), e)
		}
	}
	if len(want) > 0 {
		t.Errorf("no mistakes at %v in %v", want, err)
	}
}

func TestGoModelCitesItsSource(t *testing.T) {
	errs := make([]error, 4)
	var all sync.WaitGroup
	for i := range errs {
		all.Go(func() { errs[i] = packageLevel.Validate() })
	}
	all.Wait()
	for _, err := range errs {
		expectPlaces(t, err, map[string]string{
			"Sampling.Period": "wrongPeriod", "Assume[1]": "wrongAssumption", "Functions": "wrongInRaw", "Properties[0].Formula": "wrongFormula",
			"Automata[1].Transitions[0].Guard": "wrongGuard", "Automata[1].Transitions[1].Do": "wrongAfterEscapes",
			"Automata[1].Transitions[2].Guard": "wrongInSecondPart", "Automata[1].Transitions[3].From": "wrongSource",
			"Automata[2].Locations[0].Invariant": "wrongInHelper", "Automata[3].Locations[0].Invariant": "wrongInVariable",
			"Automata[3].Transitions[0].Guard": "wrongInAppend", "Automata[3].Transitions[1].Guard": "wrongInMap",
		})
	}
	if file, line := packageLevel.Properties[0].Position(); file != "" || line != 0 {
		t.Errorf("the property has the position %s:%d", file, line)
	}
}

func TestGoModelCitesOnlyWhatIsCertain(t *testing.T) {
	twins := []spec.Transition{{From: "here", Guard: "wrongTwice"}, {From: "here", Guard: "wrongTwice"}}
	n := &spec.Network{Name: "changed", Automata: []spec.Automaton{{
		Name:      "Changed",
		Locations: []spec.Location{{Name: "here", Invariant: "wrongButKept"}, {Name: "idle", Invariant: strings.ToLower("1 < WRONG")}},
		Transitions: []spec.Transition{
			{From: "here", Guard: "true"},
			{From: "idle", Guard: "wrongAndKept"},
		},
	}}}
	a := &n.Automata[0]
	a.Transitions[0].Guard = "wrongLater"
	a.Transitions = append(a.Transitions, twins[1], spec.Transition{From: "here", Guard: "wrongAdded"})
	// This one is equal to a transition of another automaton, and is not that one.
	var alike spec.Transition
	alike.From = "idle, " + "wrongSource"
	a.Transitions = append(a.Transitions, alike)
	expectPlaces(t, n.Validate(), map[string]string{
		"Automata[0].Locations[0].Invariant": "wrongButKept", "Automata[0].Locations[1].Invariant": `strings.ToLower("1`,
		"Automata[0].Transitions[0].Guard": "", "Automata[0].Transitions[1].Guard": "wrongAndKept",
		"Automata[0].Transitions[2].Guard": "", "Automata[0].Transitions[3].Guard": "wrongAdded", "Automata[0].Transitions[4].From": "",
	})
}

func TestGoAdditionToALoadedModelCitesItsSource(t *testing.T) {
	n, err := spec.Load(saveModel(t, "m.yaml", "signals: [s]"))
	if err != nil {
		t.Fatal(err)
	}
	n.Properties = append(n.Properties, spec.Property{Name: "added", Formula: "G wrongInAddition"})
	expectPlaces(t, n.Validate(), map[string]string{"Properties[0].Formula": "wrongInAddition"})
}

func TestGoTransitionHasItsLine(t *testing.T) {
	n := &spec.Network{Automata: []spec.Automaton{{
		Name: "Mover", Locations: []spec.Location{{Name: "start"}},
		Transitions: []spec.Transition{{From: "start", To: "start"}},
	}}}
	q, err := n.Compile(query.Request{Formula: "true"})
	if err != nil {
		t.Fatal(err)
	}
	want := placeOf(t, `{From: "start"`) + ": Automata[0].Transitions[0]"
	if got := q.Net.Automata[0].Transitions[0].Pos.String(); got != want || q.Origin.File != "" {
		t.Errorf("the transition is at %s, want %s; the model's file is %q", got, want, q.Origin.File)
	}
}

func BenchmarkValidateGoModel(b *testing.B) {
	n := &spec.Network{Clocks: []string{"x"}, Automata: []spec.Automaton{{
		Name: "Timed", Locations: []spec.Location{{Name: "wait", Invariant: "x <= 2"}},
		Transitions: []spec.Transition{{From: "wait", Guard: "x >= 1", Do: "x = 0"}},
	}}}
	for b.Loop() {
		if err := n.Validate(); err != nil {
			b.Fatal(err)
		}
	}
}
