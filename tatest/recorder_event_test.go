package tatest_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

// logOf reads a script such as "up=true 2s request:a beat Door>open 1s", in which a duration is a wait.
func logOf(script string) *tatest.Recorder {
	rec := tatest.NewRecorder()
	var now time.Duration
	for word := range strings.FieldsSeq(script) {
		if delay, err := time.ParseDuration(word); err == nil {
			now += delay
		} else if name, value, ok := strings.Cut(word, "="); ok {
			rec.At(now).Set(name, value == "true")
		} else if name, location, ok := strings.Cut(word, ">"); ok {
			rec.At(now).Enter(name, location)
		} else if name, key, ok := strings.Cut(word, ":"); ok {
			rec.At(now).EventFor(name, key)
		} else {
			rec.At(now).Event(word)
		}
	}
	rec.At(now).Stop()
	return rec
}

// words returns a text with single spaces for its line breaks.
func words(text any) string { return strings.Join(strings.Fields(fmt.Sprint(text)), " ") }

const answered = "forall (id in request) G (request(id) -> F[0,200ms] reply(id))"

func TestRecorderEvents(t *testing.T) {
	for _, c := range []struct {
		script, formula string
		want            tatest.Verdict
		says            string
	}{
		{"1s beat 1s beat 1s beat 1h", "G F[0,1s] beat", tatest.Violated, "t=3s beat"},
		{"1s beat 1s beat 1s beat 1s", "G F[0,1s] beat", tatest.Holds, ""},
		{"beat=true 1s beat=true 1s beat=true 1h", "G F[0,1s] beat", tatest.Holds, "use Event"},
		{"beat 1s", "!beat && F[0,0] beat", tatest.Holds, ""},
		{"1s a b 1s", "G !(a && b)", tatest.Holds, ""},
		{"1s a b 1s", "G (a -> F[0,0] b)", tatest.Holds, ""},
		{"1s b a 1s", "G (a -> F[0,0] b)", tatest.Violated, ""},
		{"1s a", "G !a", tatest.Violated, "a happens"},
		{"1s a a a 2s", "G count[0,1s] a <= 3", tatest.Holds, ""},
		{"1s a a a 1s a 2s", "G count[0,1s] a <= 3", tatest.Violated, "a happens 4 times"},
		{"1s a a a 1s a 2s", "G count[0,1s) a <= 3", tatest.Holds, ""},
		{"1s go 1s a a 5s", "G (go -> count[0,2s] a == 2)", tatest.Holds, ""},
		{"1s go 1s a 5s", "G (go -> count[0,2s] a >= 2)", tatest.Violated, "a happens once only"},
		{"request:a request:b 100ms reply:b reply:a 1s", answered, tatest.Holds, ""},
		{"request:a request:b 100ms reply:a reply:a 1s", answered, tatest.Violated, `reply("b")`},
		{"request:a 1s", answered, tatest.Violated, `the key "a"`},
		{"request:a reply:a request:b request:c 100ms", answered, tatest.Holds, "2 obligations"},
		{"reply:z request:a 100ms", answered, tatest.Vacuous, "record for longer"},
		{"Api.ask:a Api.ask:b 1s Api.ask:a 1s", "G forall (k in Api.ask) (count Api.ask(k) <= 1)", tatest.Violated, `Api.ask("a") happens 2 times`},
		{"request:a request:b 1s", "G count[0,1s] request <= 1", tatest.Violated, `request("b")`},
	} {
		result, err := logOf(c.script).Check(t.Context(), c.formula)
		if err != nil || result.Verdict != c.want || !strings.Contains(words(result), c.says) {
			t.Errorf("%s on %s: want %s with %q, got the error %v or\n%s", c.formula, c.script, c.want, c.says, err, result)
		}
	}
}

