package tatest_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestProgressIsReportedAndSymmetryCanBeTurnedOff(t *testing.T) {
	// With its symmetry, this search is over long before it stores so many states.
	const many = 5000
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := check(t, load(t, "fischer.yaml", spec.Set("N", 16)), "G !(P[1].cs && P[2].cs)",
		tatest.WithSemantics(spec.Interleaved), tatest.WithoutSymmetry(), tatest.WithContext(ctx),
		tatest.WithProgress(func(now tatest.Progress) {
			if now.Stored > many && now.Visited > 0 {
				cancel()
			}
		}))
	expect(t, result, tatest.Unknown, "canceled")
}

func TestLoadTakesTheOptionsOfTheChecks(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.yaml")
	if err := os.WriteFile(path, []byte("automata: {A: {locations: {a: {urgent: true}}}}"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := tatest.Load(path); err == nil {
		t.Error("an urgent location loads under simultaneous semantics")
	}
	if _, err := tatest.Load(path, tatest.WithSemantics(spec.Interleaved)); err != nil {
		t.Error(err)
	}
}

func TestAMistakeThatOnlyTheCheckFindsHasItsPlace(t *testing.T) {
	_, err := tatest.Check(t.Context(), load(t, "lamp.yaml"), "G F G[1000,1001] lit")
	var mistake *spec.Error
	if !errors.As(err, &mistake) || mistake.Column != 5 || !strings.Contains(mistake.Message, "too narrow") {
		t.Errorf("got %#v", err)
	}
}
