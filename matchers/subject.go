package matchers

import (
	"context"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// question is one way to ask something, of a recording and of a model.
type question struct {
	ofRecording func(*tatest.Recorder, context.Context, string, ...Option) (*tatest.Result, error)
	ofModel     func(context.Context, *spec.Network, string, ...Option) (*tatest.Result, error)
}

var (
	formulaHolds = question{(*tatest.Recorder).Check, tatest.Check}
	stateReached = question{(*tatest.Recorder).CheckReach, tatest.CheckReach}
)

// about returns the check of a formula or a state on an actual value.
func (q question) about(text string, options []Option) func(actual any) (*tatest.Result, error) {
	return func(actual any) (*tatest.Result, error) {
		if recorder, ok := actual.(*tatest.Recorder); ok {
			return q.ofRecording(recorder, context.Background(), text, options...)
		}
		net, err := network(actual, options)
		if err != nil {
			return nil, err
		}
		return q.ofModel(context.Background(), net, text, options...)
	}
}

// network returns the model that an actual value stands for.
func network(actual any, options []Option) (*spec.Network, error) {
	switch actual := actual.(type) {
	case *spec.Network:
		if actual == nil {
			return nil, query.ErrNilNetwork
		}
		return actual, nil
	case spec.Network:
		return &actual, nil
	case string:
		return tatest.Load(actual, options...)
	case *tatest.Recorder:
		return nil, errors.New("a recording has no properties of its own; use Satisfies with a formula, or ConformTo with a model")
	}
	return nil, fmt.Errorf("cannot check a %T; give a *spec.Network, the path of a model, or a *tatest.Recorder", actual)
}
