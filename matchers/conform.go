package matchers

import (
	"context"
	"fmt"

	"github.com/onsi/gomega/types"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// ConformTo succeeds if the actual value, a *tatest.Recorder, has recorded the start of a run of
// the model, which is a network or the path of one; see [tatest.Recorder.CheckConformance].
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
		return recorder.CheckConformance(context.Background(), net, options...)
	}
	return &verdictMatcher{name: fmt.Sprintf("ConformTo(%v)", model), wanted: tatest.Holds, check: check}
}
