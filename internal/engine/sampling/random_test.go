package sampling

import (
	"flag"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var scale = flag.Uint64("scale", 1, "multiplies the number of random cases")

// The random tests sample with period 1 signals that change at multiples of a tick.
const ticks = 4

var tick = exact.Ratio(1, ticks)

func twoSignals(period exact.Number, biInfinite bool) *query.Query {
	net := &model.Network{}
	for _, name := range []string{"p", "q"} {
		net.Variables = append(net.Variables, model.Variable{Decl: model.Decl{Name: name}, Role: model.Signal, Bool: true, Max: 1})
	}
	return &query.Query{Net: net, Sampling: &query.Sampling{Period: period, BiInfinite: biInfinite}}
}

// randomFormula adds single points, nowon and uptonow to what random.Source makes.
func randomFormula(s random.Source, net *model.Network, depth int) *mitl.Formula {
	f := s.Formula(net, depth)
	f.Walk(func(part *mitl.Formula) {
		switch choice := s(8); {
		case part.Op.IsTemporal() && choice < 2:
			at := exact.Int(int64(s(3)))
			part.Interval = mitl.Interval{Low: at, High: at, Bounded: true}
		case (part.Op == mitl.Until || part.Op == mitl.Since) && choice == 2:
			part.Interval, part.Args[1] = mitl.Interval{LowOpen: true}, mitl.Constant(true)
		}
	})
	return f
}

// randomSlow returns a behaviour with one entry a tick, whose changes are multiples of grain ticks
// apart. It is slow for period 1, and often only just.
func randomSlow(s random.Source, grain int, biInfinite bool) *behaviour {
	for {
		b := &behaviour{}
		var starts []int
		old := []bool{s(2) == 0, s(2) == 0}
		for range 3 + s(5) {
			starts = append(starts, len(b.samples))
			now, rightClosed := []bool{s(2) == 0, s(2) == 0}, s(2) == 0
			length := ticks + grain*s(2)*s(3*ticks/grain)
			if len(b.samples) == 0 && grain == 1 && !biInfinite {
				length = 1 + s(2*ticks)
			}
			steady := []model.SignalValue{{At: now[0], After: now[0]}, {At: now[1], After: now[1]}}
			b.samples = append(b.samples, slices.Repeat([][]model.SignalValue{steady}, length)...)
			if rightClosed {
				b.samples[len(b.samples)-length] = []model.SignalValue{{At: old[0], After: now[0]}, {At: old[1], After: now[1]}}
			}
			old = now
		}
		b.futureLoop = len(b.samples) - starts[1+s(len(starts)-1)]
		if biInfinite {
			b.pastLoop, b.origin = starts[1+s(len(starts)-1)], s(len(b.samples))
		}
		if isSlow(b.earlier(2).run(tick), exact.Int(1)) {
			return b
		}
	}
}

// entry returns the values at any tick from the first on.
func (b *behaviour) entry(i int) []model.SignalValue {
	if loop := len(b.samples) - b.futureLoop; i >= loop {
		i = loop + (i-loop)%b.futureLoop
	}
	return b.samples[i]
}