func TestRecorderEventMistakes(t *testing.T) {
	const script = "up=true beat request:a reply:a 1s"
	for formula, want := range map[string]string{
		"forall (id in request) G !replly(id)":                               "replly was never recorded",
		"exists (id in request) F reply(id)":                                 "only forall",
		"!forall (id in request) F reply(id)":                                "only forall",
		"forall (a in request, b in reply) G !(request(a) && reply(b))":      "only one quantifier",
		"forall (a in request) forall (b in reply) F request(a) || reply(b)": "only one quantifier",
		"forall (id in beat) F beat(id)":                                     "beat has no keys",
		"forall (id in request) F up(id)":                                    "up is no event",
		"forall (id in request) id > 0":                                      "id is a key",
		"F request(1)":                                                       "must be the variable",
		"G count[0,1s] up <= 1":                                              "no event",
	} {
		if _, err := logOf(script).Check(t.Context(), formula); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want an error with %q, got %v", formula, want, err)
		}
	}
	for want, record := range map[string]func(*tatest.Recorder){
		"use At for all":     func(rec *tatest.Recorder) { rec.At(1).Event("a"); rec.Event("a") },
		"for all or for":     func(rec *tatest.Recorder) { rec.Event("a"); rec.At(1).Event("a") },
		"before the start":   func(rec *tatest.Recorder) { rec.At(-1).Event("a") },
		"has an event at 2s": func(rec *tatest.Recorder) { rec.At(2 * time.Second).Event("a"); rec.At(1).Stop() },
		"as an event before": func(rec *tatest.Recorder) { rec.Event("a"); rec.Set("a", true) },
	} {
		rec := tatest.NewRecorder()
		record(rec)
		rec.Stop()
		if _, err := rec.Check(t.Context(), "F a"); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "recorder_event_test.go") {
			t.Errorf("want an error with %q and its line, got %v", want, err)
		}
	}
}

func TestRecorderSortsGivenTimes(t *testing.T) {
	rec := tatest.NewRecorder()
	rec.At(2*time.Second).Set("a", false)
	rec.At(time.Second).Event("go")
	rec.At(0).Set("b", true)
	rec.At(0).Set("a", true)
	rec.Stop()
	result, err := rec.Check(t.Context(), "a && b && G (go -> a && F[1s,1s] !a)", tatest.Strict())
	if err != nil || result.Verdict != tatest.Holds {
		t.Error(result, err)
	}
}

// The same events under a name for each key, with the quantifier written out, take none of the code for keys.
func TestRecorderKeysAgreeWithTheirExpansion(t *testing.T) {
	formulas := []string{
		"G (ask(id) -> F[0,2s] get(id))",
		"G (ask(id) && up -> F[0,2s] (get(id) || !up))",
		"G (get(id) -> O[0,2s] (ask(id) && H[0,1s] up))",
		"G (ask(id) -> G[0,1s] (up || O[0,1s] tick))",
		"G (get(id) -> O tick) && G (ask(id) -> count[0,3s] tick <= 2)",
		"G (tick -> F[0,9s] ask(id) || up)",
		"G (ask(id) && up -> up U[0,3s] get(id))",
	}
	verdicts := map[tatest.Verdict]int{}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		script := strings.Fields("tick ask:0 get:0 ask:1 get:1 ask:2 get:2 1s 1s 1s 1s 1s 1s 2s 2s up=true up=true up=true up=false tick")
		random.Shuffle(len(script), func(i, j int) { script[i], script[j] = script[j], script[i] })
		text := "up=true " + strings.Join(script, " ")
		formula := formulas[seed%uint64(len(formulas))]
		var parts []string
		for key := range 3 {
			parts = append(parts, "("+strings.ReplaceAll(formula, "(id)", fmt.Sprint(key))+")")
		}
		got, err := logOf(text).Check(t.Context(), "forall (id in ask) "+formula, tatest.AllowVacuous())
		if err != nil {
			t.Fatal(err)
		}
		want, err := logOf(strings.ReplaceAll(text, ":", "")).Check(t.Context(), strings.Join(parts, " && "), tatest.AllowVacuous())
		if err != nil || got.Verdict != want.Verdict {
			t.Fatalf("%s: the error %v, or\n%s\nbut written out\n%s", text, err, got, want)
		}
		verdicts[got.Verdict]++
	}
	if min(verdicts[tatest.Holds], verdicts[tatest.Violated]) < 30 {
		t.Errorf("the comparison is too weak: %v", verdicts)
	}
}

