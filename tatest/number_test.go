package tatest_test

import (
	"cmp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/gotatest/go-tatest/encode"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func modelOf(t *testing.T, yaml string) *spec.Network {
	t.Helper()
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(yaml)}}, "m.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// server answers one request, with an invariant and a guard to fill in.
func server(invariant, guard string) string {
	return `semantics: interleaved
automata:
  S:
    clocks: [x]
    locations: {idle: , busy: {invariant: "` + invariant + `"}, done: }
    transitions:
      - {name: ask, from: idle, to: busy, do: x = 0}
      - {name: reply, from: busy, to: done, guard: "` + guard + `"}
`
}

// retrying tries once a second, and succeeds only while the link is up.
const retrying = `semantics: interleaved
signals: [up]
automata:
  S:
    clocks: [x]
    locations: {idle: , busy: {invariant: x <= 1s}, done: }
    transitions:
      - {name: ask, from: idle, to: busy, do: x = 0}
      - {from: busy, guard: x >= 1s && !up, do: x = 0}
      - {name: reply, from: busy, to: done, guard: x >= 1s && up}
`

const instances = `semantics: interleaved
automata:
  P:
    for: i in 1..3
    clocks: {x: {drift: 0.1}}
    locations: {idle: , busy: {invariant: x <= i * 1s}}
    transitions:
      - {name: ask, from: idle, to: busy, do: x = 0}
      - {name: reply, from: busy, to: idle, guard: x >= i * 1s}
`

const counting = `semantics: interleaved
variables: {n: 0..40}
automata:
  S:
    clocks: [x]
    locations: {idle: , busy: {invariant: x <= 1}, done: }
    transitions:
      - {name: ask, from: idle, to: busy, do: x = 0}
      - {from: busy, guard: n < 40, do: x = 0; n++}
      - {name: reply, from: busy, to: done}
`

const (
	deadline = "G (S.ask -> F[0,?] S.reply)"
	earliest = "G (S.ask -> G[0,?) !S.reply)"
)

