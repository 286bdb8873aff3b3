package matchers

import (
	"context"
	"fmt"
	"log"

	"github.com/onsi/gomega/types"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// ConformTo succeeds if the actual value, a *tatest.Recorder, has recorded the start of a run of
// the model, which is a network or the path of one; see [tatest.Recorder.CheckConformance].
// A pass logs what the checker had to fill in.
func ConformTo[Model string | *spec.Network](model Model, options ...Option) types.GomegaMatcher {
	check := func(actual any) (*tatest.Result, error) {
		recorder, ok := actual.(*tatest.Recorder)
		if !ok {
			return nil, fmt.Errorf("ConformTo cannot check a %T; give a *tatest.Recorder", actual)
		}
		net, err := network(model, options)
		if err != nil {
			return nil, err
		}
		result, err := recorder.CheckConformance(context.Background(), net, options...)
		if err == nil && result.Verdict == tatest.Holds && len(result.FilledIn) > 0 {
			log.Printf("tatest: %s: %s", result.Formula, result.Reason)
		}
		return result, err
	}
	return &verdictMatcher{name: fmt.Sprintf("ConformTo(%v)", model), wanted: tatest.Holds, check: check}
}
