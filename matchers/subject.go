package matchers

import (
	"context"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func checkFormula(formula string, options []Option) func(actual any) (*tatest.Result, error) {
	return func(actual any) (*tatest.Result, error) {
		if recorder, ok := actual.(*tatest.Recorder); ok {
			return recorder.Check(context.Background(), formula, options...)
		}
		net, err := network(actual, options)
		if err != nil {
			return nil, err
		}
		return tatest.Check(context.Background(), net, formula, options...)
	}
}

func checkReach(state string, options []Option) func(actual any) (*tatest.Result, error) {
	return func(actual any) (*tatest.Result, error) {
		if recorder, ok := actual.(*tatest.Recorder); ok {
			return recorder.CheckReach(context.Background(), state, options...)
		}
		net, err := network(actual, options)
		if err != nil {
			return nil, err
		}
		return tatest.CheckReach(context.Background(), net, state, options...)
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
		c, err := config.New(options)
		if err != nil {
			return nil, err
		}
		return c.Load(actual)
	case *tatest.Recorder:
		return nil, errors.New("a recording has no properties of its own; use Satisfies with a formula, or ConformTo with a model")
	}
	return nil, fmt.Errorf("cannot check a %T; give a *spec.Network, the path of a model, or a *tatest.Recorder", actual)
}