func TestAFormulaAsksForANumber(t *testing.T) {
	simultaneous := tatest.WithSemantics(spec.Simultaneous)
	for _, c := range []struct {
		name, model, formula string
		options              []tatest.Option
		verdict              tatest.Verdict
		value                string
		limit                tatest.Number
		says                 string
	}{
		{name: "attained", model: server("x <= 20ms", "x >= 2ms"), formula: deadline, value: "<= 20ms", limit: "20ms", says: "at t=20ms, 20ms later"},
		{name: "not attained", model: server("x < 20ms", "x >= 2ms"), formula: deadline, value: "< 20ms", limit: "20ms", says: "In a slow run"},
		{name: "earliest", model: server("x <= 20ms", "x >= 2ms"), formula: earliest, value: ">= 2ms", limit: "2ms", says: "at t=2ms, 2ms later"},
		{name: "not quite", model: server("x <= 20ms", "x > 2ms"), formula: earliest, value: "> 2ms", limit: "2ms", says: "In a quick run"},
		{name: "at once", model: server("x <= 20ms", "true"), formula: earliest, value: ">= 0", limit: "0s"},
		{name: "no time", model: server("x <= 0", "true"), formula: deadline, value: "<= 0", limit: "0"},
		{name: "plain numbers", model: server("x <= 2.5", "x >= 1"), formula: deadline, value: "<= 2.5", limit: "2.5"},
		{name: "thirds", model: server("x <= 1s/3.0", "true"), formula: deadline, value: "<= 1/3s", limit: "333.333334ms"},
		{name: "simultaneous", model: server("x <= 5", "true"), formula: deadline, options: []tatest.Option{simultaneous}, value: "<= 5", limit: "5"},
		{name: "a clock passes its bound", model: server("x <= 5s", "x >= 5s"), formula: "G (S.ask -> F[0,?] S.x > 3s)", value: "just over 3s", limit: "3.000000001s"},
		{name: "a bound", model: server("x <= 5", "x > 1"), formula: deadline, options: []tatest.Option{tatest.WithBound(6)}, value: "<= 5", limit: "5", says: "The bound was not used"},
		{name: "a bound that is too short", model: counting, formula: deadline, options: []tatest.Option{tatest.WithBound(4), tatest.WithEncoding(tatest.Direct)}, value: "<= 41", limit: "41"},
		{name: "the slowest instance drifts", model: instances, formula: "forall (i in 1..3) G (P[i].ask -> F[0,?] P[i].reply)", value: "<= 3.3s", limit: "3.3s", says: "P[3].reply"},
		{name: "the quickest", model: instances, formula: "G forall (i in 1..3) P[i].ask -> G[0,?) !P[i].reply", value: ">= 900ms", limit: "900ms", says: "P[1].reply"},
		{name: "between two events", model: instances, formula: "G (P[2].reply -> G(0,?) !P[2].reply)", value: ">= 1.8s", limit: "1.8s"},
		{name: "far beyond the model's times", model: counting, formula: deadline, value: "<= 41", limit: "41"},
		{name: "assumed in time", model: retrying + "assume: ['F[0,2500ms] G up']", formula: deadline, value: "<= 3s", limit: "3s"},
		{name: "switched off", model: counting, formula: "G (1 > 2 -> F[0,?] S.reply)"},

		{name: "never", model: server("true", "x >= 2ms"), formula: deadline, verdict: tatest.Violated, says: "No deadline is enough. At t=0 S.ask happens"},
		{name: "only liveness", model: server("true", "true") + "      - {from: done}\nliveness: strong-transition", formula: deadline, verdict: tatest.Violated, says: "not for ever"},
		{name: "only assumed", model: server("true", "x >= 2ms") + "assume: [F S.done]", formula: deadline, verdict: tatest.Violated, says: "not for ever"},
		{name: "assumed of a cycle", model: retrying + "assume: [F G up]", formula: deadline, verdict: tatest.Violated, says: "not for ever"},
		{name: "another conjunct", model: server("x <= 5", "true"), formula: earliest + " && G !S.done", verdict: tatest.Violated, says: "S.done holds"},
		{name: "no trigger", model: server("x <= 5", "true"), formula: "G (S.busy && S.x > 5 -> F[0,?] S.done)", verdict: tatest.Vacuous, says: "never comes"},
		{name: "no reply", model: server("x <= 5", "true"), formula: "G (S.done -> G[0,?) !S.ask)", verdict: tatest.Vacuous, says: "S.ask never follows"},
		{name: "no reply allowed", model: server("x <= 5", "true"), formula: "G (S.done -> G[0,?) !S.ask)", options: []tatest.Option{tatest.AllowVacuous()}, value: "never"},
		{name: "no need", model: server("x <= 5", "x >= 2"), formula: "G (S.ask -> F[0,?] S.reply || F S.done)", verdict: tatest.Vacuous, says: "asks for no deadline"},
		{name: "no need allowed", model: server("x <= 5", "x >= 2"), formula: "G (S.ask -> F(0,?] S.reply || F S.done)", options: []tatest.Option{tatest.AllowVacuous()}, value: "any"},
		{name: "a hang", model: server("x <= 5", "x <= 3"), formula: deadline, verdict: tatest.Vacuous, says: "hangs"},
		{name: "a fault", model: strings.Replace(counting, "n < 40", "n <= 40", 1), formula: deadline, verdict: tatest.Fault},
		{name: "no time to check", model: counting, formula: deadline, options: []tatest.Option{tatest.WithTimeout(1)}, verdict: tatest.Unknown, says: "While trying the interval"},
	} {
		t.Run(c.name, func(t *testing.T) {
			options := append([]tatest.Option{tatest.WithTimeout(time.Minute)}, c.options...)
			r, err := tatest.Check(t.Context(), modelOf(t, c.model), c.formula, options...)
			if err != nil {
				t.Fatal(err)
			}
			text := strings.Join(strings.Fields(r.String()), " ")
			if r.Verdict != cmp.Or(c.verdict, tatest.Holds) || r.Value != c.value || r.Limit() != c.limit || !strings.Contains(text, c.says) {
				t.Errorf("got %s, %q, %q:\n%s", r.Verdict, r.Value, r.Limit(), r)
			}
		})
	}
}

