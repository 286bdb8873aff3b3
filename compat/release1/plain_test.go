package release1

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/encode"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestModelsGetTheVerdictsTheyExpect(t *testing.T) {
	for _, name := range []string{"lamp", "race", "office", "counter", "door", "contradiction"} {
		tatest.Run(t, "models/"+name+".yaml")
	}
}

func TestSampledModel(t *testing.T) {
	needZ3(t)
	tatest.Run(t, "models/relay.yaml", tatest.WithSolver("z3"))
	net := &spec.Network{Signals: []string{"p", "q"}, Assume: []string{"G (p -> F[3,3] q)"}}
	result, err := tatest.Check(t.Context(), net, "G (p -> F[2,4] q)", tatest.WithSampling("1/2"), tatest.WithSolver("z3"))
	if err != nil || result.Verdict != tatest.Holds || result.Engine != "sampling" {
		t.Error(result, err)
	}
}

func verdicts(t *testing.T, net *spec.Network) string {
	var words []string
	for _, property := range net.Properties {
		result, err := tatest.CheckProperty(t.Context(), net, property.Name)
		if err != nil {
			t.Fatal(err)
		}
		words = append(words, string(result.Verdict))
	}
	return strings.Join(words, " ")
}

func TestImportedModels(t *testing.T) {
	g := NewWithT(t)
	g.Expect(verdicts(t, load(t, "models/kettle.xta", spec.Queries("models/kettle.q")))).To(Equal("holds holds holds violated holds holds holds"))
	g.Expect(verdicts(t, load(t, "models/pump.ta", spec.Queries("models/pump.mitli")))).To(Equal("holds holds violated"))
	g.Expect(verdicts(t, load(t, "models/valve.xml"))).To(Equal("holds holds"))

	text, err := spec.Convert("models/valve.xml", spec.Set("MAX", 2))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(verdicts(t, load(t, saved(t, string(text))))).To(Equal("holds violated"))
}

func TestLoadedModelIsPlainData(t *testing.T) {
	g := NewWithT(t)
	net, err := spec.LoadFS(os.DirFS("models"), "lamp.yaml")
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(net.Name).To(Equal("timed lamp"))
	file, line := net.Properties[0].Position()
	g.Expect(file).To(Equal("lamp.yaml"))
	g.Expect(line).To(Equal(23))

	net.Properties = net.Properties[:1]
	g.Expect(verdicts(t, net)).To(Equal("holds"))
	net.Constants[0].Value = "4s"
	g.Expect(verdicts(t, net)).To(Equal("violated"))

	g.Expect(spec.Load("models/misspelt.yaml")).Error().To(HaveOccurred())
}

// bell rings for LENGTH after one of two guests has pressed its button.
var bell = &spec.Network{
	Name:      "bell",
	Semantics: spec.Interleaved,
	Liveness:  []spec.Liveness{spec.NoLiveness},
	Constants: []spec.Constant{{Name: "LENGTH", Value: "2"}},
	Variables: []spec.Variable{{Name: "came", Range: "bool", Index: "1..2", Initial: "false, false"}},
	Clocks:    []string{"x"},
	Channels:  []spec.Channel{{Name: "press", Kind: spec.Binary, Index: "1..2"}},
	Automata: []spec.Automaton{{
		Name:        "Guest",
		For:         "i in 1..2",
		Locations:   []spec.Location{{Name: "outside"}},
		Transitions: []spec.Transition{{From: "outside", To: "outside", Send: "press[i]"}},
	}, {
		Name:      "Bell",
		Initial:   "quiet",
		Locations: []spec.Location{{Name: "ringing", Invariant: "x <= LENGTH", Labels: []string{"loud"}}, {Name: "quiet"}},
		Transitions: []spec.Transition{
			{For: "j in 1..2", From: "quiet", To: "ringing", Receive: "press[j]", Do: "x = 0; came[j] = true"},
			{From: "ringing", To: "quiet", Guard: "x == LENGTH"},
		},
	}},
	Properties: []spec.Property{
		{Name: "stops", Formula: "G (loud -> F[0,3] !loud)"},
		{Name: "both-come", Reach: "came[1] && came[2]"},
		{Name: "may-be-quiet", Formula: "F loud", Expect: spec.Violated},
		{Name: "must-ring", Formula: "F loud", Liveness: []spec.Liveness{spec.WeakTransition}},
	},
}

func TestModelDeclaredInGo(t *testing.T) {
	tatest.Run(t, bell, tatest.WithTimeout(time.Minute), tatest.WithMemoryLimit(1<<28))
}

