package explain

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// A sentence names the moments that it finds in a window, so a window must be just what the evaluator looks at.
func TestAWindowHasAHitExactlyWhereTheEvaluatorFindsOne(t *testing.T) {
	compared := 0
	for seed := range uint64(100) {
		s := random.Seeded(seed)
		net := s.Network(random.Features{Signals: true})
		trace := s.Run(net, 6)
		if trace == nil {
			continue
		}
		for _, op := range []mitl.Op{mitl.Eventually, mitl.Once} {
			f := mitl.Timed(op, s.Interval(), s.StateFormula(net))
			n, _ := newNarrator(trace, f)
			for _, piece := range signal.Pieces(trace) {
				for _, at := range []signal.Cut{piece.From, n.justAfter(piece.From), n.justBefore(piece.From)} {
					w, hits := windowOf(f, at, n.Domain.To), n.Where(f.Args[0], signal.True)
					_, first := w.first(hits)
					_, last := w.last(hits)
					if want := n.At(f, at) == signal.True; first != want || last != want {
						t.Fatalf("seed %d: %s at %v is %v, but first finds %v and last %v", seed, f, at, want, first, last)
					}
					compared++
				}
			}
		}
	}
	if compared < 2000 {
		t.Errorf("only %d positions were compared", compared)
	}
}