func TestAQuestionMarkWithoutMeaningIsRefused(t *testing.T) {
	net := modelOf(t, server("x <= 5", "true"))
	for formula, want := range map[string]string{
		"G (S.ask -> F[?,5] S.reply)":             "column 15: a \"?\" stands only for the whole upper bound",
		"G (S.ask -> F[0,?+1] S.reply)":           "column 17: a \"?\" stands only",
		"G (S.busy -> S.x <= ?)":                  "tatest tune",
		"G (S.x <= ? || S.idle)":                  "tatest tune",
		"G (S.ask -> F[1,?] S.reply)":             "column 15: an interval that ends in \"?\" must start at 0",
		"F[0,?] S.ask && F[0,?] S.reply":          "column 21: a formula can ask for only one number",
		"G !(S.ask && F[0,?] S.reply)":            "under a negation",
		"G (F[0,?] S.reply -> S.busy)":            "on the left",
		"F G[0,?) S.busy":                         "other than G",
		"exists (i in 1..2) F[0,?] S.x > i":       "exists",
		"G (S.busy <-> F[0,?] S.reply)":           "inside",
		"G (S.busy -> S.busy U[0,?] S.reply)":     "only F and G",
		"G count[0,?] S.ask <= 1":                 "only F and G",
		"G (deadlock -> F[0,?] S.done) && !S.ask": "deadlock",
	} {
		if _, err := tatest.Check(t.Context(), net, formula); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", formula, err, want)
		}
	}
	rec := tatest.NewRecorder()
	rec.Set("ask", true)
	rec.Stop()
	_, assumed := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(retrying + "assume: ['F[0,?] up']")}}, "m.yaml")
	_, recorded := rec.Check(t.Context(), "G (ask -> F[0,?] ask)")
	_, sampled := tatest.Check(t.Context(), modelOf(t, "signals: [a]"), "F[0,?] a", tatest.WithSampling(1))
	_, encoded := encode.CLTLoc(net, deadline)
	for want, err := range map[string]error{"m.yaml:11:15: only a formula": assumed, "recording": recorded, "sampling cannot": sampled, "several checks": encoded} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// In the earliest violation, B enters just as A has to leave. Later ones overlap by up to 3.
const overlapping = `semantics: interleaved
constants: {ENTER: 2}
automata:
  A:
    clocks: [x]
    locations: {in: {invariant: x <= 5}, out: }
    transitions: [{from: in, to: out}]
  B:
    clocks: [y]
    locations: {out: , glimpse: {urgent: true, labels: [inside]}, ready: , in: {labels: [inside]}}
    transitions:
      - {from: out, to: glimpse}
      - {from: glimpse, to: ready}
      - {from: ready, to: in, guard: y >= ENTER}
`

func TestAViolationThatLastsIsPreferred(t *testing.T) {
	for enter, want := range map[int]string{2: "At t=2 A.in and inside hold. That lasts for at least 3, up to t=5.", 5: "The last state lasts no time"} {
		r, err := tatest.Check(t.Context(), modelOf(t, overlapping), "G !(A.in && inside)", tatest.WithConstant("ENTER", enter))
		if err != nil {
			t.Fatal(err)
		}
		if text := r.String(); !strings.Contains(text, want) || strings.Count(text, " lasts ") != 1 {
			t.Errorf("want %q in:\n%s", want, text)
		}
	}
}
