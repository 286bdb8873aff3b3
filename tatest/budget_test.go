package tatest_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestSignalsThatTransitionsCannotTellApartAreTriedOnce(t *testing.T) {
	tatest.Run(t, faultPath("files/many-signals.yaml"))
	var signals []string
	for i := range 12 {
		signals = append(signals, fmt.Sprint("s", i))
	}
	net := loadText(t, fmt.Sprintf(`
signals: [%s]
variables: {n: 0..1}
automata: {P: {locations: [a, b], transitions: [{from: a, to: b, guard: %s && n == 1}]}}`,
		strings.Join(signals, ", "), strings.Join(signals, " && ")))
	expect(t, check(t, net, "G !deadlock"), tatest.Violated, "no automaton can move")
}

// The engine sees at once that Q cannot move. The replay would try 2^41 ways to give the moves edges.
func TestATimeoutEndsTheConfirmationOfADeadlock(t *testing.T) {
	net := loadText(t, `
edges: unrestricted
variables: {n: 0..1}
channels: {go: broadcast}
automata:
  P: {for: i in 1..40, locations: [a], transitions: [{from: a, receive: go}]}
  Q: {locations: {a: , b: {invariant: n == 1}}, transitions: [{from: a, to: b, send: go}]}`)
	expect(t, check(t, net, "G !deadlock", tatest.WithTimeout(300*time.Millisecond)), tatest.Unknown, "timeout")
}

func TestALimitOnZ3sMemoryEndsNoParallelCheck(t *testing.T) {
	smttest.Solver(t, "z3 -in")
	smttest.Solver(t, "") // the default one, which the checks use
	fischer, err := spec.Load("../examples/fischer/fischer.yaml", spec.Set("N", 8))
	if err != nil {
		t.Fatal(err)
	}
	var neighbour sync.WaitGroup
	defer neighbour.Wait()
	lamp := load(t, "lamp.yaml")
	neighbour.Go(func() {
		for i := range 4 {
			mixedCheck(t, lamp, i, tatest.WithEncoding(tatest.Arithmetic))
		}
	})
	result := check(t, fischer, "G !(P[1].cs && P[2].cs)",
		tatest.WithBound(60), tatest.WithEncoding(tatest.BitVector), tatest.WithMemoryLimit(4<<20))
	expect(t, result, tatest.Unknown, "the memory budget ran out: the limit is 4.0 MB, while z3 was looking")
}
