package product_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// Either would have 2^70 choices on its first two letters, if each were tried.
func TestManyDeadlinesHaveFewSuccessors(t *testing.T) {
	const n = 70
	var signals, alike, inTurn []string
	for i := range n {
		signals = append(signals, fmt.Sprint("p", i))
		alike = append(alike, fmt.Sprintf("F[0,3] p%d", i))
		inTurn = append(inTurn, fmt.Sprintf("F(%d,%d] (p%d && A.a)", 3*i, 3*i+3, i))
	}
	for most, conjuncts := range map[int][]string{1: alike, 2 * n: inTurn} {
		net, set := testersOf(t, "{automata: {A: {locations: [a]}}, signals: ["+strings.Join(signals, ", ")+"]}", strings.Join(conjuncts, " && "))
		if edges := newRig(t, net, product.Options{Testers: set}).take(0).edges; len(edges) == 0 || len(edges) > most {
			t.Errorf("%s and so on: %d successors", conjuncts[0], len(edges))
		}
	}
}

// The signals are so many that some are private to one machine, and so few that others are not.
func TestPrivateSignalsLoseNoRun(t *testing.T) {
	const reader = "{signals: [p, q, r], automata: {A: {locations: [a, b], transitions: [{from: a, to: b, guard: r}]}}}"
	net := fixture.Compile(t, reader, "true").Net
	signals := &model.Network{Variables: net.Variables} // for formulas that speak of nothing else
	seen := map[bool]int{}
	for seed := range uint64(300) {
		s := random.Seeded(seed)
		goal := engine.Goal{Formula: mitl.New(mitl.And, s.Formula(signals, 1), s.Formula(signals, 1), s.Formula(signals, 1), s.Formula(net, 1))}
		want, err := zone.New(net, zone.Options{Plain: true, Effort: 3}).Find(t.Context(), goal)
		if err != nil || !want.Complete {
			continue
		}
		got, err := zone.New(net, zone.Options{}).Find(t.Context(), goal)
		if err != nil || got.Found() != want.Found() {
			t.Fatalf("seed %d: %s has a run: %t, %v; but plainly %t", seed, goal.Formula, got.Found(), err, want.Found())
		}
		seen[want.Found()]++
	}
	if min(seen[true], seen[false]) < 40 {
		t.Errorf("too few cases of some outcome: %v", seen)
	}
}
