package tatest_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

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