func BenchmarkKeys(b *testing.B) {
	for name, formula := range map[string]string{
		"alone":  answered,
		"shared": "forall (id in request) G (request(id) && up -> F[0,200ms] reply(id))",
		"past":   "forall (id in reply) G (reply(id) -> O[0,200ms] request(id))",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				rec := tatest.NewRecorder()
				for i := range 50_000 {
					at, id := time.Duration(i)*time.Millisecond, fmt.Sprint("request-", i)
					rec.At(at).EventFor("request", id)
					rec.At(at+150*time.Millisecond).EventFor("reply", id)
					if i%50 == 0 {
						rec.At(at).Set("up", i%100 == 0)
					}
				}
				rec.Stop()
				if result, err := rec.Check(b.Context(), formula); err != nil || result.Verdict != tatest.Holds {
					b.Fatal(result, err)
				}
			}
		})
	}
}

func TestRecorderConformanceWithEvents(t *testing.T) {
	const thrice, ping = "Breaker.fail Breaker.fail Breaker.fail ", "../testdata/protocols/ping.yaml"
	window := modelFile(t, "window.yaml", `
automata: {A: {clocks: [x], locations: [a], transitions: [{name: go, from: a, guard: x <= 2s}]}}`)
	imported := modelFile(t, "lamp.xta", `
process Lamp() { clock x; state off, on { x <= 5 }; init off; trans off -> on { assign x = 0; }, on -> off { guard x >= 3; }; }
system Lamp;`)
	for _, c := range []struct {
		model, script string
		want          tatest.Verdict
		says          string
	}{
		{breakerModel, "1s Breaker>open 1s", tatest.Holds, "filled in: the occurrences of Breaker.fail; the changes of Breaker.failures"},
		{breakerModel, "1s Breaker.fail Breaker>open 1s", tatest.Violated, "a Breaker.fail of its own"},
		{breakerModel, thrice + "Breaker>open 1m Breaker>probing Breaker.cool", tatest.Holds, "filled in: the changes of Breaker.failures."},
		{breakerModel, thrice + "Breaker>open 1m 5ms Breaker>probing", tatest.Violated, "x <= TIMEOUT (breaker.yaml:11). The silence is 5ms too long"},
		{breakerModel, "Breaker>closed 1s Breaker.cool", tatest.Violated, "no transition of that name from closed"},
		{window, "2s A.go:key", tatest.Holds, "explains all of it."},
		{window, "2s 3ms A.go", tatest.Violated, "x <= 2s (window.yaml:2); A.x is 2.003s. It is 3ms too late"},
		{ping, "Client.ask 20ms Client.hear 1h", tatest.Holds, "filled in: the changes of Client."},
		{ping, "Client.ask 1.5ms Client.hear", tatest.Violated, "500µs too early"},
		{imported, "1ms Lamp>on 30ms Lamp>off", tatest.Holds, "explains"},
		{imported, "1ms Lamp>on 29ms Lamp>off", tatest.Violated, "1ms too early"},
		{imported, "1ms Lamp>on 52ms Lamp>off", tatest.Violated, "must move by t=51ms"},
	} {
		net, err := tatest.Load(c.model)
		if err != nil {
			t.Fatal(err)
		}
		result, err := logOf(c.script).CheckConformance(t.Context(), net, tatest.WithTimeUnit(10*time.Millisecond))
		if err != nil || result.Verdict != c.want || !strings.Contains(words(result), c.says) {
			t.Errorf("%s: want %s with %q, got the error %v or\n%s", c.script, c.want, c.says, err, result)
		}
	}
}

