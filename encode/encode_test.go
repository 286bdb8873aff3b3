package encode_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/encode"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func load(t testing.TB, name string, options ...spec.Option) *spec.Network {
	t.Helper()
	net, err := spec.Load("../testdata/cases/"+name, options...)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestScriptIsSatisfiableJustWhenViolated(t *testing.T) {
	solver := smttest.Solver(t, "")
	for _, c := range []struct{ file, formula, want string }{
		{"edges.yaml", "F[0,2] A.new", "unsat"},
		{"edges.yaml", "F[0,2) A.new", "sat"},
		{"jam.yaml", "G !A.bad", "sat"},
		{"zeno.yaml", "F A.done", "unsat"},
		{"drift.yaml", "F A.stop", "sat"},
	} {
		for _, encoding := range []tatest.Encoding{tatest.BitVector, tatest.Arithmetic, tatest.Direct} {
			script, err := encode.SMTLIB(load(t, c.file), c.formula, 4, tatest.WithEncoding(encoding))
			if err != nil {
				t.Fatal(err)
			}
			session, err := solver.Open(t.Context(), "ALL")
			if err != nil {
				t.Fatal(err)
			}
			answer, err := session.Ask(strings.TrimPrefix(script, "(set-logic ALL)"))
			if session.Close(); err != nil || answer.Atom != c.want {
				t.Errorf("%s in %s: got %s, %v; want %s", c.formula, encoding, answer, err, c.want)
			}
		}
	}
}

func TestNamesNeverReachTheSolver(t *testing.T) {
	net := &spec.Network{
		Variables: []spec.Variable{{Name: "distinct", Range: "0..3"}},
		Automata:  []spec.Automaton{{Name: "Übung", Locations: []spec.Location{{Name: "exit"}}}},
	}
	script, err := encode.SMTLIB(net, "G (Übung.exit && distinct == 0)", 2)
	if err != nil || strings.Contains(script, "distinct") || strings.Contains(script, "exit") || !strings.Contains(script, "BitVec") {
		t.Errorf("%v\n%s", err, script)
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, n := range []int{100, 1000} {
		b.Run(fmt.Sprint(n, " automata"), func(b *testing.B) {
			net := load(b, "fischer.yaml", spec.Set("N", n))
			for b.Loop() {
				if _, err := encode.SMTLIB(net, "G (P[1].req -> F[0,3] P[1].wait)", 10); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func ExampleCLTLoc() {
	net := &spec.Network{Automata: []spec.Automaton{{
		Name:        "Door",
		Clocks:      []string{"x"},
		Locations:   []spec.Location{{Name: "open", Invariant: "x <= 5"}, {Name: "shut"}},
		Transitions: []spec.Transition{{From: "open", To: "shut"}},
	}}}
	text, err := encode.CLTLoc(net, "F[0,5] Door.shut")
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(text) {
		if strings.Contains(line, "X Door.") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output:
	// X Door.open == (Door.open && !Door.takes#0)
	// X Door.shut == (Door.shut || Door.takes#0)
	// X Door.x == (Door.x + delay)
}
