package sampling

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
)

// maxTrials bounds the evaluations spent on making one counterexample easier to read.
const maxTrials = 100

// quietest reports a counterexample without the pulses that it does not need. A solver sets at
// random whatever does not matter.
func (c *checker) quietest(f *mitl.Formula, b *behaviour) (*engine.Evidence, error) {
	best, err := c.violated(f, b)
	if err != nil {
		return best, err
	}
	pulses := b.pulses()
	for i, failures, trials := 0, 0, 0; failures < len(pulses) && trials < maxTrials && c.ctx.Err() == nil; trials++ {
		quieter := b.without(pulses[i%len(pulses)])
		if result, err := c.violated(f, quieter); err == nil {
			// The pulses that this one called for may now go too, so all get another turn.
			b = quieter
			best = result
			pulses = quieter.pulses()
			failures = 0
		} else {
			i = i + 1
			failures = failures + 1
		}
	}
	return best, nil
}

// pulse is the samples from first up to, but not including, end, in which a signal is on.
type pulse struct{ signal, first, end int }

func (b *behaviour) pulses() (all []pulse) {
	for signal := range b.samples[0] {
		for i, sample := range b.samples {
			switch last := len(all) - 1; {
			case sample[signal] == model.SignalValue{}:
			case last >= 0 && all[last].signal == signal && all[last].end == i:
				all[last].end++
			default:
				all = append(all, pulse{signal, i, i + 1})
			}
		}
	}
	return all
}

func (b behaviour) without(p pulse) *behaviour {
	b.samples = slices.Clone(b.samples)
	for i := p.first; i < p.end; i++ {
		b.samples[i] = slices.Clone(b.samples[i])
		b.samples[i][p.signal] = model.SignalValue{}
	}
	return &b
}
