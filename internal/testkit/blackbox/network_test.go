package blackbox_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

type protocolQuestion struct {
	random.Protocol
	formulas []string
}

func (q protocolQuestion) String() string {
	text := q.Protocol.String() + "properties:\n"
	for i, f := range q.formulas {
		text += fmt.Sprintf("  p%d: %q\n", i, f)
	}
	return text
}

// drawProtocol asks what does not depend on how many steps the network takes at one instant.
func drawProtocol(s random.Source) protocolQuestion {
	state := func(node string) string {
		return node + random.OneOf(s, ".n == 2", ".n == 1", ".b", ".c", ".e2", ".e3", ".e4", ".peer != 0", ".sent == 2")
	}
	window := random.OneOf(s, "[0,1]", "[0,2)", "[0,2]", "[0,3)", "[0,4]", "[0,5)")
	return protocolQuestion{s.Protocol(), []string{
		fmt.Sprintf("G !exists (j in 1..N) (%s && %s)", state("Node[j]"), state("Node[j]")),
		fmt.Sprintf("G%s !(%s)", window, state("Node[2]")),
		fmt.Sprintf("G (Node[1].e0 -> F%s (%s || %s))", random.OneOf(s, window, ""), state("Node[2]"), state("Node[2]")),
		fmt.Sprintf("G count%s (Node[2].e2 || Node[2].e3 || Node[2].e4) <= %d", window, 1+s(2)),
		random.OneOf(s, "G !timelock", "G F (Node[1].a || Node[2].e2)", "F G Node[2].n < 2"),
	}}
}

// The name of a slot has an arrow between two automata. Those of a sequence diagram touch no name.
var plumbing = regexp.MustCompile(`[\w\]]<-|<-\w|#\d|#released`)

func TestANetworkMeansWhatItsTranslationIntoAutomataDoes(t *testing.T) {
	options := []tatest.Option{tatest.AllowVacuous(), tatest.WithMemoryLimit(smallMemory)}
	property.Check(t, 8, []string{"holds", "violated", "received"}, drawProtocol, func(t *property.T, q protocolQuestion) {
		for _, formula := range append([]string{"G true"}, q.formulas...) {
			got := decide(t, q.Protocol.String(), formula, options...)
			want := decide(t, q.Plain(), formula, options...)
			if got.Verdict != want.Verdict {
				t.Fatalf("%s is %s, and without the network %s\n%s\n%s", formula, got.Verdict, want.Verdict, got, want)
			}
			if plumbing.MatchString(got.String()) {
				t.Fatalf("the message shows a hidden name:\n%s", got)
			}
			t.Count(string(got.Verdict))
			if got.Verdict == tatest.Fault {
				return // Either may be reported, where there is a violation too.
			}
			if strings.Contains(got.String(), ") arrives") {
				t.Count("received")
			}
		}
	})
}

func TestASolverAgreesWithTheZonesOnNetworks(t *testing.T) {
	smttest.Solver(t, "")
	const bound = 6
	property.Check(t, 2, []string{"found"}, drawProtocol, func(t *property.T, q protocolQuestion) {
		zones := []tatest.Option{tatest.AllowVacuous(), tatest.WithMemoryLimit(smallMemory)}
		if q.Nodes > 2 || decide(t, q.Protocol.String(), "G true", zones...).Verdict == tatest.Fault {
			t.Skip()
		}
		for _, formula := range q.formulas[:4] {
			want := decide(t, q.Protocol.String(), formula, zones...)
			got := decide(t, q.Protocol.String(), formula, tatest.AllowVacuous(), tatest.WithBound(bound), tatest.WithEncoding(tatest.Arithmetic))
			fits := want.Trace != nil && want.Trace.Loop == nil && len(want.Trace.Steps)+2 <= bound
			if got.Verdict != want.Verdict && (fits || got.Verdict != tatest.Holds) {
				t.Fatalf("%s is %s within the bound, and %s on every run\n%s\n%s", formula, got.Verdict, want.Verdict, got, want)
			}
			if got.Verdict == tatest.Violated {
				t.Count("found")
			}
		}
	})
}
