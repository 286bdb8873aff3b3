package release1

import (
	"cmp"
	"encoding/json"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// eachSaved calls test with what the released binary printed for each line of commands.txt.
func eachSaved(t *testing.T, test func(t *testing.T, args, lines []string)) {
	for line := range strings.Lines(read(t, "results/commands.txt")) {
		words := strings.Fields(line)
		t.Run(words[0], func(t *testing.T) {
			lines := slices.Collect(strings.Lines(read(t, "results", words[0]+".json")))
			NewWithT(t).Expect(lines).NotTo(BeEmpty())
			test(t, append(words[1:], "--json"), lines)
		})
	}
}

func TestSavedResultsOpenWhole(t *testing.T) {
	eachSaved(t, func(t *testing.T, _, lines []string) {
		for _, line := range lines {
			result := decode[tatest.Result](t, line)
			again, err := json.Marshal(result)
			NewWithT(t).Expect(err).NotTo(HaveOccurred())
			mustKeep(t, "result", decode[any](t, line), decode[any](t, string(again)))
			mustBeRun(t, result)
		}
	})
}

func TestCommandPrintsTheSavedFields(t *testing.T) {
	eachSaved(t, func(t *testing.T, args, lines []string) {
		g := NewWithT(t)
		_, stdout, stderr := command(t, args...)
		printed := slices.Collect(strings.Lines(stdout))
		g.Expect(printed).To(HaveLen(len(lines)), stderr)
		for i, line := range printed {
			today := decode[map[string]any](t, line)
			for key, was := range decode[map[string]any](t, lines[i]) {
				// Wording, time and the choice of a run are free, but not whether they are there.
				if was != nil && slices.Contains([]string{"reason", "warnings", "seconds", "trace"}, key) {
					g.Expect(today).To(HaveKeyWithValue(key, BeAssignableToTypeOf(was)))
				} else {
					g.Expect(today).To(HaveKey(key))
					mustKeep(t, key, was, today[key])
				}
			}
			mustBeRun(t, decode[tatest.Result](t, line))
		}
	})
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	NewWithT(t).Expect(json.Unmarshal([]byte(text), &value)).To(Succeed(), text)
	return value
}

// mustKeep compares two JSON values. Objects may gain fields.
func mustKeep(t *testing.T, path string, was, now any) {
	g := NewWithT(t)
	switch was := was.(type) {
	case map[string]any:
		g.Expect(now).To(BeAssignableToTypeOf(was), path)
		for key := range was {
			g.Expect(now).To(HaveKey(key), path)
			mustKeep(t, path+"."+key, was[key], now.(map[string]any)[key])
		}
	case []any:
		g.Expect(now).To(HaveLen(len(was)), path)
		for i := range was {
			mustKeep(t, path+"[]", was[i], now.([]any)[i])
		}
	case nil:
		g.Expect(now).To(BeNil(), path)
	default:
		g.Expect(now).To(Equal(was), path)
	}
}

// mustBeRun plays a trace to a recorder and checks conformance, which is how a user can replay one.
func mustBeRun(t *testing.T, result tatest.Result) {
	if result.Trace == nil {
		return
	}
	g := NewWithT(t)
	net := load(t, result.File)
	edges := cmp.Or(net.Edges, spec.LeftClosed)
	var options []tatest.Option
	if i := slices.IndexFunc(net.Properties, func(p spec.Property) bool { return p.Name == result.Property }); i >= 0 {
		edges = cmp.Or(net.Properties[i].Edges, edges)
		for _, c := range net.Properties[i].Constants {
			options = append(options, tatest.WithConstant(c.Name, c.Value))
		}
	}
	// A recording shows neither which transition was taken nor its edge. These models have one automaton.
	for _, step := range result.Trace.Steps {
		for _, move := range step.Moves {
			transition := net.Automata[0].Transitions[move.Transition]
			g.Expect([]string{move.From, move.To}).To(HaveExactElements(transition.From, transition.To))
			g.Expect(move.Edge).To(Equal(edges))
		}
	}
	steps, end := unrolled(result.Trace)
	if result.Verdict == tatest.Fault {
		steps = steps[:len(steps)-1] // no run makes the step that faults
	}
	replayed, err := record(t, net, steps, end).CheckConformance(t.Context(), net, append(options, tatest.WithEdges(edges))...)
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(replayed.Verdict).To(Equal(tatest.Holds), replayed.String())
}

// unrolled adds a second round of an exact loop, which shows that the loop closes.
func unrolled(trace *tatest.Trace) (steps []tatest.Step, end *big.Rat) {
	steps = slices.Clone(trace.Steps)
	if trace.Loop == nil || !trace.Loop.Exact {
		return steps, trace.End
	}
	period := new(big.Rat).Sub(trace.End, steps[trace.Loop.From].Time)
	for _, step := range trace.Steps[trace.Loop.From:] {
		step.Time = new(big.Rat).Add(step.Time, period)
		steps = append(steps, step)
	}
	return steps, new(big.Rat).Add(trace.End, period)
}

func record(t *testing.T, net *spec.Network, steps []tatest.Step, end *big.Rat) (rec *tatest.Recorder) {
	set := func(values map[string]int64) {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if slices.ContainsFunc(net.Variables, func(v spec.Variable) bool { return v.Name == name && v.Range != "bool" }) {
				rec.SetInt(name, int(values[name]))
			} else {
				rec.Set(name, values[name] == 1)
			}
		}
	}
	synctest.Test(t, func(*testing.T) {
		start := time.Now()
		waitUntil := func(at *big.Rat) {
			seconds, _ := at.Float64()
			time.Sleep(time.Duration(seconds*1e9+0.5) - time.Since(start))
		}
		rec = tatest.NewRecorder()
		defer rec.Stop()
		automaton := net.Automata[0]
		rec.Enter(automaton.Name, cmp.Or(automaton.Initial, automaton.Locations[0].Name))
		for _, step := range steps {
			waitUntil(step.Time)
			set(step.Instant)
			for _, move := range step.Moves {
				rec.Enter(move.Automaton, move.To)
			}
			set(step.Variables)
		}
		waitUntil(end)
	})
	return rec
}
