package lu_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/lu"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

func TestBoundsFlowBackUntilTheClockIsSet(t *testing.T) {
	net := fixture.Compile(t, `
clocks: [x]
automata:
  A:
    locations: {a: {}, b: {invariant: x <= 2}, c: {}, d: {}}
    transitions:
      - {from: a, to: b, do: x = 0}
      - {from: b, to: c}
      - {from: c, to: d, guard: x >= 5}`, "true").Net
	const none = dbm.Unread
	for _, c := range []struct {
		name               string
		mayMiss, bisimilar bool
		inB, inC           lu.Bound
	}{
		{"by side", false, false, lu.Bound{Clock: 1, Lower: 5, Upper: 2}, lu.Bound{Clock: 1, Lower: 5, Upper: none}},
		{"a guard that may be missed", true, false, lu.Both(1, 5), lu.Both(1, 5)},
		{"bisimilar", false, true, lu.Both(1, 5), lu.Both(1, 5)},
	} {
		analysis := lu.Analysis{
			Largest:   func(t model.Time) int64 { ticks, _ := t.Unit.Int64(); return ticks },
			MayMiss:   func(*model.Transition) bool { return c.mayMiss },
			Bisimilar: c.bisimilar,
		}
		if diff := cmp.Diff([]lu.List{nil, {c.inB}, {c.inC}, nil}, analysis.Table(&net.Automata[0]).At); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}