func TestResultsAreData(t *testing.T) {
	g := NewWithT(t)
	result, err := tatest.CheckProperty(t.Context(), bell, "stops", tatest.WithConstant("LENGTH", 3.5))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(result).To(And(HaveField("Verdict", tatest.Violated), HaveField("Expected", tatest.Holds), HaveField("Property", "stops")))
	g.Expect(result.String()).NotTo(BeEmpty())
	var page, waves bytes.Buffer
	g.Expect(result.WriteHTML(&page)).To(Succeed())
	g.Expect(page.String()).To(ContainSubstring("<html"))
	g.Expect(result.WriteVCD(&waves)).To(Succeed())
	g.Expect(waves.String()).To(ContainSubstring("$enddefinitions"))

	result, err = tatest.CheckReach(t.Context(), bell, "came[2] && !came[1]")
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(result.Verdict).To(Equal(tatest.Holds))
	g.Expect(result.Trace.Steps).To(ContainElement(And(
		HaveField("Moves", ContainElement(And(HaveField("Automaton", "Bell"), HaveField("Transition", 1)))),
		HaveField("Variables", Equal(map[string]int64{"came[1]": 0, "came[2]": 1})),
	)))

	g.Expect(tatest.Check(t.Context(), bell, "G missing")).Error().To(HaveOccurred())
}

func TestOptionsDraw(t *testing.T) {
	g := NewWithT(t)
	folder := t.TempDir()
	options := []tatest.Option{tatest.WithReport(filepath.Join(folder, "run.html")), tatest.WithVCD(filepath.Join(folder, "run.vcd"))}
	g.Expect(tatest.Check(t.Context(), bell, "G !loud", options...)).To(HaveField("Verdict", tatest.Violated))
	g.Expect(read(t, folder, "run.html")).To(ContainSubstring("<html"))
	g.Expect(read(t, folder, "run.vcd")).To(ContainSubstring("$enddefinitions"))
}

func TestCancelledCheckIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	NewWithT(t).Expect(tatest.CheckProperty(t.Context(), bell, "stops", tatest.WithContext(ctx))).To(HaveField("Verdict", tatest.Unknown))
}

// lampRun records a lamp that is on for some time, and then stops just after it has come on again.
func lampRun(t *testing.T, on time.Duration) (rec *tatest.Recorder) {
	synctest.Test(t, func(*testing.T) {
		rec = tatest.NewRecorder()
		defer rec.Stop()
		rec.Enter("Lamp", "off")
		rec.Set("used", false)
		time.Sleep(time.Second)
		rec.Enter("Lamp", "on")
		rec.Set("used", true)
		time.Sleep(on)
		rec.Enter("Lamp", "off")
		time.Sleep(time.Second)
		rec.Enter("Lamp", "on")
		time.Sleep(time.Millisecond)
	})
	return rec
}

func TestRecorder(t *testing.T) {
	g := NewWithT(t)
	const goesOff = "G (Lamp.on -> F[0,HOLD] Lamp.off)"
	hold := tatest.WithConstant("HOLD", 2*time.Second)
	good, late := lampRun(t, 2*time.Second), lampRun(t, 3*time.Second)
	g.Expect(good.Check(t.Context(), goesOff, hold)).To(And(HaveField("Verdict", tatest.Holds), HaveField("Open", 1), HaveField("Engine", "recording")))
	g.Expect(late.Check(t.Context(), goesOff, hold)).To(HaveField("Verdict", tatest.Violated))
	g.Expect(good.CheckReach(t.Context(), "used && Lamp.off")).To(HaveField("Verdict", tatest.Holds))
	g.Expect(good.CheckConformance(t.Context(), load(t, "models/lamp.yaml"))).To(HaveField("Verdict", tatest.Holds))
	g.Expect(late.CheckConformance(t.Context(), load(t, "models/lamp.yaml"))).To(HaveField("Verdict", tatest.Violated))
}

func TestEncode(t *testing.T) {
	g := NewWithT(t)
	g.Expect(encode.CLTLoc(bell, "G !loud")).To(ContainSubstring("Bell"))
	needZ3(t)
	for formula, answer := range map[string]string{"G !loud": "sat", "G (loud -> came[1] || came[2])": "unsat"} {
		for _, encoding := range []tatest.Encoding{tatest.BitVector, tatest.Arithmetic, tatest.Direct} {
			script, err := encode.SMTLIB(bell, formula, 4, tatest.WithEncoding(encoding))
			g.Expect(err).NotTo(HaveOccurred())
			z3 := exec.CommandContext(t.Context(), "z3", "-in")
			z3.Stdin = strings.NewReader(script)
			g.Expect(z3.Output()).To(BeEquivalentTo(answer+"\n"), "%s in %s", formula, encoding)
		}
	}
}
