package zone

import (
	"fmt"
	"sync"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

const processes = `
semantics: %s
variables: {id: {range: 0..3}}
automata:
  P:
    for: i in 1..3
    clocks: [x, y]
    locations: {idle: {}, req: {invariant: x <= 2}, wait: {}, cs: {}}
    transitions:
      - {from: idle, to: req, guard: id == 0, do: x = 0}
      - {from: req, to: wait, do: x = 0; id = i}
      - {from: wait, to: cs, guard: x > 2 && id == i%s}
      - {from: wait, to: idle, guard: id != i}
      - {from: cs, to: idle, do: id = 0}
`

// Several goroutines explore one compiled system at once, and each must see just what a lone one
// does. With -race, this also shows that none of them writes to the system.
func TestWorkersShareASystem(t *testing.T) {
	for _, semantics := range []string{"interleaved", "simultaneous"} {
		for _, difference := range []string{"", " && y - x >= 1"} {
			yaml := fmt.Sprintf(processes, semantics, difference)
			q := fixture.Compile(t, yaml, "G (P[1].req -> F[0,3] P[1].wait)")
			testers, err := tester.New(q.Question.Formula, q.Net.Semantics)
			if err != nil {
				t.Fatal(err)
			}
			deadlock := fixture.Compile(t, yaml, "G !deadlock").Question.Formula.Args[0].Args[0]
			for _, asked := range []product.Options{{Testers: testers, Loops: product.LiveLoops}, {Target: deadlock, Stop: product.AtJam}} {
				s, err := New(q.Net, Options{}).compile(plan{product: asked, abstraction: abstraction.Options{Symmetric: true}})
				if err != nil {
					t.Fatal(err)
				}
				var got [4]string
				var workers sync.WaitGroup
				for i := range got {
					workers.Go(func() { got[i] = exploreAlone(t, s) })
				}
				workers.Wait()
				if want := exploreAlone(t, s); got != [4]string{want, want, want, want} {
					t.Errorf("%s%s: alone %s, but together %v", semantics, difference, want, got)
				}
			}
		}
	}
}

func exploreAlone(t *testing.T, s *system) string {
	w := New(s.network.Net, Options{}).newWalk(t.Context(), s)
	w.arcs = newArcGraph(s)
	pieces := 0
	w.goal = func() {
		w.product.Meets(func() bool {
			pieces++
			return true
		})
	}
	w.start()
	w.explore(2000)
	if w.err != nil || w.passed.Len() < 10 {
		t.Errorf("%d states, and the error %v", w.passed.Len(), w.err)
	}
	return fmt.Sprint(w.passed.Len(), w.passed.Live(), w.edges, w.arcs.all.Len(), pieces)
}
