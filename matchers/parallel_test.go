package matchers_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/onsi/gomega/types"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
)

func TestParallelUsesOfOneMatcherEachGetTheirOwnMessage(t *testing.T) {
	const models = 8
	for _, matcher := range []types.GomegaMatcher{Satisfies("G open", WithConstant("N", 2)), SatisfiesProperties()} {
		var matching, users sync.WaitGroup
		matching.Add(models)
		for i := range models {
			net := spec.Network{
				Name: fmt.Sprint("door", i), Signals: []string{"open"}, Constants: []spec.Constant{{Name: "N", Value: "1"}},
				Properties: []spec.Property{{Name: "p", Formula: "G open"}},
			}
			actual := []any{net, &net}[i%2]
			users.Go(func() {
				matched, err := matcher.Match(actual)
				matching.Done()
				matching.Wait()
				if message := matcher.FailureMessage(actual); matched || err != nil || !strings.Contains(message, net.Name+" violates") {
					t.Errorf("%s: got %v, %v and:\n%s", net.Name, matched, err, message)
				}
			})
		}
		users.Wait()
	}
}
