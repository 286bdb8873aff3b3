package matchers_test

import (
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func timedLamp() *spec.Network {
	return &spec.Network{
		Constants: []spec.Constant{{Name: "TIMEOUT", Value: "5s"}},
		Automata: []spec.Automaton{{
			Name:        "Lamp",
			Clocks:      []string{"x"},
			Locations:   []spec.Location{{Name: "off"}, {Name: "on", Invariant: "x <= TIMEOUT"}},
			Transitions: []spec.Transition{{From: "off", To: "on", Do: "x = 0"}, {From: "on", To: "off", Guard: "x == TIMEOUT"}},
		}},
	}
}

func recordLamp(t *testing.T, lit time.Duration) (rec *tatest.Recorder) {
	synctest.Test(t, func(*testing.T) {
		rec = tatest.NewRecorder()
		time.Sleep(time.Second)
		rec.Enter("Lamp", "on")
		time.Sleep(lit)
		rec.Enter("Lamp", "off")
		rec.Stop()
	})
	return rec
}

func TestMatchersTakeARecorder(t *testing.T) {
	g, timeout := NewWithT(t), WithConstant("TIMEOUT", 3*time.Second)
	const goesOff = "G (Lamp.on -> F[0,TIMEOUT] Lamp.off)"
	punctual, late := recordLamp(t, 3*time.Second), recordLamp(t, 4*time.Second)
	g.Expect(punctual).To(And(Satisfies(goesOff, timeout), ConformTo(timedLamp(), timeout), CanReach("Lamp.off")))
	g.Expect(late).To(Violates(goesOff, timeout))
	g.Expect(late).NotTo(Or(ConformTo(timedLamp(), timeout), CanReach("Lamp.on && Lamp.off")))
	g.Expect(late).To(Satisfies("G (Lamp.on && Lamp.off -> Lamp.on)", AllowVacuous()))
}

func TestConformToNamesTheEventAndItsLine(t *testing.T) {
	g, page := NewWithT(t), filepath.Join(t.TempDir(), "page.html")
	rec, matcher := recordLamp(t, time.Second), ConformTo(timedLamp(), WithReport(page))
	g.Expect(matcher.Match(rec)).To(BeFalse())
	g.Expect(matcher.FailureMessage(rec)).To(And(
		MatchRegexp(`At t=2s Lamp enters off \(conform_test.go:\d+\)`), ContainSubstring("needs x == TIMEOUT"), ContainSubstring("x is 1s")))
	g.Expect(page).To(BeARegularFile())

	rec = recordLamp(t, 5*time.Second)
	g.Expect(matcher.Match(rec)).To(BeTrue())
	g.Expect(matcher.NegatedFailureMessage(rec)).To(ContainSubstring("Lamp: on -> off"))
}

func TestMisuseOfARecorderFailsBothWays(t *testing.T) {
	rec := recordLamp(t, time.Second)
	for _, c := range []struct {
		actual  any
		matcher types.GomegaMatcher
		want    string
	}{
		{timedLamp(), ConformTo(timedLamp()), "give a *tatest.Recorder"},
		{rec, ConformTo((*spec.Network)(nil)), "the network is nil"},
		{rec, ConformTo("missing.yaml"), "missing.yaml"},
		{tatest.NewRecorder(), ConformTo(timedLamp()), "call Stop"},
		{rec, SatisfiesProperties(), "no properties of its own"},
		{rec, BeDeadlockFree(), "ask that of the model"},
		{rec, Satisfies("G (Lamp.on && Lamp.off -> Lamp.on)"), "never comes"},
	} {
		_, err := c.matcher.Match(c.actual)
		NewWithT(t).Expect(err).To(MatchError(ContainSubstring(c.want)))
	}
}
