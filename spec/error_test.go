package spec_test

import (
	"errors"
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestEveryWayInGivesTheMistakesPlace(t *testing.T) {
	loading := func(name, text string) error {
		_, err := spec.LoadFS(fstest.MapFS{name: {Data: []byte(text)}}, name)
		return err
	}
	_, checking := tatest.Check(t.Context(), &spec.Network{Signals: []string{"s"}}, "G t")
	for name, c := range map[string]struct {
		err  error
		want []*spec.Error
	}{
		"YAML": {
			loading("m.yaml", "signals: [s]\nassume: [t, u]"),
			[]*spec.Error{{File: "m.yaml", Line: 2, Column: 10}, {File: "m.yaml", Line: 2, Column: 13}},
		},
		"not YAML": {loading("m.yaml", "\tsignals: [s]"), []*spec.Error{{File: "m.yaml", Line: 1, Column: 1}}},
		"Uppaal": {
			loading("m.xta", "process P() { state a { z }; init a; } system P;"),
			[]*spec.Error{{File: "m.xta", Line: 1, Column: 25, Path: "template P, invariant of a"}},
		},
		"a refusal": {loading("m.xta", "dynamic P();"), []*spec.Error{{File: "m.xta", Line: 1, Column: 1}}},
		"Go":        {(&spec.Network{Signals: []string{"a b"}}).Validate(), []*spec.Error{{File: "error_test.go", Line: 36, Column: 51, Path: "Signals[0]"}}},
		"a check":   {checking, []*spec.Error{{Column: 3, Path: "formula"}}},
	} {
		t.Run(name, func(t *testing.T) {
			got := spec.Errors(fmt.Errorf("wrapped: %w", c.err))
			if diff := cmp.Diff(c.want, got, cmpopts.IgnoreFields(spec.Error{}, "Message", "cause")); diff != "" {
				t.Fatal(diff)
			}
			var first *spec.Error
			if !errors.As(c.err, &first) || first != got[0] {
				t.Errorf("errors.As finds %v in %v", first, c.err)
			}
		})
	}
}

func TestAMissingFileIsNoMistakeInAModel(t *testing.T) {
	if _, err := spec.Load("missing.yaml"); err == nil || spec.Errors(err) != nil {
		t.Errorf("got %v with the mistakes %v", err, spec.Errors(err))
	}
}

func TestValidateAgreesWithLoad(t *testing.T) {
	n := mustLoad(t, property("G busy"))
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	n.Properties[0].Formula = "G bussy"
	_, want := load(property("G bussy"))
	if got := n.Validate(); got == nil || got.Error() != want.Error() {
		t.Errorf("got %v, want %v", got, want)
	}
	expectMistakes(t, (*spec.Network)(nil).Validate(), "the network is nil")
}
