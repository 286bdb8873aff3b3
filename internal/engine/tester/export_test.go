package tester

import "testing"

// GuessAtOnce leaves the queues one spare cell, until a test ends.
func GuessAtOnce(t *testing.T) {
	usual := spareCells
	spareCells = 1
	t.Cleanup(func() { spareCells = usual })
}
