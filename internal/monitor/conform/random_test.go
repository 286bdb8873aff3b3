package conform

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var seeds = flag.Uint64("seeds", 100, "how many random models each test tries")

// sighting is an event, with the network's own number for a location.
type sighting struct {
	time  time.Duration
	name  int // an automaton, or after those a variable
	value int64
}

// sample is a random network, and what some names did in a run of it.
type sample struct {
	net       *model.Network
	shown     []int
	opening   []sighting // the initial values
	sightings []sighting
	end       time.Duration
}

func duration(t exact.Number) time.Duration {
	nanoseconds, _ := t.Mul(exact.Int(int64(time.Second))).Int64()
	return time.Duration(nanoseconds)
}

func valueIn(s replay.State, name int) int64 {
	if name < len(s.Locations) {
		return int64(s.Locations[name])
	}
	return s.Values[name-len(s.Locations)]
}

func (s *sample) isSignal(name int) bool {
	return name >= len(s.net.Automata) && s.net.Variables[name-len(s.net.Automata)].Role == model.Signal
}

func (s *sample) isEvent(name int) bool {
	return name >= len(s.net.Automata) && s.net.Variables[name-len(s.net.Automata)].Role == model.Event
}

// nameSome gives each automaton an event, which some of its transitions are.
func nameSome(source random.Source, net *model.Network) {
	for a := range net.Automata {
		name := fmt.Sprint("e", a)
		for i := range net.Automata[a].Transitions {
			if t := &net.Automata[a].Transitions[i]; source(2) == 0 {
				t.Name = name
				t.Event = model.VarID(len(net.Variables))
			}
		}
		net.Variables = append(net.Variables, model.Variable{Decl: model.Decl{Name: name, Owner: a}, Role: model.Event, Bool: true, Max: 1})
	}
}

func newSample(source random.Source, steps int) *sample {
	net := source.Network(random.Features{Signals: true, Faults: true})
	net.Durations, net.Names = true, model.Scope{}
	nameSome(source, net)
	for id, v := range net.Variables {
		net.Names[v.Name] = model.Value{Expr: model.Var(id), Bool: v.Bool}
	}
	trace := source.Run(net, steps)
	if trace == nil || trace.Fault != nil {
		return nil
	}
	s := &sample{net: net, end: duration(trace.Run.End)}
	for name := range len(net.Automata) + len(net.Variables) {
		if name == 0 || source(2) == 0 {
			s.shown = append(s.shown, name)
		}
		if slices.Contains(s.shown, name) && !s.isEvent(name) {
			s.opening = append(s.opening, sighting{0, name, valueIn(trace.Frames[0].Entered, name)})
		}
	}
	for _, f := range trace.Frames[1:] {
		made := s.madeBy(duration(f.Time), f.Before, f.Seen, f.Entered)
		if source(2) == 0 && net.Semantics == model.Interleaved {
			slices.Reverse(made)
		}
		s.sightings = append(s.sightings, made...)
	}
	return s
}

func (s *sample) madeBy(at time.Duration, before, seen, entered replay.State) (made []sighting) {
	for _, name := range s.shown {
		old := valueIn(before, name)
		if s.isEvent(name) && valueIn(seen, name) != 0 {
			made = append(made, sighting{at, name, 1})
		}
		if now := valueIn(seen, name); s.isSignal(name) && now != old {
			made, old = append(made, sighting{at, name, now}), now
		}
		if now := valueIn(entered, name); now != old {
			made = append(made, sighting{at, name, now})
		}
	}
	return made
}

// perturb changes one thing, and then drops the events that no longer change anything.
func (s *sample) perturb(source random.Source) {
	const half = time.Second / 2
	if kind := source(5); kind == 0 || len(s.sightings) == 0 {
		s.end += time.Duration(1+source(4)) * half
	} else if i := source(len(s.sightings)); kind == 1 {
		s.sightings = slices.Delete(s.sightings, i, i+1)
	} else if kind == 2 && s.isEvent(s.sightings[i].name) {
		s.sightings = slices.Insert(s.sightings, i, s.sightings[i])
	} else if kind == 2 {
		s.sightings[i].value = int64(source(2))
	} else {
		s.sightings[i].time = min(max(s.sightings[i].time+time.Duration(source(5)-2)*half, half), s.end)
		slices.SortStableFunc(s.sightings, func(a, b sighting) int { return int(a.time.Milliseconds() - b.time.Milliseconds()) })
	}
	values := map[int]int64{}
	for _, e := range s.opening {
		values[e.name] = e.value
	}
	s.sightings = slices.DeleteFunc(s.sightings, func(e sighting) bool {
		same := values[e.name] == e.value
		values[e.name] = e.value
		return same && !s.isEvent(e.name)
	})
}

