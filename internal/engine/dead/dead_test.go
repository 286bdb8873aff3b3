package dead_test

import (
	"fmt"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/dead"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

func TestAValueIsForgottenOnlyIfEveryReadHasAWriteBeforeIt(t *testing.T) {
	const network = `semantics: interleaved
variables: {wire: 0..2, n: 0..2}
channels: {c: %s}
functions: |
  func early() bool { if n == 1 { return false }; wire = 1; return true }
automata:
  Sender: {locations: [on], transitions: [{from: on, to: on, send: c, do: "%s"}]}
  Receiver: {locations: [on], transitions: [{from: on, to: on, guard: "n < 2 %s", receive: c, do: n = wire}]}
`
	for _, test := range []struct {
		kind, sender, guard string
		forgets             bool
	}{
		{"binary", "wire = 1; n = wire", "", true},
		{"binary", "n = wire; wire = 1", "", false},
		{"binary", "if n == 0 { wire = 1 }", "", false},
		{"binary", "if early() { n = 0 }", "", false},
		{"binary", "early()", "", false},
		{"binary", "wire = 1; n = 0", "&& wire == 0", false},
		{"broadcast", "wire = 1; n = 0", "", false},
	} {
		net := fixture.Compile(t, fmt.Sprintf(network, test.kind, test.sender, test.guard), "true").Net
		if forgets := dead.Forget(net, nil) != net; forgets != test.forgets {
			t.Errorf("%+v: got %v", test, forgets)
		}
	}
}
