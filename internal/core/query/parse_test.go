package query_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/core/query"
)

func outcome[T any](value T, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(value)
}

func TestSettingsAreReadForgivingly(t *testing.T) {
	liveness := func(names ...string) string { return outcome(query.ParseLiveness(names)) }
	for _, c := range [][2]string{
		{outcome(query.ParseSemantics("INTERLEAVED")), "interleaved"},
		{outcome(query.ParseSemantics("interleaving")), `unknown semantics "interleaving"; did you mean "interleaved"?`},
		{outcome(query.ParseEdges("Right_Closed")), "right-closed"},
		{outcome(query.ParseEdges("RightClosed")), "right-closed"},
		{outcome(query.ParseEdges("")), `unknown edges ""; use left-closed, right-closed or unrestricted`},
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
		{query.ConstantText(-3), "-3"},
		{query.ConstantText(uint8(200)), "200"},
		{query.ConstantText(time.March), "3"},
		{query.ConstantText(4.0), "4.0"},
		{query.ConstantText(float32(0.1)), "0.1"},
		{query.ConstantText(1e-7), "0.0000001"},
		{query.ConstantText(true), "true"},
		{query.ConstantText("2 * N"), "2 * N"},
		{query.ConstantText(90 * time.Second), "1m30s"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
