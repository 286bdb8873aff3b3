package problem_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/problem"
)

func outcome[T any](value T, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(value)
}

func TestSettingsAreReadForgivingly(t *testing.T) {
	liveness := func(names ...string) string { return outcome(problem.ParseLiveness(names)) }
	for _, c := range [][2]string{
		{outcome(problem.ParseSemantics("INTERLEAVED")), "interleaved"},
		{outcome(problem.ParseSemantics("interleaving")), `unknown semantics "interleaving"; did you mean "interleaved"?`},
		{outcome(problem.ParseEdges("Right_Closed")), "right-closed"},
		{outcome(problem.ParseEdges("RightClosed")), "right-closed"},
		{outcome(problem.ParseEdges("")), `unknown edges ""; use left-closed, right-closed or unrestricted`},
		{liveness("None"), "[]"},
		{liveness("strong guard, weak-transition", "strong-guard"), "[strong-guard weak-transition]"},
		{liveness("none", "weak-guard"), `liveness "none" contradicts the other conditions; keep one or the other`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestConstantText(t *testing.T) {
	for _, c := range [][2]string{
		{problem.ConstantText(-3), "-3"},
		{problem.ConstantText(uint8(200)), "200"},
		{problem.ConstantText(time.March), "3"},
		{problem.ConstantText(4.0), "4.0"},
		{problem.ConstantText(float32(0.1)), "0.1"},
		{problem.ConstantText(1e-7), "0.0000001"},
		{problem.ConstantText(true), "true"},
		{problem.ConstantText("2 * N"), "2 * N"},
		{problem.ConstantText(90 * time.Second), "1m30s"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