// Messages overtake each other here, so the clocks of their slots are copied, and some are not in use.
func TestRecorderConformanceWithSeveralMessages(t *testing.T) {
	net, err := tatest.Load(modelFile(t, "post.yaml", `
networks: {post: {delay: 2s..4s, capacity: 3, messages: {Card: }}}
automata:
  A: {locations: [a], transitions: [{name: mail, from: a, do: send Card to B}]}
  B: {locations: [b], transitions: [{name: read, from: b, receive: Card}]}`))
	if err != nil {
		t.Fatal(err)
	}
	verdicts := map[bool]int{}
	for seed := range uint64(100) {
		// With equal delays allowed, some order fits if that of sending does.
		random := rand.New(rand.NewPCG(seed, 0))
		var sent, read []int
		rec := tatest.NewRecorder()
		for range 3 {
			sent = append(sent, random.IntN(4))
			read = append(read, sent[len(sent)-1]+1+random.IntN(5))
		}
		slices.Sort(sent)
		slices.Sort(read)
		fits := true
		for i := range sent {
			rec.At(time.Duration(sent[i]) * time.Second).Event("A.mail")
			rec.At(time.Duration(read[i]) * time.Second).Event("B.read")
			fits = fits && 2 <= read[i]-sent[i] && read[i]-sent[i] <= 4
		}
		rec.Stop()
		result, err := rec.CheckConformance(t.Context(), net)
		if err != nil || fits != (result.Verdict == tatest.Holds) {
			t.Fatal(sent, read, result, err)
		}
		verdicts[fits]++
	}
	if min(verdicts[true], verdicts[false]) < 10 {
		t.Errorf("the comparison is too weak: %v", verdicts)
	}
}

// At 3.5s the two ways differ only in the age of the message.
func TestRecorderConformanceKeepsTheAgeOfAMessage(t *testing.T) {
	net, err := tatest.Load(modelFile(t, "post.yaml", `
networks: {post: {delay: 3s, messages: {Card: }}}
automata:
  A: {clocks: [x], locations: [a, b], transitions: [{from: a, to: b, guard: x == 1s || x == 3s, do: send Card to B}]}
  B: {locations: [b], transitions: [{name: read, from: b, receive: Card}, {name: look, from: b}]}`))
	if err != nil {
		t.Fatal(err)
	}
	for wait, want := range map[string]tatest.Verdict{"0.5s": tatest.Holds, "1.5s": tatest.Violated, "2.5s": tatest.Holds} {
		result, err := logOf("3.5s B.look "+wait+" B.read").CheckConformance(t.Context(), net)
		if err != nil || result.Verdict != want {
			t.Errorf("after %s: want %s, got the error %v or\n%s", wait, want, err, result)
		}
	}
}

func TestAnEmptyPassOnARecordingHasAWarning(t *testing.T) {
	rec := tatest.NewRecorder()
	rec.At(0).Set("up", true)
	rec.At(0).Set("down", false)
	early := rec.At(time.Millisecond)
	early.EventFor("req", "a")
	early.EventFor("rep", "a")
	early.EventFor("rep", "c")
	early.Event("P[1].win")
	early.Event("P[2].win")
	rec.At(time.Minute).Stop()
	for formula, want := range map[string]string{
		"G (exists (j in 1..2) P[j].win -> F[0,1s] up)":                     "with the parentheses",
		"G (req -> F[0,1s] req)":                                            "write F(0,1s] req",
		"forall (k in req) G (req(k) -> O req(k))":                          "write O(0,inf) req(k)",
		"G !(P[1].win && P[2].win)":                                         "no state has both",
		"G count (j in 1..2) P[j].win <= 1":                                 "never above 1",
		"G forall (a in 1..2, b in 1..2) a != b -> !(P[a].win && P[b].win)": "no state has both",
		"G count[0,1s] (req && down) <= 1":                                  "never happens in the recording",
		"G count[0,1s] req <= 1":                                            "",
		"up -> F req":                                                       "",
		"forall (k in req) G (rep(k) -> O req(k))":                          `"c" occurs in rep and never in req, so it is left out, though it violates the formula; to check such keys, write k in rep`,
		"forall (k in req) G (req(k) -> F[0,1s] rep(k))":                    "",
		"forall (k in req) G (req(k) && req -> F[0,1s] rep(k))":             "",
	} {
		result, err := rec.Check(t.Context(), formula)
		if err != nil || result.Verdict != tatest.Holds || len(result.Warnings) != min(len(want), 1) {
			t.Fatalf("%s: got %v and %v, want a pass with %q", formula, result, err, want)
		}
		mustSay(t, fmt.Sprint(result.Warnings), want)
	}
	_, err := rec.Check(t.Context(), "forall (k in req) G (req(k) -> G[0,1s] !P[1].win(k))")
	mustSay(t, fmt.Sprint(err), "P[1].win has no keys; record it with EventFor")
}
