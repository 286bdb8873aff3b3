package cltloc

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// signsOfProgress each hold infinitely often in a fair word in which time diverges: the Fair terms,
// that time passes, and for each clock that it is set, idle or above its largest bound.
func (f *Formula) signsOfProgress() []*smt.Term {
	signs := append(slices.Clone(f.Fair), f.Less(f.Ticks(0), f.Delay))
	for _, r := range f.Registers {
		if r.IsClock() {
			signs = append(signs, f.Or(r.Set, r.Idle, f.above(r.Next, r.MaxBound)))
		}
	}
	return signs
}

// Rounds returns a formula whose words end once those of f have shown every sign of progress so
// many times over. If it has none, f has no infinite word (Claessen and Sörensson's k-liveness).
func Rounds(f *Formula, count int) *Formula {
	g := f.extension()
	var saw []*Register
	var shown []*smt.Term
	for _, sign := range f.signsOfProgress() {
		r := g.Register("round.saw", smt.Bool, g.False)
		saw = append(saw, r)
		shown = append(shown, g.Or(r.Now, sign))
	}
	complete := g.And(shown...)
	for i, r := range saw {
		r.Next = g.And(shown[i], g.Not(complete))
	}
	earlier := g.True
	for range count {
		r := g.Register("round.done", smt.Bool, g.False)
		r.Next = g.Or(r.Now, g.And(earlier, complete))
		earlier = r.Now
	}
	g.Endings = []Ending{{When: earlier}}
	return &g
}

// extension returns f's steps as a formula that can be added to.
func (f *Formula) extension() Formula {
	return Formula{
		Builder: f.Builder, Registers: slices.Clone(f.Registers), Inputs: slices.Clone(f.Inputs),
		Delay: f.Delay, Step: f.Step, Width: f.Width,
	}
}

// Ticks returns a length of time, as a literal.
func (f *Formula) Ticks(n int64) *smt.Term { return f.Number(smt.Real, exact.Int(n)) }

func (f *Formula) above(t *smt.Term, bound int64) *smt.Term { return f.Less(f.Ticks(bound), t) }