func (s *sample) recording(t *testing.T) *recording.Recording {
	r := &recording.Recording{End: s.end}
	for _, e := range slices.Concat(s.opening, s.sightings) {
		var err error
		if id := e.name - len(s.net.Automata); id < 0 {
			a := s.net.Automata[e.name]
			err = r.Enter(e.time, a.Name, a.Locations[e.value].Name, 0)
		} else if v := s.net.Variables[id]; v.Role == model.Event {
			err = r.Happen(e.time, v.Name, 0)
		} else if v.Bool {
			err = r.Set(e.time, v.Name, recording.Boolean, e.value, 0)
		} else {
			err = r.Set(e.time, v.Name, recording.Integer, e.value, 0)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range s.shown {
		if s.isEvent(name) && r.Declare(s.net.Variables[name-len(s.net.Automata)].Name, recording.Instant) != nil {
			t.Fatal("an event cannot be declared")
		}
	}
	return r
}

func (s *sample) conforms(t *testing.T, seed uint64, plain bool) bool {
	n, err := newNetwork(s.net, time.Second)
	if err != nil {
		t.Fatal(err)
	}
	search, err := newSearch(s.recording(t), n, defaultMemory)
	if err != nil {
		t.Fatal(err)
	}
	search.plain, search.stride, search.crowd = plain, search.grain/2, int(seed%2)*crowd
	outcome, err := (&Monitor{search: search}).Find(t.Context(), engine.Goal{Kind: engine.Conform})
	if err != nil {
		t.Fatalf("seed %d: %v\n%s", seed, err, s)
	}
	return outcome.Found()
}

// conformsInParts gives the monitor the recording up to each half second in turn.
func (s *sample) conformsInParts(t *testing.T, seed uint64) bool {
	whole := s.recording(t)
	part := whole.Snapshot()
	cut := func(end time.Duration) {
		part.End = min(end, whole.End)
		part.Events = slices.DeleteFunc(slices.Clone(whole.Events), func(e recording.Event) bool { return e.Time > end })
	}
	cut(0)
	m, err := New(&part, &query.Query{Net: s.net}, Options{})
	for conforms := true; err == nil && conforms && part.End < whole.End; cut(part.End + time.Second/2) {
		conforms, err = m.Follow(t.Context())
		if conforms {
			m.Outlook(nil) // which must leave no trace
		}
	}
	var outcome engine.Outcome
	if err == nil {
		outcome, err = m.Find(t.Context(), engine.Goal{Kind: engine.Conform})
	}
	if err != nil {
		t.Fatalf("seed %d: %v\n%s", seed, err, s)
	}
	return outcome.Found()
}

func (s *sample) String() string {
	return fmt.Sprintf("%s\n%v %v up to %s", random.Describe(s.net), s.opening, s.sightings, s.end)
}

func TestWhatARunShowsConforms(t *testing.T) {
	events, named := 0, 0
	for seed := range *seeds {
		if s := newSample(random.Seeded(seed), 8); s != nil {
			if events += len(s.sightings); !s.conforms(t, seed, false) {
				t.Fatalf("seed %d: a run does not conform\n%s", seed, s)
			}
			named += int(model.Bool(slices.ContainsFunc(s.sightings, func(e sighting) bool { return s.isEvent(e.name) })))
		}
	}
	if events < int(*seeds) || named < int(*seeds)/10 {
		t.Errorf("only %d events were tried, and %d runs with a named transition", events, named)
	}
}

// A pass is confirmed by the replay. This shows that a failure is right too, as far as a grid can.
func TestPerturbedRunsAgreeWithThePlainSearchAndWithBruteForce(t *testing.T) {
	counts := map[[2]bool]int{}
	for seed := range *seeds {
		source := random.Seeded(seed)
		s := newSample(source, 4)
		if s == nil {
			continue
		}
		s.perturb(source)
		fast, plain, brute := s.conforms(t, seed, false), s.conforms(t, seed, true), s.bruteForce()
		if s.net.Semantics == model.Interleaved && s.conformsInParts(t, seed) != plain {
			t.Fatalf("seed %d: the whole recording gives %t, and its parts do not\n%s", seed, plain, s)
		}
		if counts[[2]bool{fast, brute}]++; fast != plain || brute && !fast {
			t.Fatalf("seed %d: the search says %t, the plain one %t and brute force %t\n%s", seed, fast, plain, brute, s)
		}
	}
	passes, failures, offGrid := counts[[2]bool{true, true}], counts[[2]bool{false, false}], counts[[2]bool{true, false}]
	if t.Logf("%d conform, %d do not, %d only off the grid", passes, failures, offGrid); min(passes, failures) < int(*seeds)/10 || offGrid > passes/20 {
		t.Error("the comparison is too weak")
	}
}

// guess is a concrete state that explains so many sightings.
type guess struct {
	replay.State
	explained int
}

// guesses is a set, in the order of arrival.
type guesses struct {
	list []guess
	seen map[string]bool
}

func (g *guesses) add(state replay.State, explained int) {
	key := fmt.Sprint(state.Locations, state.Values, explained)
	for _, c := range state.Clocks {
		// No bound of a random network is above 3, and no clock is set above 1.
		key += fmt.Sprint(exact.Min(c, exact.Int(5)), exact.Max(exact.Min(c.Sub(state.Clocks[0]), exact.Int(4)), exact.Int(-4)))
	}
	if !g.seen[key] {
		g.list, g.seen[key] = append(g.list, guess{state, explained}), true
	}
}

// bruteForce tries every step at every quarter of a second, on the replay's concrete states.
func (s *sample) bruteForce() bool {
	const quarter = time.Second / 4
	current, interleaved := &guesses{seen: map[string]bool{}}, s.net.Semantics == model.Interleaved
	for _, signal := range []int64{0, 1} {
		state := replay.Initial(s.net)
		for _, id := range s.net.Signals() {
			state.Values[id] = signal
		}
		if !slices.ContainsFunc(s.opening, func(e sighting) bool { return valueIn(state, e.name) != e.value }) {
			current.add(state, 0)
		}
	}
	for now := time.Duration(0); ; now += quarter {
		stepped := current
		if !interleaved && now > 0 {
			stepped = &guesses{seen: map[string]bool{}}
		}
		for i := 0; i < len(current.list) && (interleaved || now > 0); i++ {
			g := current.list[i]
			if now == s.end && g.explained == len(s.sightings) {
				return true
			}
			s.tryAll(g, now, stepped)
		}
		current = &guesses{seen: map[string]bool{}}
		for _, g := range stepped.list {
			if now == s.end && g.explained == len(s.sightings) && canStop(g.State) {
				return true
			}
			if later, err := g.Wait(exact.Ratio(1, 4)); err == nil && (g.explained == len(s.sightings) || s.sightings[g.explained].time > now) {
				current.add(later, g.explained)
			}
		}
		if now == s.end {
			return false
		}
	}
}

func canStop(state replay.State) bool {
	for a := range state.Locations {
		if stays, _ := state.Stays(a, replay.Strictly); !stays {
			return false
		}
	}
	return true
}

func (s *sample) tryAll(g guess, now time.Duration, into *guesses) {
	for _, step := range everyStep(g.State) {
		seen, entered, err := g.Take(step)
		if err == nil {
			_, err = entered.Enabled()
		}
		if err != nil {
			continue
		}
		made, rest := s.madeBy(now, g.State, seen, entered), s.sightings[g.explained:]
		if len(made) <= len(rest) && !slices.ContainsFunc(made, func(e sighting) bool { return !slices.Contains(rest[:len(made)], e) }) {
			into.add(entered, g.explained+len(made))
		}
	}
}

func everyStep(state replay.State) (steps []model.Step) {
	net, moves := state.Net, [][]model.Move{nil}
	if net.Semantics == model.Interleaved {
		enabled, _ := state.Enabled()
		moves = slices.AppendSeq(moves, state.Actions(enabled))
	}
	for a := 0; a < len(net.Automata) && net.Semantics == model.Simultaneous; a++ {
		for _, others := range moves {
			for i, t := range net.Automata[a].Transitions {
				for _, edge := range []model.Edge{model.LeftClosed, model.RightClosed} {
					if t.From == state.Locations[a] && (edge == net.Edges || net.Edges == model.Unrestricted) {
						moves = append(moves, append(slices.Clip(others), model.Move{Automaton: a, Transition: i, Edge: edge}))
					}
				}
			}
		}
	}
	for _, m := range moves {
		for value := range 1 + 3*len(net.Signals()) {
			steps = append(steps, model.Step{Moves: m, Signals: []model.SignalValue{{At: value&1 > 0, After: value&2 > 0}}[:len(net.Signals())]})
		}
	}
	return steps
}
